// The messages between a `Sandbox` and its worker.
import type { MessagePort } from "node:worker_threads";
import type {
  DisplayTarget,
  ErrorReport,
  Question,
  Rendering,
  SandboxEvents,
  Script,
  Usage,
  Variable,
} from "../api/events.ts";
import type { LanguageName } from "../api/languages.ts";
import type { FrontEnd } from "../api/remedies.ts";
import type { CompiledPlugin } from "../plugins/compiled-plugin.ts";
import type { LiveMembers } from "./live.ts";
import type { StopReason } from "./signals.ts";
import type { Parcel } from "./transfer.ts";

export type FileContents = Map<string, Uint8Array>;

/** What a sandbox's options come to. Paths are real and absolute. */
export interface Settings {
  language: LanguageName;
  memoryMb: number;
  timeoutMs: number;
  cpuMs: number;
  setup: string | undefined;
  allowRead: string[];
  allowWrite: string[];
  files: FileContents | undefined;
  /** The folder of each, by its name. */
  packages: Map<string, string>;
  plugins: CompiledPlugin[];
  optionalPlugins: Map<string, CompiledPlugin>;
  display: DisplayTarget;
  /** When the numeric tier takes over. */
  compile: "never" | "when hot" | "always";
  canAsk: boolean;
  frontEnd: FrontEnd;
  /** A reset then leaves plugins running. */
  isPooled: boolean;
}

export interface WorkerData {
  settings: Settings;
  signals: SharedArrayBuffer;
  /** Brings the answers to `Query`s, which the worker reads while it is blocked. */
  answers: MessagePort;
}

export interface Failure extends ErrorReport {
  /** The name, the message and the script's frames. */
  stack: string;
  stop?: StopReason;
  /** It is the sandbox's own, and no error of a script's that has the same name. */
  isLimit?: boolean;
  /** The cause and the plain fields of what the script threw. */
  fields?: Parcel;
  /** The worker had to be ended. */
  hasLostVariables?: boolean;
}

export type Outcome<T> = { value: T; failure?: undefined } | { failure: Failure };

/** What the worker can be asked to do. */
export interface Requests {
  /** Gives the file that has the thread's processor time. */
  start(engine: WebAssembly.Module, globals: Parcel): string | undefined;
  /** Keeps the present state for `reset`, where the language can. */
  snapshot(): void;
  reset(): "restored" | "needs a start" | "needs a new thread";
  setUp(code: string): void;
  execute(code: string, count?: number): Rendering | undefined;
  /** With `isUntrusted` the path came from a cell, so it has to be granted. With `args` it runs as a script, without a value. */
  executeFile(path: string, count: number | undefined, isUntrusted: boolean, args?: string[]): Rendering | undefined;
  /** The real path, if it may be read. The user may be asked. */
  authorize(path: string): string;
  run(scripts: Script[], args: string[]): void;
  evaluate(code: string, globals?: Parcel, memoryMb?: number): Parcel;
  /** A global by its dotted name, or a function that was sent in a parcel. */
  call(target: string | number, args: Parcel): Parcel;
  addFiles(files: FileContents): void;
  /** The files in memory that have been written since the last time. */
  collectFiles(): FileContents;
  adjust(panel: string, values: unknown[]): void;
  closePanel(panel: string): void;
  /** Ends what evaluations left running. */
  halt(): void;
  variables(names?: string[]): Variable[];
  members(path: string[]): LiveMembers | undefined;
  usage(): Omit<Usage, "cpuMs">;
  dispose(): void;
}

/** The requests that concern more than one session. */
export type ThreadRequest = "start" | "snapshot" | "reset";

export type OutputEvent = {
  [Name in keyof SandboxEvents]: { name: Name; event: SandboxEvents[Name] };
}[keyof SandboxEvents];

/** The worker blocks until it has the answer. */
export type Query =
  | { kind: "describe"; reference: number }
  | { kind: "ask"; question: Question }
  | { kind: "call"; target: number; args: Parcel };

/** A host function that returned a promise is answered with `isPending`, and by a `settle` message later. */
export type Answer = { id: number } & ({ value: Parcel } | { error: Parcel } | { isPending: true });

export type ToWorker =
  | { type: "request"; id: number; name: keyof Requests; args: unknown[] }
  /** Makes an idle worker look at its signals. */
  | { type: "wake" }
  | { type: "display"; target: DisplayTarget }
  | { type: "settle"; answer: Answer }
  | { type: "release"; target: number };

export type FromWorker =
  /** With `isActive`, timers or promises of the script are still waiting. */
  | { type: "reply"; id: number; outcome: Outcome<unknown>; isActive: boolean }
  | { type: "output"; output: OutputEvent; size: number }
  | { type: "query"; id: number; query: Query }
  | { type: "release"; target: number }
  /** A live object, which the worker has received `count` times. */
  | { type: "drop"; reference: number; count: number };
