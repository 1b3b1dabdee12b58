// A mask is an object, which JavaScript takes for true. So a comparison that is itself a condition stays native: it is
// as quick as ever, and false with a warning on library values. Any other condition is tested for being a mask.
import type { AssignmentExpression, CallExpression, MemberExpression, Node, Program } from "@babel/types";
import { OPERATOR_NAMES } from "../../../bindings/quickjs/operators.ts";
import { checkInterrupt } from "../../../stdlib/core/host.ts";
import { childrenOf, startOf, unwrap } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { closing, type Piece } from "./pieces.ts";

export const COMPARISONS: ReadonlySet<string> = new Set(["<", "<=", ">", ">="]);
/** They combine two masks, so beside a primitive they need no watching. */
export const CONNECTIVES: ReadonlySet<string> = new Set(["&", "|", "^"]);

/** The methods of arrays whose callback gives a condition. */
const TAKES_PREDICATE = /\.(filter|some|every|find(Last)?(Index)?)$/;
const TAKES_CONDITION: ReadonlySet<string> = new Set(["Boolean", "console.assert"]);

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
    if (isAndOr(node) || isAndOrAssignment(node)) this.addNative(unwrap(node.right));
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

/** `k ||= x` and `k &&= x` on a variable, which first gives up a mask for false. */
export function emitAndOrAssignment(emitter: Emitter, node: Node, emit: () => Piece): Piece | undefined {
  if (!isAndOrAssignment(node) || node.left.type !== "Identifier" || emitter.scopes.isDynamic) return undefined;
  const { masks, helpers } = OPERATOR_NAMES;
  const name = emitter.emit(node.left);
  const isMask = [`${masks} && typeof `, name, ` === "object" && ${helpers}.condition(`, name];
  return ["(", isMask, closing(")", startOf(node)), " === false && (", name, " = false), ", emit(), ")"];
}

/** A call such as `list.filter(f)`, where what `f` gives cannot be tested in its source. */
export function emitPredicateCall(emitter: Emitter, node: CallExpression, emit: () => Piece): Piece | undefined {
  const predicate = predicateIn(node);
  if (!predicate || bodyOf(predicate) || predicate.type === "SpreadElement") return undefined;
  const list = (node.callee as MemberExpression).object;
  if (list.type === "Super") return undefined;
  return emitter.withTemporaries((temporaries) => {
    const kept = temporaries.take();
    const pieces: [Node, Piece][] = [
      [list, [`(${kept} = (0, `, emitter.emit(list), "))"]],
      [predicate, [`${OPERATOR_NAMES.helpers}.predicate(${kept}, `, emitter.emit(predicate), ")"]],
    ];
    return emitter.replacing(new Map(pieces.map(([part, piece]) => [part, () => piece])), emit);
  });
}

export const givesMask = (operator: string): boolean => COMPARISONS.has(operator) || CONNECTIVES.has(operator);

function isAndOr(node: Node): node is Node & { type: "LogicalExpression" } {
  return node.type === "LogicalExpression" && node.operator !== "??";
}

function isAndOrAssignment(node: Node): node is AssignmentExpression {
  return node.type === "AssignmentExpression" && (node.operator === "&&=" || node.operator === "||=");
}

function conditionIn(node: Node): Node | null | undefined {
  if (isAndOr(node)) return node.left;
  if (node.type === "UnaryExpression") return node.operator === "!" ? node.argument : undefined;
  if (node.type !== "CallExpression" && node.type !== "NewExpression")
    return "test" in node && node.type !== "SwitchCase" ? node.test : undefined;
  const [first] = node.arguments;
  if (TAKES_CONDITION.has(pathOf(node.callee))) return first?.type === "SpreadElement" ? undefined : first;
  return bodyOf(predicateIn(node));
}

function predicateIn({ callee, arguments: [first] }: Pick<CallExpression, "callee" | "arguments">): Node | undefined {
  return callee.type === "MemberExpression" && TAKES_PREDICATE.test(pathOf(callee)) ? first : undefined;
}

function bodyOf(node: Node | undefined): Node | undefined {
  return node?.type === "ArrowFunctionExpression" && node.body.type !== "BlockStatement" ? node.body : undefined;
}

/** `Boolean` or `console.assert`; `.filter` after anything but a name. */
function pathOf(node: Node): string {
  if (node.type === "Identifier") return node.name;
  if (node.type !== "MemberExpression" || node.computed) return "";
  return `${node.object.type === "Identifier" ? node.object.name : ""}.${pathOf(node.property)}`;
}
