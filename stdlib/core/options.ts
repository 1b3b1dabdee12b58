import { checkOptions } from "../../common/options.ts";
import { checkChoice, checkInteger, checkNumber, checkPositive } from "./checks.ts";

/** An option's default and the values that it may take. Bounds are inclusive; `positive` rules out zero. */
export interface OptionRule<Value> {
  readonly default: Value;
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  readonly positive?: boolean;
  readonly oneOf?: readonly Value[];
}

/** A function or class that takes options: the name that messages and saved files give it, and a rule for each. */
export interface OptionSet<Options> {
  readonly name: string;
  readonly rules: { readonly [Name in keyof Options]: OptionRule<Options[Name]> };
}

export const SEED_RULE: OptionRule<number> = {
  default: 0,
  integer: true,
  min: Number.MIN_SAFE_INTEGER,
  max: Number.MAX_SAFE_INTEGER,
};

/** Checks the given options, and takes those that are missing or undefined from `base`, or else from the defaults. */
export function resolveOptions<Options>(kind: OptionSet<Options>, given: object, base?: Options): Options {
  const rules: Record<string, OptionRule<unknown>> = kind.rules;
  const names = Object.keys(rules);
  checkOptions(kind.name, given, names);
  const defaults = Object.fromEntries(names.map((name) => [name, rules[name].default]));
  const resolved: Record<string, unknown> = { ...defaults, ...base };
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    checkOption(name, value, rules[name]);
    resolved[name] = value;
  }
  return resolved as Options;
}

function checkOption(name: string, value: unknown, rule: OptionRule<unknown>): void {
  if (typeof value !== typeof rule.default) {
    throw new TypeError(`${name} must be a ${typeof rule.default}, not ${JSON.stringify(value)}`);
  }
  if (rule.oneOf) checkChoice(name, value, rule.oneOf);
  if (typeof value !== "number") return;
  if (rule.positive) checkPositive(name, value);
  if (rule.integer) checkInteger(name, value, rule.min, rule.max);
  else checkNumber(name, value, rule.min, rule.max);
}
