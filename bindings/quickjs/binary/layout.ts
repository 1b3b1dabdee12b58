// How quickjs-ng 0.12.1 for wasm32 lays out its values and structures. README.md says how to find these anew.

/** A `JSValue`: a payload in the low word, and a tag in the high one. */
export const VALUE_BYTES = 8;
export const TAG = {
  bigint: -9,
  symbol: -8,
  string: -7,
  rope: -6,
  object: -1,
  int: 0,
  boolean: 1,
  null: 2,
  undefined: 3,
  exception: 6,
  shortBigint: 7,
};
/** Values with this tag or above, as unsigned numbers, have a reference count. */
export const FIRST_COUNTED_TAG = TAG.bigint;
/** A float is stored with this subtracted from its high word, which leaves the NaN range free for tags. */
export const FLOAT_BIAS = 0x7ff80000 + 10;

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
export const CONTEXT = { runtime: 16, pollCountdown: 288 };
/** `JSObject`. */
export const OBJECT = { referenceCount: 0, flags: 5, classId: 6, opaque: 32, elements: 36, elementCount: 40 };
export const DENSE_ARRAY_FLAG = 1 << 3;
/** `JSStackFrame`. */
export const FRAME = { caller: 0, callee: 8, nextInstruction: 28 };
/** The classes of plain, generator, async and async generator functions, whose frames have an instruction. */
export const SCRIPTED_CLASSES: ReadonlySet<number> = new Set([13, 17, 54, 58]);
/** `JSJobEntry`. */
export const JOB = { next: 4, run: 12 };
/** `StringBuffer`. Like the state of either sort and `JSParseState`, it begins with the context. */
export const STRING_BUFFER = { text: 4, length: 8, capacity: 12, hasFailed: 20 };
export const SORT = { hasFailed: 4 };
/** `JSParseState` and `JSFunctionDef`. A position is a line followed by a column. */
export const PARSER = { previousPosition: 4, tokenPosition: 28, currentFunction: 84, bytecode: 192 };

export const EVAL_FLAGS = { script: 0, async: 1 << 7 };
export const PROMISE_STATES = ["pending", "fulfilled", "rejected"] as const;

/** The table slots of the functions that `patch.ts` adds, which follow the engine's own. */
export const ADDED_FUNCTIONS = { usableSize: 492, trackRejection: 493, skipJob: 494 };
