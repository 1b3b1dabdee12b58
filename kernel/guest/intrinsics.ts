// Taken before any script runs, since a script may well have a variable called `Map` or `Object` of its own.
export const { create, defineProperty, entries, getOwnPropertyDescriptor, getPrototypeOf, hasOwn, keys } = Object;
export const { ownKeys } = Reflect;
export const { isView } = ArrayBuffer;
export const global: Record<string, unknown> = globalThis;
// biome-ignore lint/suspicious/noShadowRestrictedNames: these are the very globals, under their own names
export const { Date, Error, Map, Promise, Proxy, RegExp, Set, String, SyntaxError, TypeError, Uint8Array } = globalThis;

export function define(object: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}
