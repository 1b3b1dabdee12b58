// Taken before any script runs, since a script may well have a variable called `Map` or `Object` of its own.
export const { create, defineProperties, getOwnPropertyDescriptor, getPrototypeOf, hasOwn, keys, setPrototypeOf } =
  Object;
export const { apply, ownKeys, get: getProperty, set: setProperty } = Reflect;
// biome-ignore lint/suspicious/noShadowRestrictedNames: these are the very globals, under their own names
export const { Promise, Proxy, String, Symbol, TypeError, RegExp, BigInt, Boolean } = globalThis;
export const { push, values } = Array.prototype;
export const { isArray } = Array;
export const { isView } = ArrayBuffer;
export const objectPrototype: object = Object.prototype;

/** What the host may construct by name. */
export const CONSTRUCTORS: Record<string, new (argument: never) => object> = {
  ...{ Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array },
  ...{ Float32Array, Float64Array, BigInt64Array, BigUint64Array },
  ...{ Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, Date, Map, Set },
};
