/** A file that the host keeps for itself. */
export interface FileInMemory {
  /** Not to be written to. */
  bytes: Uint8Array;
  replace(bytes: Uint8Array): void;
}

/** What the library asks of whoever runs it. In plain Node nothing is limited; a sandbox installs its own host. */
export interface Host {
  /** Throws when the running call should stop. */
  checkInterrupt(): void;
  /** Throws when `bytes` more would pass the memory limit. */
  reserve(bytes: number): void;
  /** Gives the path to open or the file itself, or throws a `PermissionError`. */
  authorize(path: string, access: "read" | "write"): string | FileInMemory;
  /** Runs a job that leaves a draft behind if its thread is ended. It stops, and cleans up, at an interrupt. */
  whileSaving(job: () => void): void;
  reportProgress(label: string, done: number, total: number): void;
  warn(message: string): void;
  /** Warns of a result that is legal but probably not meant, once for each place in a script. */
  advise(message: string): void;
  /** Runs `compile` with Wasm's relaxed SIMD switched on, where that has to be done and may be. */
  withRelaxedSimd<T>(compile: () => T): T;
}

let host: Host = {
  checkInterrupt: (): void => {},
  reserve: (): void => {},
  authorize: (path: string): string => path,
  whileSaving: (job: () => void): void => job(),
  reportProgress: (): void => {},
  warn: (message: string): void => console.warn(message),
  advise: (): void => {},
  withRelaxedSimd: <T>(compile: () => T): T => compile(),
};

/** Replaces some of the host's parts, and gives a function that puts them back. */
export function installHost(parts: Partial<Host>): () => void {
  const previous = host;
  host = { ...previous, ...parts };
  return (): void => {
    host = previous;
  };
}

/** Long loops call this at least every few milliseconds. It costs a few nanoseconds. */
export function checkInterrupt(): void {
  host.checkInterrupt();
}

/** For a loop whose steps are too short to poll in each: polls at one index in some thousands. */
export function pollAt(index: number): void {
  if ((index & 0x3fff) === 0) host.checkInterrupt();
}

/**
 * Comes before every allocation whose size the caller of the library controls. Nothing has to be given back: the
 * sandbox measures what is still alive when the charges add up to its limit.
 */
export function reserve(bytes: number): void {
  host.reserve(bytes);
}

/** A zeroed typed array, charged to the memory limit first. */
export function allocate<T>(arrayType: { new (length: number): T; BYTES_PER_ELEMENT: number }, length: number): T {
  host.reserve(length * arrayType.BYTES_PER_ELEMENT);
  return new arrayType(length);
}

export function authorize(path: string, access: "read" | "write"): string | FileInMemory {
  return host.authorize(path, access);
}

export function whileSaving(job: () => void): void {
  host.whileSaving(job);
}

/** Tells front ends how far a long job is, and polls the interrupt. `done >= total` ends the job. */
export function reportProgress(label: string, done: number, total: number): void {
  host.checkInterrupt();
  host.reportProgress(label, done, total);
}

export function warn(message: string): void {
  host.warn(message);
}

/** The message says what to write instead, and quotes no values, so that a loop's repeats are the same text. */
export function advise(message: string): void {
  host.advise(message);
}

export function withRelaxedSimd<T>(compile: () => T): T {
  return host.withRelaxedSimd(compile);
}
