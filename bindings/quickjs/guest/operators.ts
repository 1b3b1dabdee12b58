// JavaScript has no operator overloading. Compiled code runs the native operator, whose conversion of a bound object
// raises `$$pending`, and only then comes here to do the work again with the objects' methods.
import * as original from "./intrinsics.ts";

/** A global `let`, which is the cheapest thing that all compiled code can test. */
declare let $$pending: number;

type Methods = Record<string, (operand?: unknown) => unknown>;

/** What compiled code knows as `$$op`. */
export interface Operators {
  /** Whether any operand is a bound object. Their conversions are then no longer pending. */
  claim(...operands: unknown[]): boolean;
  binary(operator: string, left: unknown, right: unknown): unknown;
  negate(operand: unknown): unknown;
  /** Converts a key once, as `object[key] += x` does. */
  key(object: unknown, key: unknown): unknown;
  /** `object[index]` for a bound object, on the way to `object[index, next]`. Any other object as it is. */
  leadingIndex(object: unknown, index: unknown): unknown;
  /** Forgets the conversions that were left unclaimed. */
  reset(): void;
}

let onConversion: () => void;

/** The stand-in that a native operator gets. Its result is thrown away. */
export function noteOperand(hint: string): unknown {
  $$pending++;
  onConversion();
  return hint === "number" ? NaN : "[object]";
}

/**
 * Gives the name of the left operand's method, or that of the right one's in an array, or nothing where
 * the native operator applies. It throws where there is no such operator.
 */
type Finder = (left: unknown, right?: unknown) => string | [string] | undefined;

export function newOperators(
  isBound: (value: unknown) => boolean,
  noteConversion: () => void,
  claimBound: (...values: unknown[]) => number,
  finderFor: (operator: string) => Finder,
): Operators {
  onConversion = noteConversion;
  const finders: Record<string, Finder> = original.create(null);
  const finder = (operator: string): Finder => {
    finders[operator] ??= finderFor(operator);
    return finders[operator];
  };
  const asText = (operand: unknown): unknown => (isBound(operand) ? original.String(operand) : operand);
  return {
    claim(...operands: unknown[]): boolean {
      const count = claimBound(...operands);
      $$pending = $$pending > count ? $$pending - count : 0;
      return count > 0;
    },
    binary(operator: string, left: unknown, right: unknown): unknown {
      const method = finder(operator)(left, right);
      if (method === undefined) return NATIVE[operator](asText(left) as number, asText(right) as number);
      return typeof method === "string" ? (left as Methods)[method](right) : (right as Methods)[method[0]](left);
    },
    negate(operand: unknown): unknown {
      const method = finder("unary -")(operand);
      return typeof method === "string" ? (operand as Methods)[method]() : -(operand as number);
    },
    key(object: unknown, key: unknown): unknown {
      const isPrimitive = typeof key !== "object" && typeof key !== "function";
      return isPrimitive || object === undefined || object === null ? key : original.ownKeys({ [key as never]: 0 })[0];
    },
    leadingIndex(object: unknown, index: unknown): unknown {
      if (!isBound(object)) return object;
      const part = (object as Record<string, unknown>)[index as string];
      if (isBound(part)) return part;
      throw new original.TypeError("Too many indices: a vector takes one, and a matrix or a channel two");
    },
    reset(): void {
      $$pending = 0;
    },
  };
}

const NATIVE: Record<string, (a: number, b: number) => unknown> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};
