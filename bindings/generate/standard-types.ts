import type { Type } from "../glue/type.ts";

const COPIED =
  /^((Uint|Int|Float|BigInt|BigUint)\d+(Clamped)?Array|ArrayBuffer|Date|RegExp|(Type|Range|Syntax)?Error)$/;
const REFERRED_TO = /^(Function|URL|URLSearchParams|AbortSignal|AbortController)$/;

/** The descriptor for one of the language's own interfaces, if values of it can cross. */
export function standardType(name: string, argument: (index: number) => Type): Type | undefined {
  switch (name) {
    case "Object":
      return { kind: "generic", text: name };
    case "Array":
      return { kind: "array", element: argument(0) };
    case "ReadonlyArray":
      return { kind: "array", element: argument(0), readonly: true };
    case "ArrayLike":
      return { kind: "arrayLike", element: argument(0) };
    case "Iterable":
      return { kind: "iterable", element: argument(0) };
    case "Iterator":
      return { kind: "iterator", element: argument(0) };
    case "IterableIterator":
    case "IteratorObject":
    case "Generator":
    case "ArrayIterator":
    case "MapIterator":
    case "SetIterator":
      return { kind: "iterableIterator", element: argument(0) };
    case "AsyncIterable":
      return { kind: "iterable", element: argument(0), isAsync: true };
    case "AsyncIterator":
      return { kind: "iterator", element: argument(0), isAsync: true };
    case "AsyncIterableIterator":
    case "AsyncIteratorObject":
    case "AsyncGenerator":
      return { kind: "iterableIterator", element: argument(0), isAsync: true };
    case "Promise":
    case "PromiseLike":
      return { kind: "promise", element: argument(0) };
    case "Map":
    case "ReadonlyMap":
      return { kind: "builtin", name: "Map", arguments: [argument(0), argument(1)] };
    case "Set":
    case "ReadonlySet":
      return { kind: "builtin", name: "Set", arguments: [argument(0)] };
    default:
      return COPIED.test(name) || REFERRED_TO.test(name) ? { kind: "builtin", name } : undefined;
  }
}
