// JavaScript has no operator overloading. Compiled code runs the native operator, whose conversion of a bound object
// raises `$$pending`, and only then comes here to do the work again with the objects' methods.

import { type Finder, host } from "./host.ts";
import { crossingOf, isCrossing, keyFor } from "./indexing.ts";
import * as original from "./intrinsics.ts";

/** A global `let`, which is the cheapest thing that all compiled code can test. */
declare let $$pending: number;
/** Whether there may be values that count as false in a condition. */
declare let $$masks: boolean;

type Methods = Record<string, (operand?: unknown) => unknown>;

/** What compiled code knows as `$$op`. */
export interface Operators {
  /** Whether any operand is a bound object. Their conversions are then no longer pending. */
  claim(...operands: unknown[]): boolean;
  binary(operator: string, left: unknown, right: unknown): unknown;
  /** The value of a whole tree of operators, or nothing. `backend/fusion.ts` describes the shape. */
  fuse(shape: string, ...operands: unknown[]): unknown;
  unary(operator: "-" | "~", operand: unknown): unknown;
  /** A value that can be negated is its own `+`. */
  plus(operand: unknown): unknown;
  /** The value, or false for one that refuses to be a condition. */
  condition(value: unknown): unknown;
  /** What `list.filter` and the like get for `test`. Only where an array holds objects are its answers looked at. */
  predicate(list: unknown, test: unknown): unknown;
  /** What stands for a list or a bound object in the brackets of `object`. Any other key as it is. */
  index(object: unknown, key: unknown): unknown;
  /** Converts a key once, as `object[key] += x` does. */
  key(object: unknown, key: unknown): unknown;
  /** `object[index]` for a bound object, on the way to `object[index, next]`. Any other object as it is. */
  leadingIndex(object: unknown, index: unknown, hasEffect?: boolean): unknown;
  /** The object of `object[(i, j)]`. */
  beforeParentheses(object: unknown): unknown;
  /** Forgets the conversions that were left unclaimed. */
  reset(): void;
}

const TOO_MANY_INDICES = "Too many indices: a vector takes one, and a matrix or a channel two";
const COMMA_IN_BRACKETS =
  "on an array or a plain object, a[i, j] is JavaScript's a[j]. Write a[i][j], or make a matrix with mat(a).";

const COMMA_IN_PARENTHESES =
  "A[(i, j)] is JavaScript's A[j]. A formatter may have added the parentheses: write A[i][j] or A.get(i, j).";

export function watchConditions(): void {
  $$masks = true;
}

/** The stand-in that a native operator gets. Its result is thrown away. */
export function noteOperand(hint: string): unknown {
  $$pending++;
  host.noteConversion();
  return hint === "number" ? NaN : "[object]";
}

export function newOperators(): Operators {
  const { isBound, claimBound, finderFor } = host;
  const finders: Record<string, Finder> = original.create(null);
  const finder = (operator: string): Finder => {
    finders[operator] ??= finderFor(operator);
    return finders[operator];
  };
  const asText = (operand: unknown): unknown => (isBound(operand) ? original.String(operand) : operand);
  const condition = (value: unknown): unknown =>
    $$masks && typeof value === "object" && host.refusesCondition(value) ? false : value;
  return {
    claim(...operands: unknown[]): boolean {
      const count = claimBound(...operands);
      $$pending = $$pending > count ? $$pending - count : 0;
      return count > 0;
    },
    binary(operator: string, left: unknown, right: unknown): unknown {
      const method = finder(operator)(left, right);
      if (method === undefined) {
        if (operator === "+") return NATIVE["+"](asText(left) as number, asText(right) as number);
        return NATIVE[operator](left as number, right as number);
      }
      return typeof method === "string" ? (left as Methods)[method](right) : (right as Methods)[method[0]](left);
    },
    fuse: host.fuse,
    unary(operator: "-" | "~", operand: unknown): unknown {
      const method = finder(`unary ${operator}`)(operand);
      if (typeof method === "string") return (operand as Methods)[method]();
      return operator === "-" ? -(operand as number) : ~(operand as number);
    },
    plus(operand: unknown): unknown {
      return host.hasSign(operand) ? operand : +(operand as number);
    },
    condition,
    predicate(list: unknown, test: unknown): unknown {
      if (
        typeof test !== "function" ||
        !original.isArray(list) ||
        typeof original.getOwnPropertyDescriptor(list, 0)?.value !== "object"
      )
        return test;
      return function (this: unknown, ...values: unknown[]): unknown {
        return condition(test === original.Boolean ? values[0] : original.apply(test, this, values));
      };
    },
    index: keyFor,
    key(object: unknown, given: unknown): unknown {
      const key = typeof given === "object" ? keyFor(object, given) : given;
      const isPrimitive = typeof key !== "object" && typeof key !== "function";
      return isPrimitive || object === undefined || object === null ? key : original.ownKeys({ [key as never]: 0 })[0];
    },
    leadingIndex(object: unknown, index: unknown, hasEffect?: boolean): unknown {
      if (!isBound(object)) {
        if (isCrossing(object)) throw new original.TypeError(TOO_MANY_INDICES);
        // As in `a[i++, j]` and `a[log(), j]`, a comma can be meant.
        if (!hasEffect && (typeof index === "number" || typeof index === "string")) host.advise(COMMA_IN_BRACKETS);
        return object;
      }
      const crossing = typeof index === "object" && crossingOf(object, index);
      if (crossing) return crossing;
      const part = (object as Record<string, unknown>)[index as string];
      if (isBound(part)) return part;
      throw new original.TypeError(TOO_MANY_INDICES);
    },
    beforeParentheses(object: unknown): unknown {
      if (isBound(object)) host.advise(COMMA_IN_PARENTHESES);
      return object;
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
