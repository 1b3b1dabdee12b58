// Type descriptors that also carry their TypeScript type, so that a hand-written map's functions are checked.
import type { HostClass } from "../glue/map.ts";
import type { Field, Type } from "../glue/type.ts";
import { referTo } from "./hosts.ts";
import { type ArgumentsOf, type ParameterList, signatureOf } from "./parameters.ts";
import { type Optional, type Rest, slotOf, type Typed, typeOf, type ValueOf } from "./typed.ts";

const typed = <T>(type: Type): Typed<T> => ({ type });

export const number: Typed<number> = typed({ kind: "number" });
export const string: Typed<string> = typed({ kind: "string" });
export const boolean: Typed<boolean> = typed({ kind: "boolean" });
export const bigint: Typed<bigint> = typed({ kind: "bigint" });
/** Any value. Data is copied. */
export const unknown: Typed<unknown> = typed({ kind: "unknown" });

/** One of the given values. For an enum, pass `...Object.values(members)`. */
export function literal<const Values extends (string | number | boolean)[]>(...values: Values): Typed<Values[number]> {
  return union(...values.map((value) => typed<Values[number]>({ kind: "literal", value })));
}

export function union<Options extends Typed<unknown>[]>(...options: Options): Typed<ValueOf<Options[number]>> {
  const types = options.map((option) => typeOf(option, "t.union"));
  return typed(types.length === 1 ? types[0] : { kind: "union", options: types });
}

export function nullable<T>(of: Typed<T>): Typed<T | null> {
  return typed({ kind: "union", options: [typeOf(of, "t.nullable"), { kind: "null" }] });
}

export function array<T>(of: Typed<T>): Typed<T[]> {
  return typed({ kind: "array", element: typeOf(of, "t.array") });
}

export function tuple<Elements extends Typed<unknown>[]>(
  ...elements: Elements
): Typed<{ [Index in keyof Elements]: ValueOf<Elements[Index]> }> {
  return typed({ kind: "tuple", elements: elements.map((element) => typeOf(element, "t.tuple")) });
}

/** An object with any keys. */
export function record<T>(of: Typed<T>): Typed<Record<string, T>> {
  return typed({ kind: "record", value: typeOf(of, "t.record") });
}

export function iterable<T>(of: Typed<T>): Typed<Iterable<T>> {
  return typed({ kind: "iterable", element: typeOf(of, "t.iterable") });
}

/** The result of an async function. */
export function promise<T>(of: Typed<T>): Typed<Promise<T>> {
  return typed({ kind: "promise", element: typeOf(of, "t.promise") });
}

type Fields = Record<string, Typed<unknown> | Optional<unknown>>;
type OptionalKeys<F> = { [Key in keyof F]: F[Key] extends Optional<unknown> ? Key : never }[keyof F];
type ObjectOf<F> = { [Key in Exclude<keyof F, OptionalKeys<F>>]: ValueOf<F[Key]> } & {
  [Key in OptionalKeys<F>]?: ValueOf<F[Key]>;
};

/** A plain object with these fields and no others. */
export function object<F extends Fields>(fields: F): Typed<ObjectOf<F>> {
  const describe = ([name, field]: [string, Fields[string]]): Field => ({
    name,
    ...slotOf(field, `The field ${name}`),
  });
  return typed({ kind: "object", fields: Object.entries(fields).map(describe) });
}

/** A function that the script supplies. */
export function callback<const Parameters extends ParameterList, Result = void>(
  parameters: Parameters,
  returns?: Typed<Result>,
): Typed<(...args: ArgumentsOf<Parameters>) => Result> {
  return typed({ kind: "function", signature: signatureOf({ parameters, returns }) });
}

/** An instance of a bound class, which passes by reference, or of a typed array or `Date`, which is copied. */
export function instance<T extends object>(host: HostClass & { readonly prototype: T }): Typed<T> {
  if (!host?.prototype) throw new TypeError("t.instance needs a class");
  const isCopied = "BYTES_PER_ELEMENT" in host || COPIED.includes(host);
  return typed(isCopied ? { kind: "builtin", name: host.name } : referTo(host));
}

const COPIED: HostClass[] = [ArrayBuffer, Date];

/** A parameter or a field that may be left out. */
export function optional<T>(type: Typed<T>): Optional<T> {
  return { optional: type };
}

/** A last parameter that takes any number of arguments of this type. */
export function rest<T>(type: Typed<T>): Rest<T> {
  return { rest: type };
}
