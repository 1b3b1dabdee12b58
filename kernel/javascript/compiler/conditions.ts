// A mask is an object, which JavaScript takes for true. So a comparison that is itself a condition stays native: it is
// as quick as ever, and false with a warning on library values. Any other condition is tested for being a mask.
import type { Node, Program } from "@babel/types";
import { OPERATOR_NAMES } from "../../../bindings/quickjs/operators.ts";
import { checkInterrupt } from "../../../stdlib/core/host.ts";
import { childrenOf, startOf, unwrap } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { closing, type Piece } from "./pieces.ts";

export const COMPARISONS: ReadonlySet<string> = new Set(["<", "<=", ">", ">="]);
/** They combine two masks, so beside a primitive they need no watching. */
export const CONNECTIVES: ReadonlySet<string> = new Set(["&", "|", "^"]);

/** The methods of arrays whose callback gives a condition. */
const TAKES_PREDICATE = /^(filter|some|every|find(Last)?(Index)?)$/;

export class Conditions {
  /** The operators that are left to JavaScript. */
  readonly native: Set<Node> = new Set();
  /** The expressions whose truth is asked for. */
  readonly tested: Set<Node> = new Set();

  /** A plugin's comparison may well give a boolean, so the `overloaded` operators are never native. */
  constructor(
    program: Program,
    private readonly overloaded: ReadonlySet<string>,
  ) {
    this.visit(program);
  }

  private visit(node: Node): void {
    checkInterrupt();
    const condition = conditionIn(node);
    if (condition) this.addCondition(unwrap(condition));
    if (isAndOr(node)) this.addNative(unwrap(node.right));
    for (const child of childrenOf(node)) this.visit(child);
  }

  private addCondition(node: Node): void {
    this.addNative(node);
    if (isAndOr(node)) this.addCondition(unwrap(node.right));
    else if (node.type !== "BinaryExpression" || givesMask(node.operator)) this.tested.add(node);
  }

  private addNative(node: Node): void {
    if (node.type !== "BinaryExpression" || !givesMask(node.operator) || this.overloaded.has(node.operator)) return;
    this.native.add(node);
    if (CONNECTIVES.has(node.operator)) for (const side of [node.left, node.right]) this.addNative(unwrap(side));
  }
}

/** The value of a condition, but false for a mask. Until the first mask is made, that costs the test of one flag. */
export function emitCondition(emitter: Emitter, node: Node, emit: () => Piece): Piece {
  const { masks, helpers } = OPERATOR_NAMES;
  const tested = (value: Piece): Piece => [
    [`${masks} && typeof `, value, ` === "object" ? ${helpers}.condition(`, value, closing(")", startOf(node))],
    [" : ", value],
  ];
  if (node.type === "Identifier" && !emitter.scopes.isDynamic) return ["(", tested(emit()), ")"];
  return emitter.withTemporaries((temporaries) => {
    const value = temporaries.take();
    return [`(${value} = `, emit(), ", ", tested(value), ")"];
  });
}

export const givesMask = (operator: string): boolean => COMPARISONS.has(operator) || CONNECTIVES.has(operator);

function isAndOr(node: Node): node is Node & { type: "LogicalExpression" } {
  return node.type === "LogicalExpression" && node.operator !== "??";
}

function conditionIn(node: Node): Node | null | undefined {
  if (isAndOr(node)) return node.left;
  if (node.type === "UnaryExpression") return node.operator === "!" ? node.argument : undefined;
  if (node.type !== "CallExpression") return "test" in node && node.type !== "SwitchCase" ? node.test : undefined;
  const [callee, first] = [node.callee, node.arguments[0]];
  const method = callee.type === "MemberExpression" && !callee.computed && callee.property;
  const isPredicate = method && "name" in method && TAKES_PREDICATE.test(method.name);
  return isPredicate && first?.type === "ArrowFunctionExpression" && first.body.type !== "BlockStatement"
    ? first.body
    : undefined;
}
