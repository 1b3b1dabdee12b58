import type { Type } from "../glue/type.ts";

/** One flat union without repeats, in which `true | false` is `boolean`. A single option stands alone. */
export function unionOf(parts: Type[]): Type {
  const flat = parts.flatMap((part) => (part.kind === "union" ? part.options : [part]));
  const has = (value: boolean): boolean => flat.some((one) => one.kind === "literal" && one.value === value);
  const isBoolean = (one: Type): boolean => one.kind === "literal" && typeof one.value === "boolean";
  const merged = has(true) && has(false) ? flat.map((one): Type => (isBoolean(one) ? { kind: "boolean" } : one)) : flat;
  const isEmpty = (one: Type): number => Number(one.kind === "null" || one.kind === "undefined");
  const options = [...new Map(merged.map((one) => [JSON.stringify(one), one])).values()];
  return options.length === 1
    ? options[0]
    : { kind: "union", options: options.sort((a, b) => isEmpty(a) - isEmpty(b)) };
}

/** The type of an optional parameter or field, for which `undefined` goes without saying. */
export function withoutUndefined(type: Type): Type {
  return type.kind === "union" ? unionOf(type.options.filter(({ kind }) => kind !== "undefined")) : type;
}
