// The numbers of lua.h, and what the patched binary and the engine agree on.

/** By the result of `lua_type`. */
export const KINDS = [
  "nil",
  "boolean",
  "userdata",
  "number",
  "string",
  "table",
  "function",
  "userdata",
  "thread",
] as const;
export type Kind = (typeof KINDS)[number];

export const STATUS = { ok: 0, yielded: 1 };
export const REGISTRY = -1_001_000;
export const COUNT_HOOK = 8;
/** Free slots that a function finds on its stack. */
export const LEAST_STACK = 20;

/** Offsets in `lua_Debug`, and its size. */
export const DEBUG = { name: 4, what: 12, source: 16, currentLine: 24, parameterCount: 37, isVariadic: 38, size: 108 };
/** The offset of `allowhook` in `lua_State`. */
export const ALLOW_HOOK = 7;

/**
 * A reference is a userdata of an unusual size, by which the allocator knows when to report an end. Its bulk is what
 * makes the collector come round before many host objects have gathered.
 */
export const REFERENCE = { headerBytes: 16, bytes: 127 };

/** Where `sbrk` keeps the end of the memory that is in use. */
export const HEAP_END = 31_452;
/** The size of the state of `math.random`. */
export const RANDOM_BYTES = 32;

/** Addresses of the allocator's two counters, below the binary's own data. */
export const CELL = { used: 16, limit: 20 };
/** Slots after the end of the published function table. */
export const ADDED_FUNCTIONS = { allocate: 198, callHost: 199, stop: 200 };
