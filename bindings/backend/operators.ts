import { operatorMethod } from "../glue/catalog.ts";
import { acceptsArguments } from "../glue/check-call.ts";
import type { TypeChecker } from "../glue/check-types.ts";
import { BINARY_OPERATORS, type BinaryOperator, type ClassEntry, find, type Operator } from "../glue/map.ts";
import type { Boundary } from "./boundary.ts";
import type { EntryTable } from "./entry-table.ts";
import type { Slips } from "./slips.ts";

const MIRRORED: Partial<Record<Operator, Operator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** Where no operand has a method for one of these, the language's own operator applies. */
const NATIVE_WITHOUT_METHOD = /^([<>]=?|[&|^]|unary ~)$/;

/** A host object that has text under this key counts as false in a condition, and the text is the warning. */
export const CONDITION: symbol = Symbol.for("glue.condition");

/** The name of the left operand's method, that of the right one's in an array, or nothing for the language's operator. */
export type Choice = string | [string] | undefined;

/** The binary operators that some class has a method for. */
export function definedOperators(classes: Iterable<ClassEntry>): BinaryOperator[] {
  const defined = [...classes].flatMap((entry) => Object.keys(entry.operators));
  return BINARY_OPERATORS.filter((operator) =>
    defined.some((one) => one === operator || one === `reflected ${operator}` || one === MIRRORED[operator]),
  );
}

/** As in Python: the left operand's method, unless it cannot take the right operand and that has a reflected one. */
export class OperatorChooser<Value> {
  constructor(
    readonly boundary: Boundary<Value>,
    readonly entries: EntryTable<Value>,
    private readonly checker: TypeChecker,
    private readonly slips: Pick<Slips<Value>, "whyUndefined">,
  ) {}

  /** With `hasFallback`, the language has a meaning of its own for operands that no method takes. */
  choose(operator: Operator, left: Value, right: Value | undefined, hasFallback: boolean): Choice {
    const leftClass = this.entries.classOf(left);
    const rightClass = right === undefined ? undefined : this.entries.classOf(right);
    if (!leftClass && !rightClass) return undefined;

    const direct = leftClass && operatorMethod(leftClass, operator);
    const reflected =
      rightClass &&
      (operatorMethod(rightClass, `reflected ${operator}` as Operator) ??
        (MIRRORED[operator] && operatorMethod(rightClass, MIRRORED[operator])));
    if (!direct && !reflected && NATIVE_WITHOUT_METHOD.test(operator)) return undefined;
    const [side, other, owner, method] = leftClass
      ? (["right", right, leftClass, direct] as const)
      : (["left", left, rightClass, reflected] as const);
    const type = other === undefined ? undefined : this.boundary.guest.typeOf(other);
    if ((type === "undefined" || type === "null") && !(owner && method && this.takes(owner, method, other as Value))) {
      const cause = type === "undefined" ? this.slips.whyUndefined(side) : undefined;
      throw new TypeError(`Cannot apply ${operator}, since the ${side} side is ${type}${cause ? `: ${cause}` : ""}`);
    }
    if (direct && (!(reflected || hasFallback) || this.takes(leftClass, direct, right as Value))) return direct;
    if (reflected && (!(direct || hasFallback) || this.takes(rightClass, reflected, left))) return [reflected];
    if (hasFallback) return undefined;
    if (direct) return direct;

    const operands = right === undefined ? this.nameOf(left) : `${this.nameOf(left)} and ${this.nameOf(right)}`;
    throw new TypeError(`There is no operator ${operator} for ${operands}`);
  }

  private takes(owner: ClassEntry, method: string, operand: Value): boolean {
    const entry = find(owner.members, method);
    if (entry?.kind !== "function") return false;
    return acceptsArguments(entry.signatures, [this.boundary.convert.toHost(operand)], this.checker);
  }

  private nameOf(operand: Value): string {
    const { guest, convert } = this.boundary;
    return this.entries.classOf(operand)?.name ?? convert.kindOf(operand) ?? guest.typeOf(operand);
  }
}
