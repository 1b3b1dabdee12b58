// What hot spots call, as `$$tier`. `compiler/hot-spots.ts` shows how.
import { OUTCOMES } from "../compiler/outcomes.ts";
import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

/** What the start of a loop counts for, in turns, so that a short loop that runs often gets hot too. */
const TURNS_OF_A_START = 4;
const MOST_SPOTS = 4096;
const TYPED_ARRAYS = "Float64 Float32 Int32 Uint32 Int16 Uint16 Int8 Uint8 Uint8Clamped".split(" ");

const ARRAY_METHODS = "values entries fill sort slice indexOf includes map filter reduce findIndex some every".split(
  " ",
);

const { apply } = Reflect;
const { iterator: ITERATOR, species: SPECIES } = Symbol;
const typedPrototype: Float64Array = original.getPrototypeOf(Float64Array.prototype);
const getterOf = (holder: object, key: PropertyKey): (() => unknown) =>
  original.getOwnPropertyDescriptor(holder, key)?.get as () => unknown;
const PLACE_GETTERS = ["fileName", "lineNumber", "columnNumber"].map((key) => getterOf(Function.prototype, key));
const traceHookGetter = getterOf(Error, "prepareStackTrace");
const { entries, values } = Array.prototype;

/** Names and built-ins in turn, taken before a script can replace any. */
const ORIGINALS: unknown[] = [];
const note = (prefix: string, holder: object, keys: PropertyKey[]): void => {
  for (const key of keys)
    if (typeof key === "string") ORIGINALS.push(prefix + key, (holder as Record<string, unknown>)[key]);
};
note("", globalThis, ["Math", "Number", "isNaN", "isFinite"]);
note("Math.", Math, original.ownKeys(Math));
note("Number.", Number, ["isNaN", "isFinite", "isInteger"]);
note("Array.", Array, ["from"]);
note("Array.", Array.prototype, [...ARRAY_METHODS, "push", "pop", "shift"]);
note("TypedArray.", typedPrototype, ARRAY_METHODS);
ORIGINALS.push("Array.species", getterOf(Array, SPECIES));
ORIGINALS.push("TypedArray.species", getterOf(typedPrototype.constructor, SPECIES));
for (const name of ["Object", "Array", ...TYPED_ARRAYS.map((type) => `${type}Array`)]) {
  const type = original.global[name] as { prototype: object };
  ORIGINALS.push(name, type, `${name}.prototype`, type.prototype);
}
const iterator = [].values();
ORIGINALS.push("TypedArray.length", getterOf(typedPrototype, "length"), "an iterator", iterator);
ORIGINALS.push("ArrayIterator", original.getPrototypeOf(iterator), "ArrayIterator.next", iterator.next);

/** Stands for what a `for…of` goes through, and keeps the iterator where the tier can find it. */
class Cursor {
  constructor(readonly iterator: unknown) {}

  [ITERATOR](): unknown {
    return this.iterator;
  }
}

let [firstPatience, spotCount] = [0, 0];

function remember(id: number, turns: number): number {
  if (tier.patience[id] === undefined && ++spotCount > MOST_SPOTS)
    [tier.patience, spotCount] = [original.create(null), 0];
  tier.patience[id] = turns;
  return turns;
}

export const tier = {
  /** The turns that each hot spot waits before it offers itself. */
  patience: original.create(null) as Record<number, number>,

  begin(id: number): number {
    const turns = tier.patience[id];
    if (turns === undefined) return remember(id, firstPatience);
    tier.patience[id] = turns - TURNS_OF_A_START;
    return turns;
  },

  run(id: number, scope: () => unknown, cursor?: Cursor): unknown {
    for (;;) {
      let outcome = host.offer(id, scope, cursor?.iterator);
      remember(id, typeof outcome === "number" && outcome > 0 ? outcome : 0);
      if (typeof outcome === "function") outcome = outcome();
      if (outcome !== OUTCOMES.again) return outcome;
    }
  },

  /** What is not iterable goes to the loop as it is, for the engine's own error. */
  cursor(source: Record<symbol, unknown> | undefined): unknown {
    const method = source?.[ITERATOR];
    return typeof method === "function" ? new Cursor(apply(method, source, [])) : source;
  },

  /** The elements of an array from `index` on. */
  rest(array: unknown[], index: number, asEntries: boolean): unknown {
    const rest = apply(asEntries ? entries : values, array, []);
    host.seek(rest, index);
    return rest;
  },
};

/** Forgets how hot anything is. */
export function resetPatience(turns: number): void {
  [tier.patience, spotCount, firstPatience] = [original.create(null), 0, turns];
}

export function originals(): unknown[] {
  return ORIGINALS;
}

export function placeOfFunction(fn: object): unknown[] {
  return [apply(PLACE_GETTERS[0], fn, []), apply(PLACE_GETTERS[1], fn, []), apply(PLACE_GETTERS[2], fn, [])];
}

export function isTraceHooked(): boolean {
  return typeof apply(traceHookGetter, original.Error, []) === "function";
}

export function holderOf(name: string): object {
  return { [name === "[Symbol.iterator]" ? ITERATOR : name === "[Symbol.species]" ? SPECIES : name]: 0 };
}

export function listOf(item: unknown): unknown[] {
  return [item];
}
