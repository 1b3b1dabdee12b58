// TypeScript takes `A * B` for a number, and `A[i, j]` for `A[j]`. So the analysis of scripts turns operators into calls
// of one global's methods, which are declared here from the map.
import { formatType } from "../glue/format.ts";
import { BINARY_OPERATORS, type ClassEntry, find, type GlueMap, type Operator } from "../glue/map.ts";
import { takesCount } from "../glue/operator-rules.ts";
import { allOperators, ancestry, classPaths } from "../glue/survey.ts";
import type { Signature, Type } from "../glue/type.ts";
import { block, comment } from "./text.ts";

/** The name of that global, and the start of every other name that the analysis adds. */
export const HIDDEN = "__gluepad";

/** On an array, `a[i, j]` is an error, but still the `a[j]` that it is when it runs. */
const AS_IN_JAVASCRIPT = "<Other>(a: Other, ...none: never[]): Other extends readonly unknown[] ? Other : any";

/** A method of a class that an operator calls. */
interface Overload extends Signature {
  /** The type parameter for the instance. */
  self: string;
  /** As in `Matrix.mul`. */
  path: string;
}

type Lookup = (operator: string, count: number) => Overload[];

/** Each method has its overloads in the order in which the sandbox tries them. */
export function printOperators(map: GlueMap): string {
  const classes = [...classPaths(map)].sort(([a], [b]) => ancestry(b).length - ancestry(a).length);
  const lookUp: Lookup = (operator, count) =>
    classes.flatMap(([entry, path]) => overloadsOf(entry, path, operator as Operator, count));
  const methods = [
    ...BINARY_OPERATORS.flatMap((operator) => binary(operator, lookUp)),
    ...["-", "+", "~"].flatMap((operator) => unary(operator, lookUp)),
    ...indexing(lookUp),
    ...method("condition", 1, ["(a: boolean): boolean"]),
    "key<Key extends PropertyKey>(a: Key): Key;",
    "key(a: unknown): number;",
  ];
  const doc = comment("The types of operators, for the editor plugin and `gluepad check`. Scripts cannot use it.");
  return `${doc}${block(`declare const ${HIDDEN}:`, methods)};\n`;
}

/**
 * A call that fits no overload has the type of the first and the error of the last, which puts it at the callee, where no
 * error of the user's can be. An operand that is `any` may be a library value, so the result is `any` too.
 */
function method(name: string, count: number, native: string[], overloads: string[] = []): string[] {
  const operands = (place: number): string[] =>
    Array.from({ length: count }, (_, at) => (at === place ? "Any" : "unknown"));
  const untyped = Array.from(
    { length: count },
    (_, place) => `<Any extends "${HIDDEN}">(${named(operands(place))}): any`,
  );
  const all = [
    name === "[,]" ? AS_IN_JAVASCRIPT : "(...none: never[]): any",
    ...native,
    ...untyped,
    ...overloads,
    "(this: never, ...all: unknown[]): any",
  ];
  return all.map((one) => `${one.replace(/^(?=[<(])/m, `"${name}"`)};`);
}

function named(operands: string[]): string {
  return operands.map((type, index) => `${"abc"[index]}: ${type}`).join(", ");
}

function binary(operator: string, lookUp: Lookup): string[] {
  const mirrored = operator.replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<"));
  const compares = mirrored !== operator;
  const native = compares
    ? ["(a: number | bigint, b: number | bigint): boolean", "(a: string, b: string): boolean"]
    : ["(a: number, b: number): number", "(a: bigint, b: bigint): bigint"];
  const reflected = [...lookUp(`reflected ${operator}`, 1), ...(compares ? lookUp(mirrored, 1) : [])];
  if (operator === "+") native.push("(a: string, b: unknown): string", "(a: unknown, b: string): string");
  return method(operator, 2, native, [
    ...lookUp(operator, 1).map((one) => printOverload(one, ["Self", ...parametersOf(one, 1)])),
    ...reflected.map((one) => printOverload(one, [...parametersOf(one, 1), "Self"])),
  ]);
}

function unary(operator: string, lookUp: Lookup): string[] {
  // A value that can be negated is its own `+`.
  const own =
    operator === "+"
      ? lookUp("unary -", 0).map((one) => printOverload(one, ["Self"], "Self"))
      : ["(a: bigint): bigint", ...lookUp(`unary ${operator}`, 0).map((one) => printOverload(one, ["Self"]))];
  return method(`unary ${operator}`, 1, ["(a: number | string | boolean | Date): number"], own);
}

/** Each gives something to index with the last key: the object itself, or else an array of what is read or written. */
function indexing(lookUp: Lookup): string[] {
  const native = "<Other>(a: Other, b: PropertyKey): Other";
  const rows = lookUp("[]", 1)
    .filter(({ returns }) => returns.kind !== "number")
    .map((one) => printOverload(one, ["Self", "number", "number"], "Self[number]"));
  const reads = (count: number): string[] =>
    lookUp("[list]", count).map((one) =>
      printOverload(one, ["Self", ...parametersOf(one, count)], `(${formatFreestanding(one.returns)})[]`),
    );
  const writes = (operator: Operator, count: number): string[] =>
    lookUp(operator, count + 1).map((one) =>
      printOverload(one, ["Self", ...parametersOf(one, count)], `(${parametersOf(one, count + 1)[count]})[]`),
    );
  return [
    ...method("[]", 2, [], [native, ...reads(1)]),
    ...method("[]=", 2, [], [...writes("[]=", 1), native, ...writes("[list]=", 1)]),
    ...method("[,]", 3, [], [...rows, ...reads(2)]),
    ...method("[,]=", 3, [], [...rows, ...writes("[list]=", 2)]),
  ];
}

/** The link leads an editor from the operator to the method. */
function printOverload(
  { self, path, returns }: Overload,
  operands: string[],
  result = formatFreestanding(returns),
): string {
  return `${comment(`{@link ${path}}`)}<${self}>(${named(operands)}): ${result}`;
}

function parametersOf({ parameters }: Overload, count: number): string[] {
  return Array.from({ length: count }, (_, index) =>
    formatFreestanding(parameters[Math.min(index, parameters.length - 1)].type),
  );
}

/** Those that take `count` arguments. A class that only inherits the operator has none of its own. */
function overloadsOf(entry: ClassEntry, path: string, operator: Operator, count: number): Overload[] {
  const name = allOperators(entry)[operator];
  const member = name === undefined ? undefined : find(entry.members, name);
  if (name === undefined || member?.kind !== "function") return [];
  if (entry.base && allOperators(entry.base)[operator] === name && !entry.members.entries.has(name)) return [];
  const self = `Self extends ${path}${entry.typeParameters ? `<${entry.typeParameters.map(() => "any").join(", ")}>` : ""}`;
  return member.signatures
    .filter((one) => takesCount(one, count))
    .map((one) => ({ ...one, self, path: `${path}.${name}` }));
}

/** Outside its class, a type can name neither `this` nor the class's type parameters. */
function formatFreestanding(type: Type): string {
  const freed = JSON.parse(JSON.stringify(type), (_key, part) => {
    if (part?.kind === "this") return { kind: "generic", text: "Self" };
    return part?.kind === "generic" ? (part.constraint ?? { kind: "generic", text: "any" }) : part;
  });
  return formatType(freed);
}
