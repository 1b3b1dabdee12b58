import type { Node } from "@babel/types";
import { unwrap } from "./ast.ts";
import { COMPARISONS, CONNECTIVES } from "./conditions.ts";
import type { Binding, Scopes } from "./scopes.ts";

/** A chain of assignments can take a round for each link. Past this many, no local is taken for a primitive. */
const MOST_ROUNDS = 24;

/**
 * Proves that expressions cannot be library values, so that their operators are left alone. Type annotations are not
 * trusted. Every local is assumed primitive at first; those given some other value are struck off until none is.
 */
export class Primitives {
  private readonly locals: Set<Binding>;
  private readonly known: Map<Node, boolean> = new Map();

  constructor(
    private readonly scopes: Scopes,
    private readonly overloaded: ReadonlySet<string>,
    private readonly native: ReadonlySet<Node>,
  ) {
    this.locals = new Set(scopes.isDynamic ? [] : scopes.bindings);
    for (let size = -1, round = 0; size !== this.locals.size; round++) {
      if (round === MOST_ROUNDS) this.locals.clear();
      size = this.locals.size;
      this.known.clear();
      for (const local of this.locals) {
        if (!local.values.every((value) => value && this.includes(value))) this.locals.delete(local);
      }
    }
  }

  includes(node: Node): boolean {
    const isPrimitive = this.known.get(node) ?? this.prove(unwrap(node));
    this.known.set(node, isPrimitive);
    return isPrimitive;
  }

  /** Whether a library value's method may be behind a binary operator. */
  mayOverload(operator: string, left: Node, right: Node): boolean {
    if (this.overloaded.has(operator) || COMPARISONS.has(operator))
      return !this.includes(left) || !this.includes(right);
    return CONNECTIVES.has(operator) && !this.includes(left) && !this.includes(right);
  }

  private prove(node: Node): boolean {
    switch (node.type) {
      case "NumericLiteral":
      case "StringLiteral":
      case "BooleanLiteral":
      case "BigIntLiteral":
      case "NullLiteral":
      case "TemplateLiteral":
      case "UpdateExpression":
        return true;
      case "Identifier":
        return this.locals.has(this.scopes.localFor(node) as Binding);
      case "UnaryExpression":
        return !["-", "+", "~"].includes(node.operator) || this.includes(node.argument);
      case "BinaryExpression":
        return this.native.has(node) || !this.mayOverload(node.operator, node.left, node.right);
      case "AssignmentExpression":
        if (node.operator === "=") return this.includes(node.right);
        if (/^(&&|\|\||\?\?)=$/.test(node.operator)) return this.includes(node.left) && this.includes(node.right);
        return !this.mayOverload(node.operator.slice(0, -1), node.left, node.right);
      case "LogicalExpression":
        return this.includes(node.left) && this.includes(node.right);
      case "ConditionalExpression":
        return this.includes(node.consequent) && this.includes(node.alternate);
      default:
        return false;
    }
  }
}
