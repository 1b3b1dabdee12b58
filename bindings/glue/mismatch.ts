import { nearestName } from "../../common/nearest-name.ts";
import { explainUnknownOption } from "../../common/options.ts";
import type { Catalog } from "./catalog.ts";
import { formatType, isIdentifier } from "./format.ts";
import { isTypedArray, originalOf } from "./script-values.ts";
import type { Type } from "./type.ts";

const LONGEST_QUOTE = 40;
const MOST_KEYS_SHOWN = 4;

/** Why a value does not fit a type. It is returned, not thrown: trying overloads makes many that are never shown. */
export class Mismatch {
  /** From the checked value down to the part that is wrong. */
  readonly path: (string | number)[] = [];

  constructor(
    readonly expected: Type,
    readonly value: unknown,
    /** Set when the fault is a key of `value` that `expected` does not have. */
    readonly unknownKey?: string,
  ) {}

  /** How far the value matched. Of several mismatches, the deepest says most about what was meant. */
  get depth(): number {
    return this.path.length + (this.unknownKey === undefined ? 0 : 1);
  }

  inside(step: string | number): this {
    this.path.unshift(step);
    return this;
  }

  /** A sentence about the value that is called `name`. */
  explain(name: string, catalog: Catalog): string {
    const steps = this.path.map((step) =>
      typeof step === "string" && isIdentifier(step)
        ? `.${step}`
        : `[${typeof step === "string" ? quote(step) : step}]`,
    );
    const subject = name + steps.join("");
    if (this.unknownKey !== undefined && this.expected.kind === "object") {
      const known = this.expected.fields.map((field) => field.name);
      return explainUnknownOption(subject, this.unknownKey, known);
    }
    const expected = spelledOut(this.expected, catalog);
    const words =
      expected.kind === "union"
        ? expected.options.flatMap((one) => (one.kind === "literal" ? `${one.value}` : []))
        : [];
    const suggestion = (typeof this.value === "string" && suggest(this.value, words)) || this.fieldsWanted(catalog);
    return `${subject} must be ${formatType(expected)}, but got ${describeValue(this.value, catalog)}.${suggestion}`;
  }

  /** For `A.sum(0)`, since the name of a type of options does not tell that they go by name. */
  private fieldsWanted(catalog: Catalog): string {
    const type = this.expected.kind === "named" ? catalog.aliasNamed(this.expected.name)?.type : undefined;
    if (type?.kind !== "object" || typeof this.value === "object") return "";
    return ` That is an object with fields such as { ${type.fields
      .slice(0, MOST_KEYS_SHOWN)
      .map(({ name }) => `${name}: …`)
      .join(", ")} }.`;
  }
}

/** A few words that tell what was passed. */
export function describeValue(value: unknown, catalog: Catalog): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return "a bigint";
  if (typeof value === "function") {
    const entry = originalOf(value) ? undefined : catalog.entryOf(value);
    return entry ? `the class ${entry.name}` : "a function";
  }
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (originalOf(value)) return "an object";
  if (isTypedArray(value)) return `${value[Symbol.toStringTag]}(${value.length})`;
  const className = catalog.classOf(value)?.name ?? Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (className !== "Object") return className;
  const keys = Object.keys(value);
  const shown = keys.slice(0, MOST_KEYS_SHOWN).map((key) => (isIdentifier(key) ? shorten(key) : quote(key)));
  return keys.length === 0 ? "{}" : `{ ${[...shown, ...(keys.length > shown.length ? ["…"] : [])].join(", ")} }`;
}

/** An alias for a choice of words says less than the words. */
function spelledOut(type: Type, catalog: Catalog): Type {
  const aliased = type.kind === "named" ? catalog.aliasNamed(type.name)?.type : undefined;
  return aliased?.kind === "union" && aliased.options.every((one) => one.kind === "literal") ? aliased : type;
}

function suggest(name: string, known: string[]): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}

function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

function shorten(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}
