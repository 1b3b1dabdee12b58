// Hands a whole tree of arithmetic operators to a class that can compute it in one call. The tree's shape is text in
// postfix order: `a * 2 - -b` is "..*.~-", with the operands a, 2 and b.
import { operatorMethod } from "../glue/catalog.ts";
import { find, type Operator, type OperatorTree } from "../glue/map.ts";
import type { EntryTable } from "./entry-table.ts";
import type { Guest } from "./guest.ts";

export const LEAF = ".";
export const NEGATION = "~";
export const LONGEST_SHAPE = 64;

/** These give the same bits on the host as in any engine. */
const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

export const FUSED_OPERATORS: readonly string[] = Object.keys(ARITHMETIC);

/** A number, or a tree and the first bound object in it, which has the class of its result. */
type Part<Value> = number | { tree: OperatorTree; first: Value };

/** The host's result, or nothing if the operators have to be applied one by one. */
export function fuse<Value>(
  guest: Guest<Value>,
  entries: EntryTable<Value>,
  shape: string,
  operands: Value[],
): object | undefined {
  if (!isWellFormed(shape, operands.length)) return undefined;
  const leafOf = (value: Value): Part<Value> | undefined => {
    const host = entries.objects.hostOf(value);
    return host ? { tree: host, first: value } : guest.readNumbersAt(value, 1)?.[0];
  };

  /** A script may have put a method of its own in the operator's place. */
  const isOriginal = (receiver: Value, operator: Operator): boolean => {
    const owner = entries.classOf(receiver);
    const name = owner?.fuse && operatorMethod(owner, operator);
    return !!name && entries.entryOf(guest.get(receiver, name)) === find(owner.members, name);
  };

  const negated = (part: Part<Value>): Part<Value> | undefined => {
    if (typeof part === "number") return -part;
    return isOriginal(part.first, "unary -") ? { tree: ["unary -", part.tree], first: part.first } : undefined;
  };

  const combined = (operator: string, left: Part<Value>, right: Part<Value>): Part<Value> | undefined => {
    const receiver = typeof left === "number" ? right : left;
    if (typeof receiver === "number") return ARITHMETIC[operator](left as number, receiver);
    if (!isOriginal(receiver.first, (receiver === left ? operator : `reflected ${operator}`) as Operator))
      return undefined;
    return { tree: [operator, treeOf(left), treeOf(right)], first: receiver.first };
  };

  const stack: Part<Value>[] = [];
  let next = 0;
  for (const sign of shape) {
    let part: Part<Value> | undefined;
    if (sign === LEAF) part = leafOf(operands[next++]);
    else if (sign === NEGATION) part = negated(stack.pop() as Part<Value>);
    else part = combined(sign, ...(stack.splice(-2) as [Part<Value>, Part<Value>]));
    if (part === undefined) return undefined;
    stack.push(part);
  }
  const [root] = stack;
  if (typeof root === "number") return undefined;
  return entries.classOf(root.first)?.fuse?.(entries.objects.hostOf(root.first) as object, root.tree);
}

/** Scripts can reach the helpers of compiled code, so the text is not taken on trust. */
function isWellFormed(shape: string, operandCount: number): boolean {
  let depth = 0;
  let leaves = 0;
  for (const sign of shape) {
    if (sign === LEAF) [depth, leaves] = [depth + 1, leaves + 1];
    else if (FUSED_OPERATORS.includes(sign)) depth--;
    else if (sign !== NEGATION) return false;
    if (depth < 1) return false;
  }
  return depth === 1 && leaves === operandCount && shape.length <= LONGEST_SHAPE;
}

function treeOf<Value>(part: Part<Value>): OperatorTree | number {
  return typeof part === "number" ? part : part.tree;
}
