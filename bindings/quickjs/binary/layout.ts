// How quickjs-ng 0.12.1 for wasm32 lays out its values and structures. README.md says how to find these anew.

/** A `JSValue`: a payload in the low word, and a tag in the high one. */
export const VALUE_BYTES = 8;
export const TAG = {
  bigint: -9,
  symbol: -8,
  string: -7,
  rope: -6,
  bytecode: -2,
  object: -1,
  int: 0,
  boolean: 1,
  null: 2,
  undefined: 3,
  uninitialized: 4,
  exception: 6,
  shortBigint: 7,
  /** This and all that are not named here. */
  float: 8,
};
/** Values with this tag or above, as unsigned numbers, have a reference count. */
export const FIRST_COUNTED_TAG = TAG.bigint;
/** A float is stored with this subtracted from its high word, which leaves the NaN range free for tags. */
export const FLOAT_BIAS = 0x7ff80000 + 10;

/** Static data lies below the C stack, and the heap above it. `heapEnd` is the word in which `sbrk` keeps the heap's end. */
export const MEMORY = { stackStart: 99_952, heapStart: 5_342_832, heapEnd: 96_576 };
/** A word below the static data, which `patch.ts` has the engine set when it runs out of memory. */
export const REFUSAL_FLAG = 16;

/** `JSRuntime`. */
export const RUNTIME = {
  usableSize: 16,
  bytesUsed: 24,
  gcThreshold: 116,
  frame: 156,
  rejectionTracker: 180,
  jobs: 188,
};
/** `JSContext`. */
export const CONTEXT = { runtime: 16, randomState: 280, pollCountdown: 288 };
/** `JSObject`. From `opaque` on it is a union: for an array, a script's function, and a C function. */
export const OBJECT = {
  ...{ referenceCount: 0, flags: 5, classId: 6, shape: 16, fields: 20, weakHolder: 24, opaque: 32 },
  ...{ capacity: 32, elements: 36, elementCount: 40 },
  ...{ bytecode: 32, captures: 36 },
  nativeFunction: 36,
};
/** A dense array has its elements side by side. */
export const OBJECT_FLAGS = { extensible: 1, exotic: 1 << 2, dense: 1 << 3, constructs: 1 << 4 };
/** `JSShape`. Its hash table lies before it, backwards. */
export const SHAPE = { hashMask: 24, count: 32, prototype: 44, properties: 48 };
/** `JSShapeProperty`, whose first word has the next of its hash chain in the low bits and then these flags. */
export const PROPERTY = {
  bytes: 8,
  atom: 4,
  nextBits: 26,
  writable: 2,
  kindMask: 0x30,
  accessor: 0x10,
  variable: 0x20,
};
/** `JSFunctionBytecode`. */
export const BYTECODE = { flags: 16, isStrict: 1, hasPrototype: 2, captures: 36, captureCount: 50 };
/** `JSClosureVar`, and `pvalue` of `JSVarRef`. */
export const CAPTURE = { bytes: 8, atom: 4, constant: 0x10, value: 16 };
/** `JSArrayIteratorData`. */
export const ITERATOR = { source: 0, kind: 8, index: 12 };
export const ITERATOR_KINDS = { values: 1, entries: 2 };
/** The words that lead from a typed array through `JSTypedArray` to `JSArrayBuffer`, and its byte that forbids writes. */
export const IMMUTABILITY = { path: [32, 12, 32], flag: 9 };
/** `JSStackFrame`. */
export const FRAME = { caller: 0, callee: 8, nextInstruction: 28 };
export const PLAIN_FUNCTION_CLASS = 13;
/** The classes of plain, generator, async and async generator functions, whose frames have an instruction. */
export const SCRIPTED_CLASSES: ReadonlySet<number> = new Set([PLAIN_FUNCTION_CLASS, 17, 54, 58]);
/** `JSJobEntry`. */
export const JOB = { next: 4, run: 12 };
/** `StringBuffer`. Like the state of either sort and `JSParseState`, it begins with the context. */
export const STRING_BUFFER = { text: 4, length: 8, capacity: 12, hasFailed: 20 };
export const SORT = { hasFailed: 4 };
/** `JSParseState` and `JSFunctionDef`. A position is a line followed by a column. */
export const PARSER = { previousPosition: 4, tokenPosition: 28, currentFunction: 84, bytecode: 192 };

export const EVAL_FLAGS = { script: 0, module: 1, async: 1 << 7 };
export const PROMISE_STATES = ["pending", "fulfilled", "rejected"] as const;

/** The table slots of the functions that `patch.ts` adds, which follow the engine's own. */
export const ADDED_FUNCTIONS = { usableSize: 492, trackRejection: 493, skipJob: 494 };
