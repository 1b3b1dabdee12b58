// What the compiler makes of a hot spot: plain data, from which the other passes link, run and resume it.
import type { Node } from "@babel/types";
import type { HostClass } from "../../../../bindings/glue/map.ts";
import { MOST_SMALL_ELEMENTS } from "../../../../stdlib/linalg/arrays/small.ts";
import type { Place } from "../../sources/places.ts";
import type { Signature, WasmFunction } from "../wasm/code.ts";
import type { Region } from "./region.ts";
import type { ArrayType, GridType, LibraryType, ObjectType, Path, SettingType, Type, TypedArrayType } from "./types.ts";

export interface Program {
  main: WasmFunction;
  imports: Import[];
  exits: Exit[];
  bindings: Binding[];
  /** The objects whose shapes the code compares with the last one that fitted, in the cell of the same index. */
  shapes: (TypedArrayType | ArrayType | ObjectType)[];
  /** The literals of numbers that it makes, written with zeros. */
  pools: string[];
  /** Built-ins that a script must not have replaced: a holder's name, a key, and the name of what that must give. */
  builtIns: [holder: string, key: string, expected: string][];
  /** The same for members of the library's classes. */
  members: string[];
  /** Those whose values the code depends on. */
  settings: SettingType[];
  /** The regions of the script's functions that it calls. */
  callees: Region[];
  /** Whether it has the engine make or grow objects. */
  callsEngine: boolean;
}

/** A variable from outside the compiled code. Its value is copied to a cell at entry, and back at the end. */
export interface Binding {
  name: string;
  /** All the ways in which the code reaches this one variable. */
  paths: Path[];
  index: number;
  /** Absent while its value is one that compiled code cannot hold, and nothing has been assigned to it. */
  type?: Type;
  /** It may start without a usable value. A flag tells whether it has one. */
  isOptional: boolean;
  isAssigned: boolean;
  /** The variable of the hot `for…of` itself, which is written although it may be a `const`. */
  isLoopVariable: boolean;
}

/** A place at which compiled code ends, or hands over to the interpreter. */
export interface Exit {
  /** The loop or function that is running, and the function whose outer variables it has. */
  region: Region;
  owner: Path;
  /** The statement, declarator or expression that the interpreter starts with. */
  at: Node;
  /** They are saved in the first cells, and the operands after them. */
  variables: SavedVariable[];
  /** The parts of `at` that have been evaluated and must not be again. */
  operands: SavedOperand[];
  cause: Cause;
}

export interface SavedVariable {
  name: string;
  /** The block, loop or function that declares it. */
  owner: Node;
  isConstant: boolean;
  isOptional: boolean;
  type: Type;
}

export interface SavedOperand {
  node: Node;
  type: Type;
  /** Without it, the value is the node's own. Else it is what a compound assignment's target had, or the next element. */
  role?: "old value" | "part";
}

export type Cause =
  /** The hot spot is over, or can start again at once, as a code of `OUTCOMES` says. */
  | { kind: "outcome"; outcome: number }
  /** It returns its one operand. */
  | { kind: "return" }
  /** The function that `call` called has left to the interpreter. */
  | { kind: "callee"; call: Node }
  /** A callback has left. It had changed nothing, so its frames are dropped and its caller begins again. */
  | { kind: "callback" }
  /** A pause, or a list that is full. */
  | { kind: "routine" }
  | Surprise;

export interface Surprise {
  kind: "surprise";
  node: Node;
  /** Where `node` is, if not in the function that leaves. */
  region?: Region;
  reason: string;
  /** The name of a guess that has proved wrong. The next compilation does without it. */
  guess?: string;
  /** Compiling again with newer values may help. */
  isPassing?: boolean;
  /** The code at `node` was not compiled at all. */
  isCertain?: boolean;
}

export interface Import extends Signature {
  service: Service;
}

