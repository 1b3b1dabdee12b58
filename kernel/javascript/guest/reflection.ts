// For printing and completion. None of these runs a script's code, as long as the host passes no proxy.
import { harmlessGetters } from "./cells.ts";
import * as original from "./intrinsics.ts";

export const { getPrototypeOf } = original;
export const { toStringTag } = Symbol;
export const inspectSymbol: symbol = Symbol.for("nodejs.util.inspect.custom");
export const displaySymbol: symbol = Symbol.for("Jupyter.display");

type Method<This, Result> = (self: This, ...args: unknown[]) => Result;
const uncurried = <This, Result>(method: unknown): Method<This, Result> =>
  Function.prototype.call.bind(method as () => Result);
const getter = (type: { prototype: object }, name: string): Method<object, unknown> =>
  uncurried(original.getOwnPropertyDescriptor(type.prototype, name)?.get);

export const sourceOf: Method<object, string> = uncurried(Function.prototype.toString);
export const descriptionOf: Method<object, unknown> = getter(Symbol, "description");
const ENTRIES = { Map: uncurried(Map.prototype.entries), Set: uncurried(Set.prototype.entries) };
const INNER: Record<string, Method<object, unknown>> = {
  Map: getter(Map, "size"),
  Set: getter(Set, "size"),
  ArrayBuffer: getter(ArrayBuffer, "byteLength"),
  RegExp: uncurried(RegExp.prototype.toString),
  Date: uncurried(Date.prototype.valueOf),
  Number: uncurried(Number.prototype.valueOf),
  String: uncurried(String.prototype.valueOf),
  Boolean: uncurried(Boolean.prototype.valueOf),
};

/** The primitive inside an object of one of the language's classes: a size, a time, a pattern or a boxed value. */
export function innerOf(kind: string, object: object): unknown {
  return INNER[kind](object);
}

export function bytesOf(buffer: ArrayBuffer): Uint8Array {
  return new original.Uint8Array(buffer);
}

/** Keys and values in turn. */
export function firstEntries(kind: "Map" | "Set", collection: object, most: number): unknown[] {
  const entries: unknown[] = [];
  for (const [key, value] of ENTRIES[kind](collection) as Iterable<[unknown, unknown]>) {
    if (entries.push(key, value) >= 2 * most) break;
  }
  return entries;
}

/** The value of an own data property. */
export function ownValue(object: object, key: PropertyKey): unknown {
  const property = original.getOwnPropertyDescriptor(object, key);
  return property?.get && harmlessGetters.has(property.get) ? property.get() : property?.value;
}

/** Three items for each own property: its key, what it is ("value", "get", "set" or "get set"), and its value. */
export function ownProperties(object: object, keys: PropertyKey[], includeHidden: boolean, most: number): unknown[] {
  const items: unknown[] = [];
  for (let i = 0; i < keys.length && items.length < 3 * most; i++) {
    const property = original.getOwnPropertyDescriptor(object, keys[i]);
    if (!property || !(property.enumerable || includeHidden)) continue;
    const accessor = property.get ? (property.set ? "get set" : "get") : property.set && "set";
    items.push(keys[i], accessor ?? "value", property.value);
  }
  return items;
}

export function allKeys(object: object): PropertyKey[] {
  return original.ownKeys(object);
}

/** For a long array, whose keys would take long to list. */
export function firstIndices(count: number): PropertyKey[] {
  const keys: string[] = [];
  while (keys.length < count) keys.push(`${keys.length}`);
  return keys;
}
