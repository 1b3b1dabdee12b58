// Taken before any script runs, since a script may well have a variable called `Map` or `Object` of its own.
export { define, defineProperty } from "../../../bindings/quickjs/guest/define.ts";
export const { create, entries, getPrototypeOf, keys } = Object;
const { getOwnPropertyDescriptor: describe, setPrototypeOf } = Object;
export const { ownKeys } = Reflect;
export const { isView } = ArrayBuffer;
export const global: Record<string, unknown> = globalThis;
// biome-ignore-start lint/suspicious/noShadowRestrictedNames: these are the very globals, under their own names
export const { Array, Date, Error, Map, Promise, Proxy, RegExp, Set, String, SyntaxError, TypeError, Uint8Array } =
  globalThis;
// biome-ignore-end lint/suspicious/noShadowRestrictedNames: as above

/** Without a prototype, the descriptor is safe from what a script adds to `Object.prototype`. */
export function getOwnPropertyDescriptor(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  const descriptor = describe(object, key);
  return descriptor && setPrototypeOf(descriptor, null);
}
