/** An engine, as it is run in turns. `Value` refers to a value inside it, until the scope in which it was made ends. */
export interface Machine<Value> {
  /** Comes before each entry into an idle engine. */
  beginTurn(): void;
  scope<T>(action: () => T): T;
  /** A reference that outlives every scope, until `release`. */
  keep(value: Value): Value;
  release(kept: Value): void;

  /** Whether code is ready to go on, such as a promise's handler or a coroutine. */
  readonly hasJobs: boolean;
  runJobs(most: number): void;
  /** Assigns the copies that a script has changed to the properties that gave them. */
  assignChanges?(): void;
  /** Reports the failures that nothing has handled, and disposes of the host objects that were dropped. */
  afterJobs(): void;
  /** Whether code waits for a promise of the host's. */
  readonly isWaitingForHost: boolean;
  /** Drops all that is ready or waiting, without running it. */
  abandonJobs(): void;

  /** Whether a promise or a coroutine has ended; any other value has. From then on its failure is the caller's to report. */
  claimIfSettled(value: Value): boolean;
  /** What a settled value came to. Throws its failure. */
  resultOf(settled: Value): Value;
  /** The engine's stack in an error that came out of it, or "". It runs none of the script's code. */
  traceOf(error: unknown): string;
}

/** A copy of an idle engine. What the host keeps for it is rolled back with it, field by field. */
export interface Snapshot {
  /** The host's objects from which all of that can be reached. */
  parts: object[];
  /** Objects among that which are to be left alone. A buffer stands for its views. */
  shared: object[];
  /** Puts the engine back, with a new random sequence. False if its thread had better be replaced. */
  restore(): boolean;
}
