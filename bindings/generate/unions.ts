import type { Type } from "../glue/type.ts";
import type { Scope } from "./scope.ts";

/** The union of those of `options` that can be bound. */
export function describeUnion<T>({ refusals }: Scope, options: readonly T[], describe: (option: T) => Type): Type {
  return unionOf(refusals.alternatives(options, describe, (option) => !isEmpty(option)));
}

function isEmpty({ kind }: Type): boolean {
  return kind === "null" || kind === "undefined";
}

/** One flat union without repeats, in which `true | false` is `boolean`. A single option stands alone. */
export function unionOf(parts: Type[]): Type {
  const flat = parts.flatMap((part) => (part.kind === "union" ? part.options : [part]));
  const has = (value: boolean): boolean => flat.some((one) => one.kind === "literal" && one.value === value);
  const isBoolean = (one: Type): boolean => one.kind === "literal" && typeof one.value === "boolean";
  const merged = has(true) && has(false) ? flat.map((one): Type => (isBoolean(one) ? { kind: "boolean" } : one)) : flat;
  const options = [...new Map(merged.map((one) => [JSON.stringify(one), one])).values()];
  return options.length === 1
    ? options[0]
    : { kind: "union", options: options.sort((a, b) => Number(isEmpty(a)) - Number(isEmpty(b))) };
}

/** The type of an optional parameter or field, for which `undefined` goes without saying. */
export function withoutUndefined(type: Type): Type {
  return type.kind === "union" ? unionOf(type.options.filter(({ kind }) => kind !== "undefined")) : type;
}
