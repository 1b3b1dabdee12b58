import { define } from "./define.ts";
import * as original from "./intrinsics.ts";

export const { setPrototypeOf, getPrototypeOf, BigInt: newBigInt } = original;
export const iteratorSymbol: symbol = Symbol.iterator;

/** Names and samples in turn, from which the host learns the engine's class of each kind of object. */
export function samples(): unknown[] {
  const made = Object.entries(original.CONSTRUCTORS).filter(([name]) => name.endsWith("Array"));
  return [
    ...made.map(([name, type]) => [name, new type(0 as never)]),
    ...Object.entries({ Object: {}, Array: [], Error: new Error(), Date: new Date(0), RegExp: /a/ }),
    ...Object.entries({ Map: new Map(), Set: new Set(), WeakMap: new WeakMap(), WeakSet: new WeakSet() }),
    ...Object.entries({ Promise: Promise.resolve(), Proxy: new Proxy({}, {}), ArrayBuffer: new ArrayBuffer(0) }),
    ...Object.entries({ Number: Object(0), String: Object(""), Boolean: Object(false) }),
  ].flat();
}

export function isFunction(value: unknown): boolean {
  return typeof value === "function";
}

export function isPlain(value: object): boolean {
  const prototype = original.getPrototypeOf(value);
  return prototype === original.objectPrototype || prototype === null;
}

export function has(object: object, key: PropertyKey): boolean {
  return key in object;
}

/** Keys and values in turn. */
export function fieldsOf(object: Record<string, unknown>): unknown[] {
  const fields: unknown[] = [];
  for (const key of original.keys(object)) fields.push(key, object[key]);
  return fields;
}

export function fieldsOfError(error: Error): unknown[] {
  const fields = fieldsOf(error as never);
  if (original.hasOwn(error, "cause")) fields.push("cause", error.cause);
  return fields;
}

export const keysOf: (object: object) => string[] = original.keys;

/** Keys and values in turn; a set's keys are its values. */
export function entriesOf(collection: Map<unknown, unknown> | Set<unknown>): unknown[] {
  const entries: unknown[] = [];
  for (const [key, value] of collection.entries()) entries.push(key, value);
  return entries;
}

export function textOf(value: unknown): string {
  return original.String(value);
}

export function primitiveOf(boxed: object): unknown {
  return boxed.valueOf();
}

export function construct(name: string, argument: never): object {
  return new original.CONSTRUCTORS[name](argument);
}

export function newRegExp(source: string, flags: string): RegExp {
  return new original.RegExp(source, flags);
}

export function newObject(): object {
  return {};
}

/** For an object from `newObject`. Assigning is several times as quick, but an inherited key may have a setter. */
export function addField(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key in object) define(object, key, value, true);
  else object[key] = value;
}

export function newArray(): unknown[] {
  return [];
}

export function appendAll(array: unknown[], numbers: Float64Array): void {
  original.apply(original.push, array, numbers);
}

export function listOf(...items: unknown[]): unknown[] {
  return items;
}

export function append(array: unknown[], item: unknown): void {
  array[array.length] = item;
}

export function addEntry(collection: Map<unknown, unknown> | Set<unknown>, key: unknown, value: unknown): void {
  if ("add" in collection) collection.add(key);
  else collection.set(key, value);
}

/** The promise, then the functions that fulfil and reject it. */
export function newPromise(): unknown[] {
  let settlers: unknown[] = [];
  const promise = new original.Promise((resolve, reject) => {
    settlers = [resolve, reject];
  });
  return [promise, ...settlers];
}

export async function observe(
  promise: Promise<unknown>,
  settle: (isFulfilled: boolean, outcome: unknown) => void,
): Promise<void> {
  let value: unknown;
  try {
    value = await promise;
  } catch (error) {
    return settle(false, error);
  }
  settle(true, value);
}

/**
 * `pull` gives some more elements, or nothing at the end. The host's iterator lives as long as `source`. The numeric
 * tier finds the iterator over the current elements as `$$block`.
 */
export function iterate(
  source: object,
  pull: () => unknown[] | undefined,
  close: (source: object) => void,
): Generator<unknown> {
  function* generate(): Generator<unknown> {
    try {
      for (let elements = pull(); elements; elements = pull()) {
        const block = original.apply(original.values, elements, []);
        original.setProperty(generator, "$$block", block);
        yield* block;
      }
    } finally {
      close(source);
    }
  }
  const generator = generate();
  define(generator, "$$block", undefined, false);
  return generator;
}

type Numeric = (...values: number[]) => number | undefined;

const { toString: functionText } = Function.prototype;

/** A callback comes for many batches in a row. */
const reaches: WeakMap<Numeric, number> = new WeakMap();

/** How many arguments `fn` can see. Only an arrow with plain parameters is known not to look at more. */
export function reachOf(fn: Numeric): number {
  let reach = reaches.get(fn);
  if (reach === undefined) {
    reach = /^\s*(?:[\w$]+|\([\w$\s,]*\))\s*=>/.test(original.apply(functionText, fn, [])) ? fn.length : Infinity;
    reaches.set(fn, reach);
  }
  return reach;
}

/** Calls `fn` for each element of the columns. The usual numbers of columns have loops of their own, for speed. */
export function callInBatch(
  fn: Numeric,
  missing: () => never,
  count: number,
  results: Float64Array,
  ...columns: Float64Array[]
): void {
  const [a, b, c] = columns;
  if (columns.length === 1) for (let i = 0; i < count; i++) results[i] = fn(a[i]) ?? missing();
  else if (columns.length === 2) for (let i = 0; i < count; i++) results[i] = fn(a[i], b[i]) ?? missing();
  else if (columns.length === 3) for (let i = 0; i < count; i++) results[i] = fn(a[i], b[i], c[i]) ?? missing();
  else {
    const values = columns.map(() => 0);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < values.length; k++) values[k] = columns[k][i];
      results[i] = original.apply(fn, undefined, values) ?? missing();
    }
  }
}

export function noResult(): never {
  throw new original.TypeError("The callback's result must be number, but it returned nothing.");
}
