import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

type Copies = Map<unknown, unknown>;
type ViewClass = new (buffer: unknown, offset: number, length: number) => object;

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
/** Gives the data behind the guard of a plugin's property. */
const GUARDED = Symbol.for("glue.guarded");
const box: (value: unknown) => object = Object;

/**
 * A deep copy, cycles included. Library values are copied by their `clone`.
 * @example
 * structuredClone({ points: [vec(1, 2)], seen: new Set([1]) })
 */
export function structuredClone<T>(value: T): T {
  return clone(value, new original.Map()) as T;
}

function clone(value: unknown, copies: Copies): unknown {
  if (typeof value === "function" || typeof value === "symbol") throw uncloneable(`A ${typeof value}`);
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const kind = host.kindOf(value);
  const guarded = kind === "Proxy" && value[GUARDED as never];
  if (guarded) return clone(guarded, copies);
  const copy = start(value, kind, copies);
  copies.set(value, copy);
  if (value instanceof original.Map) {
    for (const [key, item] of value) (copy as Copies).set(clone(key, copies), clone(item, copies));
  } else if (value instanceof original.Set) {
    for (const item of value) (copy as Set<unknown>).add(clone(item, copies));
  } else if (kind === "Error") {
    for (const key of ["stack", "cause"]) {
      if (key in value) original.define(copy, key, clone(value[key as never], copies), false);
    }
  } else if (kind === "Object" || kind === "Array") {
    for (const key of original.keys(value)) original.define(copy, key, clone(value[key as never], copies), true);
  }
  return copy;
}

/** The copy without its entries and fields. */
function start(value: object, kind: string | undefined, copies: Copies): object {
  if (original.isView(value)) {
    const { buffer, byteOffset, byteLength, length = byteLength } = value as Uint8Array;
    return new (value.constructor as ViewClass)(clone(buffer, copies), byteOffset, length);
  }
  switch (kind) {
    case "Object":
      return {};
    case "Array":
      return new original.Array((value as unknown[]).length);
    case "Map":
      return new original.Map();
    case "Set":
      return new original.Set();
    case "Date":
      return new original.Date(value as Date);
    case "RegExp":
      return new original.RegExp(value as RegExp);
    case "ArrayBuffer":
      return (value as ArrayBuffer).slice(0);
    case "Number":
    case "String":
    case "Boolean":
      return box(value.valueOf());
    case "Error": {
      const { name, message } = value as Error;
      return new (ERRORS.find((type) => type.name === name) ?? original.Error)(message);
    }
    default:
      if (kind === "Bound" && "clone" in value) return (value as { clone(): object }).clone();
      throw uncloneable(`A ${value.constructor?.name}`);
  }
}

function uncloneable(what: string): Error {
  const error = new original.Error(`${what} cannot be cloned`);
  original.define(error, "name", "DataCloneError", false);
  return error;
}
