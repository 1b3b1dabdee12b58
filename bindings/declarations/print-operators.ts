// TypeScript takes `A * B` for a number, and `A[i, j]` for `A[j]`. So the analysis of scripts turns operators into calls
// of the functions of one namespace, which are declared here from the map.
import { formatType } from "../glue/format.ts";
import { BINARY_OPERATORS, type ClassEntry, find, type GlueMap, type Operator } from "../glue/map.ts";
import { takesCount } from "../glue/operator-rules.ts";
import { allOperators, ancestry, classPaths } from "../glue/survey.ts";
import type { Type } from "../glue/type.ts";
import { block, comment } from "./text.ts";

/** The name of that namespace, and the start of every other name that the analysis adds. */
export const HIDDEN = "__gluepad";

/** Nothing else fits this type. */
const ONLY_ANY = "$Any";

/** One way to apply an operator. */
interface Rule {
  operands: string[];
  result: string;
  /** The operand whose own type the result may name, as `Self`. */
  self?: number;
  /** The method behind it, as in `Matrix.mul`. */
  method?: string;
}

/** The rules of the methods that an operator calls with `count` arguments. The instance is the first operand. */
type Lookup = (operator: string, count: number) => Rule[];

/** Signs are spelled as in a URL, with `$` for `%`. */
export function functionFor(operator: string): string {
  return operator.replace(/\W/g, (sign) => `$${sign.charCodeAt(0).toString(16)}`);
}

export function operatorBehind(name: string): string {
  return decodeURIComponent(name.replaceAll("$", "%"));
}

/** Each operator has its rules in the order in which the sandbox tries them. */
export function printOperators(map: GlueMap): string {
  // A class comes before its base. Of the others, those with the most members are the likeliest to be meant.
  const classes = [...classPaths(map)].sort(
    ([a], [b]) => ancestry(b).length - ancestry(a).length || b.members.entries.size - a.members.entries.size,
  );
  const lookUp: Lookup = (operator, count) =>
    classes.flatMap(([entry, path]) => rulesOf(entry, path, operator as Operator, count));
  const declarations = [
    `type ${ONLY_ANY} = "${HIDDEN}";`,
    ...BINARY_OPERATORS.flatMap((operator) => printFunction(operator, 2, binary(operator, lookUp))),
    ...["-", "+", "~"].flatMap((operator) => printFunction(`unary ${operator}`, 1, unary(operator, lookUp))),
    ...indexing(lookUp),
    ...printFunction(
      "condition",
      1,
      ["boolean", "number"].map((type) => native([type], type)),
    ),
    "function key<Key extends PropertyKey>(a: Key): Key;",
    "function key(a: unknown): number;",
  ];
  const doc = comment("The types of operators, for the editor plugin and `gluepad check`. Scripts cannot use it.");
  return `${doc}${block(`declare namespace ${HIDDEN}`, declarations)}\n`;
}

function native(operands: string[], result: string): Rule {
  return { operands, result };
}

function binary(operator: string, lookUp: Lookup): Rule[] {
  const mirrored = operator.replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<"));
  const compares = mirrored !== operator;
  const reflected = [...lookUp(`reflected ${operator}`, 1), ...(compares ? lookUp(mirrored, 1) : [])];
  // Each rule that is tried in vain costs time, so what is rare comes last.
  const [usual, rare] = compares ? ["number | bigint", "string"] : ["number", "bigint"];
  const between = (type: string): Rule => native([type, type], compares ? "boolean" : type);
  return [
    between(usual),
    ...(operator === "+" ? [native(["string", "unknown"], "string"), native(["unknown", "string"], "string")] : []),
    ...sparingInference(lookUp(operator, 1)),
    ...reflected.map((rule) => ({ ...rule, operands: rule.operands.toReversed(), self: 1 })),
    between(rare),
  ];
}

/** A generic rule is slow to try. So that `A * B` need not try the one for `A * 2`, the later rules also go before it. */
function sparingInference(rules: Rule[]): Rule[] {
  return rules.flatMap((rule, index) => {
    if (rule.result !== "Self" || rule.operands[1] !== "number") return [rule];
    const later = rules
      .slice(index + 1)
      .filter(({ method, operands }) => method === rule.method && !/^(any|unknown)$/.test(operands[1]))
      .map((one) => ({ ...one, operands: one.operands.with(1, `Exclude<${one.operands[1]}, number>`) }));
    return [...later, rule];
  });
}

