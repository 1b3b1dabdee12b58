// The seam between the worker and the language that it runs.
import type { Machine, Snapshot } from "../../bindings/backend/machine.ts";
import type { Catalog } from "../../bindings/glue/catalog.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import type { Question, Rendering, Variable } from "../api/events.ts";
import type { LiveMembers } from "../link/live.ts";
import type { Settings } from "../link/protocol.ts";
import type { FileGate } from "./file-gate.ts";
import type { MemoryMeter } from "./memory-meter.ts";
import type { Output } from "./output.ts";
import type { Panels } from "./panels.ts";
import type { Scheduler } from "./scheduler.ts";
import type { ScriptArguments } from "./script-arguments.ts";
import type { Source } from "./source.ts";
import type { Fault, Frame } from "./traceback.ts";

/** Starts an engine whose globals are the entries of `map`. */
export type StartLanguage<Value> = (engine: WebAssembly.Module, map: GlueMap, loan: Loan) => Promise<Language<Value>>;

/** What the worker lends a language. The function that starts it deals these out, and keeps the whole to itself. */
export interface Loan {
  settings: Settings;
  scheduler: Omit<Scheduler, "drive" | "settle">;
  output: Output;
  panels: Pick<Panels<unknown>, "offer">;
  memory: MemoryMeter;
  files: FileGate;
  scriptArguments: ScriptArguments;
  ask(question: Question): string;
}

/** All that the worker knows of a language. What takes or gives a `Value` is called within a turn. */
export interface Language<Value> {
  machine: Machine<Value>;
  /** The classes of the program's live objects are added to it as they come. */
  catalog: Catalog;

  /** Comes before each request that runs code. */
  beginCell(): void;
  /** A file that is run, rather than imported. With `isUntrusted`, a script chose it. */
  scriptAt(path: string, isUntrusted: boolean): Source;
  /** Gives something to wait for, of whose result `valueOfCell` makes the cell's value. */
  startCell(source: Source): Value;
  valueOfCell(completion: Value): Value;
  /** Gives something to wait for, whose result is the cell's value, itself waited for. */
  startEvaluation(source: Source): Value;
  /** `body` is the code of `source` that is to be timed. */
  compileLoop(source: Source, body: string): Loop<Value>;
  /** For `%explain`. Gives a function that reports on the code that has been run since. */
  watchCompiling(): () => string;
  /** The name may be dotted. */
  callGlobal(name: string, args: unknown[]): Value;
  defineGlobal(name: string, value: unknown): void;
  /** Makes globals of the entries of another map, whose classes are in the catalog. */
  defineEntries(map: GlueMap): void;
  /** Gives a function, for one use, that puts these globals back as they are now. */
  saveGlobals(names: string[]): () => void;

  copyIn(value: unknown): Value;
  copyOut(value: Value): unknown;
  /** A cell's value, unless it is not to be shown. With `count`, it is also kept under that number. */
  show(value: Value, count: number | undefined): Rendering | undefined;
  /** These two run none of the user's code. With `names`, only those. */
  variables(names?: string[]): Variable[];
  members(path: string[]): LiveMembers | undefined;

  /** Undefined for an error that no script threw. */
  explain(error: unknown): Fault | undefined;
  /** For a trace of the machine's. */
  framesAtStop(trace: string): Frame[];
  /** The script's frames in an error that `copyOut` gave. */
  framesOf?(copy: Error): Frame[];
  /** Why a cell has no value, if that looks like a slip. */
  hintOn?(cell: string, value: Value): string | undefined;
  /** Warns at the place where the script is. */
  advise(message: string): void;
  /** Gives the warnings that had to wait until the code had run. */
  flushAdvice?(): void;

  collectGarbage(): void;
  /** The library has taken this much for large arrays. An engine that counts no references may want to collect. */
  noteLargeData?(bytes: number): void;
  /** Drops what is only kept for convenience, and says whether there was any. */
  shed(): boolean;
  /** No more than `settings.memoryMb`. */
  limitHeap(bytes: number): void;
  /** What scripts hold, without their garbage. It runs none of their code. */
  usage(): { heapBytes: number; hostObjects: object[] };
  snapshot(): Snapshot;
  /** Disposes of the host objects that scripts hold. */
  dispose(): void;
}

/** Code that `%timeit` runs many times. */
export interface Loop<Value> {
  /** Gives something to wait for, whose result is the time in milliseconds. */
  run(count: number): Value;
  release(): void;
}
