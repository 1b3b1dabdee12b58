import type { Check, TypeChecker } from "./check-types.ts";
import { formatSignature } from "./format.ts";
import { describeValue, Mismatch } from "./mismatch.ts";
import type { Parameter, Signature } from "./type.ts";

const MOST_ARGUMENTS_SHOWN = 8;

/** Gives the arguments for the first signature that they fit, or throws a `TypeError` that says what would work. */
export type ArgumentCheck = (args: unknown[]) => unknown[];

interface Overload {
  parameters: Parameter[];
  checks: Check[];
  fewest: number;
  most: number;
}

/** The argument at `index` is the first that does not fit. */
class Failure {
  constructor(
    readonly index: number,
    readonly parameter: Parameter,
    readonly mismatch: Mismatch,
  ) {}
}

/** `label` names the function in messages: `vec`, `Matrix.solve` or `new Kernel1D`. */
export function compileArgumentCheck(label: string, signatures: Signature[], checker: TypeChecker): ArgumentCheck {
  const overloads = overloadsOf(signatures, checker);
  return (args) => {
    let nearest: Failure | undefined;
    for (const overload of overloads) {
      if (!takesCount(overload, args.length)) continue;
      const outcome = match(overload, args);
      if (!(outcome instanceof Failure)) return outcome;
      if (!nearest || isNearer(outcome, nearest)) nearest = outcome;
    }
    const passed = args.slice(0, MOST_ARGUMENTS_SHOWN).map((arg) => describeValue(arg, checker.catalog));
    if (args.length > passed.length) passed.push("…");
    const fault = nearest
      ? nearest.mismatch.explain(`argument ${nearest.parameter.name}`, checker.catalog)
      : explainCount(overloads, args.length);
    const usage = signatures.map((signature) => `  ${formatSignature(label, signature)}`);
    throw new TypeError(
      [`${label}: ${fault}`, "It can be called as:", ...usage, `It was given: (${passed.join(", ")})`].join("\n"),
    );
  };
}

export function acceptsArguments(signatures: Signature[], args: unknown[], checker: TypeChecker): boolean {
  return overloadsOf(signatures, checker).some(
    (overload) => takesCount(overload, args.length) && !(match(overload, args) instanceof Failure),
  );
}

const compiled: WeakMap<TypeChecker, WeakMap<Signature[], Overload[]>> = new WeakMap();

function overloadsOf(signatures: Signature[], checker: TypeChecker): Overload[] {
  const known = compiled.get(checker) ?? new WeakMap<Signature[], Overload[]>();
  const overloads =
    known.get(signatures) ??
    signatures.map(({ parameters }) => ({
      parameters,
      checks: parameters.map(({ name, type }) => checker.compile(type, name === "options")),
      fewest: parameters.findLastIndex(({ optional, rest, type }) => !optional && !rest && type.kind !== "unknown") + 1,
      most: parameters.at(-1)?.rest ? Infinity : parameters.length,
    }));
  compiled.set(checker, known.set(signatures, overloads));
  return overloads;
}

function takesCount({ fewest, most }: Overload, count: number): boolean {
  return count >= fewest && count <= most;
}

function match({ parameters, checks }: Overload, args: unknown[]): unknown[] | Failure {
  let result = args;
  for (let index = 0; index < args.length; index++) {
    const position = Math.min(index, checks.length - 1);
    const parameter = parameters[position];
    const given = args[index];
    if (given === undefined && parameter.optional) continue;
    const checked = checks[position](given);
    if (checked === given) continue;
    if (checked instanceof Mismatch) {
      return new Failure(index, parameter, parameter.rest ? checked.inside(index - position) : checked);
    }
    if (result === args) result = [...args];
    result[index] = checked;
  }
  return result;
}

function isNearer(a: Failure, b: Failure): boolean {
  return a.index === b.index ? a.mismatch.depth > b.mismatch.depth : a.index > b.index;
}

function explainCount(overloads: Overload[], count: number): string {
  const longer = overloads.find(({ fewest }) => fewest > count);
  if (longer) return `argument ${longer.parameters[count].name} is missing.`;
  const most = Math.max(...overloads.map((overload) => overload.most));
  return `it takes ${most === 0 ? "no arguments" : `at most ${most} argument${most === 1 ? "" : "s"}`}, but got ${count}.`;
}