function unary(operator: string, lookUp: Lookup): Rule[] {
  // A value that can be negated is its own `+`.
  const own =
    operator === "+"
      ? lookUp("unary -", 0).map(({ operands }) => ({ operands, result: "Self", self: 0 }))
      : [native(["bigint"], "bigint"), ...lookUp(`unary ${operator}`, 0)];
  return [native(["number | string | boolean | Date"], "number"), ...own];
}

/** Each gives something to index with the last key: the object itself, a row, or an array of what is read or written. */
function indexing(lookUp: Lookup): string[] {
  const itself = { operands: ["unknown", "PropertyKey"], result: "Self", self: 0 };
  const rows = lookUp("[]", 1)
    .filter(({ result }) => result !== "number")
    .map(({ operands: [owner] }) => ({ operands: [owner, "number", "number"], result: "Self[number]", self: 0 }));
  const reads = (count: number): Rule[] =>
    lookUp("[list]", count).map((rule) => ({ ...rule, result: `(${rule.result})[]` }));
  const writes = (operator: Operator, count: number): Rule[] =>
    lookUp(operator, count + 1).map(({ operands }) => native(operands.slice(0, -1), `(${operands.at(-1)})[]`));
  // On an array, `a[i, j]` is an error, but still the `a[j]` that it is when it runs. With its fourth parameter this is
  // not even tried on calls that are right.
  const onFailure = "<A>(a: A, b: never, c: never, d: never): A extends readonly unknown[] ? A : any";
  return [
    ...printFunction("[]", 2, [itself, ...reads(1)]),
    ...printFunction("[]=", 2, [...writes("[]=", 1), itself, ...writes("[list]=", 1)]),
    ...printFunction("[,]", 3, [...rows, ...reads(2)], onFailure),
    ...printFunction("[,]=", 3, [...rows, ...writes("[list]=", 2)]),
  ];
}

/**
 * A call that fits nothing has the type of the first overload and, of four or more, the error of the last, which puts it at the callee,
 * where no error of the user's can be. What is `any` may be a library value, so the result is `any` too.
 */
function printFunction(operator: string, count: number, rules: Rule[], onFailure?: string): string[] {
  const name = functionFor(operator);
  const places = [...Array(count).keys()];
  const untyped = places.map((one) =>
    native(
      places.map((place) => (place === one ? ONLY_ANY : "unknown")),
      "any",
    ),
  );
  return [
    ...(onFailure ? [`function ${name}${onFailure};`] : []),
    ...[...untyped, ...rules].map((rule) => printOverload(name, rule)),
    `function ${name}(this: never, ...all: unknown[]): any;`,
  ];
}

/** A type parameter costs time at every call, so there is one only if needed. The link leads an editor to the method. */
function printOverload(name: string, { operands, result, self, method }: Rule): string {
  const generic = /\bSelf\b/.test(result) ? self : undefined;
  const head = generic === undefined ? "" : `<Self extends ${operands[generic]}>`;
  const parameters = named(operands.map((type, place) => (place === generic ? "Self" : type)));
  return `${comment(method && `{@link ${method}}`)}function ${name}${head}(${parameters}): ${result};`;
}

function named(operands: string[]): string {
  return operands.map((type, index) => `${"abc"[index]}: ${type}`).join(", ");
}

/** A class that only inherits the operator has no rules of its own. */
function rulesOf(entry: ClassEntry, path: string, operator: Operator, count: number): Rule[] {
  const name = allOperators(entry)[operator];
  const member = name === undefined ? undefined : find(entry.members, name);
  if (name === undefined || member?.kind !== "function") return [];
  if (entry.base && allOperators(entry.base)[operator] === name && !entry.members.entries.has(name)) return [];
  const instance = entry.typeParameters ? `${path}<${entry.typeParameters.map(() => "any").join(", ")}>` : path;
  return member.signatures
    .filter((signature) => takesCount(signature, count))
    .map(({ parameters, returns }) => {
      const others = Array.from({ length: count }, (_, place) => parameters[Math.min(place, parameters.length - 1)]);
      const operands = [instance, ...others.map(({ type }) => formatFreestanding(type, instance))];
      return { operands, result: formatFreestanding(returns, "Self"), self: 0, method: `${path}.${name}` };
    });
}

/** Outside its class, a type can name neither `this` nor the class's type parameters. */
function formatFreestanding(type: Type, self: string): string {
  const freed = JSON.parse(JSON.stringify(type), (_key, part) => {
    if (part?.kind === "this") return { kind: "generic", text: self };
    return part?.kind === "generic" ? (part.constraint ?? { kind: "generic", text: "any" }) : part;
  });
  return formatType(freed);
}