/** What compiled code asks of the host. Numbers beyond two integers pass through the argument cells. */
export type Service =
  | { name: "poll" | "leave" | "fits" | "fault" | "refill" | "remainder" | "toInt32" | "objectOf" | "guestOf" }
  | { name: "recordOf" | "refresh" | "makeRoom" }
  | { name: "objectOfRecord"; isVector: boolean }
  /** The engine's C function behind one of `Math`. */
  | { name: "native"; builtIn: string }
  /** Calls a function of ours in the engine, such as one that makes a literal. */
  | { name: "engine"; source: string; argumentCount: number }
  | { name: "describe"; type: GridType }
  | { name: "hostOf"; type: LibraryType }
  /** An element of an object that is guessed to be too small for the page cache. */
  | { name: "get" | "set"; guess: string }
  | LibraryCall;

export interface LibraryCall {
  name: "library";
  call(self: unknown, args: unknown[]): unknown;
  self: Argument;
  /** Where only some subclasses have the member. */
  selfClasses?: HostClass[];
  args: Argument[];
  result: Type;
  /** For warnings. */
  place: Place;
}

export type Argument =
  | { kind: "number" | "boolean"; cell: number }
  | { kind: "reference"; index: number; type: LibraryType }
  | { kind: "constant"; value: unknown }
  | { kind: "list"; items: Argument[] }
  | { kind: "fields"; fields: [string, Argument][] };

/**
 * A list of numbers of these lengths, which are a colour's, comes from the library in the argument cells, with its length
 * in the result's second word. Compiled code makes the array several times as fast as the engine would.
 */
export const SHORT_LISTS: number[] = [3, 4];

/** How many of each there is room for. */
export const MOST = { arguments: 128, references: 3, saved: 256, bindings: 256, shapes: 64, pools: 12, held: 4096 };

/** The offsets of the memory that compiled code and the host share. A value's cell has eight bytes. */
export const CELLS = {
  /** Set by an import that fails, and by a function that leaves. */
  isLeaving: 0,
  fuel: 4,
  heldCount: 8,
  /** The state of the hot `for…of`'s iterator. */
  cursor: 12,
  result: 16,
  /** Set when the hot loop had better end its run at its next turn. */
  wantsPause: 24,
  shapes: 32,
  pools: 288,
  /** Where the next small value goes, and where none may begin. */
  nextRecord: 496,
  recordsEnd: 500,
  arguments: 512,
  saved: 2048,
  savedFlags: 4096,
  bindings: 6144,
  bindingFlags: 8192,
  /** Values that compiled code has taken out of an array or a field, or has had made. They are released at the end. */
  held: 10_240,
  bytes: 10_240 + 8 * MOST.held,
};

/** The cells of a pool: the slot to try next, the end of the slots, and an object that is as new. */
export const POOL = { next: 0, end: 4, model: 8, bytes: 16 };

/** The table has the bindings' references first, and then those that an exit saves. */
export const FIRST_SAVED_REFERENCE = MOST.bindings;

/** Work is counted in the nanoseconds that the interpreter would take. Compiled code polls after this much. */
export const FUEL = 2_000_000;
export const COSTS = { expression: 25, call: 150, element: 800, library: 3000, engine: 1000 };

/** Where the code polls. It is cheapest to leave at the head of the hot loop, and needless before a call. */
export const POLLS = { head: 0, innerLoop: 1, call: 2 };

/** A grid's descriptor in the engine's memory, and its table of pages: one address to read each, and one to write. */
export const DESCRIPTOR = {
  rows: 0,
  cols: 4,
  offset: 8,
  rowStride: 12,
  colStride: 16,
  pages: 20,
  record: 24,
  bytes: 32,
};
export const PAGE_BITS = 8;

/** A small value in the engine's memory. It begins as a descriptor does, and its elements follow in row order. */
export const RECORD = {
  rows: 0,
  cols: 4,
  object: 8,
  isStale: 12,
  elements: 16,
  mostBytes: 16 + 8 * MOST_SMALL_ELEMENTS,
};

/** The variables in which an inner `for…of` keeps its state. */
export const ITERATION = { source: "$$source", index: "$$index" };
