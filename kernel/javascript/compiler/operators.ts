// `a * b + c` becomes, in outline,
//   (result = a * b + c, pending && claim(a, b, c) ? binary("+", binary("*", a, b), c) : result)
// so ordinary values go through the native operators alone. A tree of several arithmetic operators is first offered to
// the library as a whole, by `fuse("..*.+", a, b, c) ?? binary(…)`. bindings/quickjs/guest/operators.ts is the other half.

import type { AssignmentExpression, BinaryExpression, MemberExpression, Node, UnaryExpression } from "@babel/types";
import { FUSED_OPERATORS, LEAF, LONGEST_SHAPE, NEGATION } from "../../../bindings/backend/fusion.ts";
import { OPERATOR_NAMES } from "../../../bindings/quickjs/operators.ts";
import { endOf, startOf, unwrap } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { hasComma, lastOfIndices, objectOf } from "./indices.ts";
import { closing, type Piece } from "./pieces.ts";
import type { Temporaries } from "./temporaries.ts";

const { pending: PENDING, helpers: HELPERS } = OPERATOR_NAMES;

/** In a shape, any operator that is never fused. */
const UNFUSED = "?";

type Operation = BinaryExpression | UnaryExpression;

/** A part of a tree of operators that share one test. */
interface Term {
  /** Evaluates it with the native operators, keeping the operands. */
  native: Piece;
  /** Evaluates it again from the kept operands, with the methods of library values. */
  overloaded: Piece;
  /** The kept operands that could be library values, each with a comma after it. */
  suspects: Piece;
  /** Absent for a single operand. */
  tree?: Tree;
}

/** An operation as `fuse` takes it. */
interface Tree {
  shape: string;
  /** The operands, each with a comma after it. */
  leaves: Piece;
  /** Where the outermost operator stands. */
  anchor: number;
}

/** The left side of a compound assignment. */
interface Target {
  /** Comes before the `=`. */
  place: Piece;
  old: Term;
}

export class OperatorRewriter {
  private readonly purity: Map<Node, boolean> = new Map();

  constructor(private readonly emitter: Emitter) {}

  /** Undefined where the native operator is all that can apply. `finish` is for the value that methods give. */
  rewrite(node: Operation | AssignmentExpression, finish?: (value: Piece) => Piece): Piece | undefined {
    if (!this.isWatched(node)) return undefined;
    return this.emitter.withTemporaries((temporaries) =>
      node.type === "AssignmentExpression"
        ? this.compound(node, temporaries)
        : tested(this.operation(node, temporaries), temporaries, finish),
    );
  }

  private isWatched(node: Node): boolean {
    const { primitives, replacements } = this.emitter;
    if (replacements.has(node)) return false;
    if (node.type === "AssignmentExpression") {
      const mayOverload = primitives.mayOverload(node.operator.slice(0, -1), node.left, node.right);
      return mayOverload && ["Identifier", "MemberExpression"].includes(unwrap(node.left).type);
    }
    return (node.type === "BinaryExpression" || node.type === "UnaryExpression") && !primitives.includes(node);
  }

  private operation(node: Operation, temporaries: Temporaries): Term {
    if (node.type === "BinaryExpression") {
      const left = this.term(node.left, this.isPure(node.right), temporaries);
      const anchor = this.emitter.find(node.operator, endOf(node.left));
      return combined(node.operator, anchor, left, this.term(node.right, true, temporaries));
    }
    const operand = this.term(node.argument, true, temporaries);
    const { native, overloaded, suspects } = operand;
    const anchor = startOf(node);
    return {
      native: ["(", { text: node.operator, anchor }, native, ")"],
      overloaded: [
        `${HELPERS}.${node.operator === "+" ? "plus(" : `unary("${node.operator}", `}`,
        overloaded,
        closing(")", anchor),
      ],
      suspects,
      tree: treeOf(node.operator === "-" ? NEGATION : UNFUSED, [operand], anchor),
    };
  }

  /** `isSafe`: nothing that is evaluated between this operand and the test can change a variable or a value. */
  private term(operand: Node, isSafe: boolean, temporaries: Temporaries): Term {
    const { emitter } = this;
    const node = unwrap(operand);
    if (isSafe && node.type !== "AssignmentExpression" && this.isWatched(node)) {
      return this.operation(node as Operation, temporaries);
    }
    const isSuspect = !emitter.primitives.includes(node);
    if (node.type !== "NumericLiteral" && !(isSafe && this.isRepeatable(node))) {
      // After a comma, a function without a name does not take that of the temporary.
      const isFunction = /(Function|Class)Expression$/.test(node.type);
      return kept(isFunction ? ["(0, ", emitter.emit(node), ")"] : emitter.emit(node), isSuspect, temporaries);
    }
    const text = ["(", emitter.emit(node), ")"];
    return { native: text, overloaded: text, suspects: isSuspect ? [text, ","] : "" };
  }

  private compound(node: AssignmentExpression, temporaries: Temporaries): Piece {
    const target = unwrap(node.left);
    const isSafe = this.isPure(node.right);
    const { place, old } =
      target.type === "MemberExpression"
        ? this.placeOf(target, isSafe, temporaries)
        : { place: this.emitter.emit(target), old: this.term(target, isSafe, temporaries) };
    const anchor = this.emitter.find(node.operator, endOf(node.left));
    const term = combined(node.operator.slice(0, -1), anchor, old, this.term(node.right, true, temporaries));
    return ["(", place, " = ", tested(term, temporaries), ")"];
  }

  /** Evaluates the object and the key once, for a member that is both read and written. */
  private placeOf(member: MemberExpression, isSafe: boolean, temporaries: Temporaries): Target {
    if (member.object.type === "Super" && member.computed) return this.placeOnSuper(member, temporaries);
    const { emitter } = this;
    const setUp: Piece[] = [];
    const keep = (emit: () => Piece): string => {
      const name = temporaries.take();
      setUp.push(`${name} = `, emit(), ", ");
      return name;
    };
    const target = (place: Piece): Target => ({ place: [setUp, place], old: kept(place, true, temporaries) });
    // Before `super()` has run, `this` throws ahead of the key.
    const isFixed = !member.computed && (member.object.type === "Super" || member.object.type === "ThisExpression");
    const isSteady = isSafe && this.isPure(member.property) && emitter.scopes.isNeverReassigned(member.object);
    const lastKey = lastOfIndices(member);
    const object =
      !hasComma(member) && (isFixed || isSteady)
        ? emitter.textOf(member.object)
        : keep(() => objectOf(emitter, member));
    if (!member.computed) return target([`${object}.`, emitter.emit(member.property)]);
    const key = keep(() => emitter.emit(lastKey ?? member.property));
    if (!emitter.primitives.includes(lastKey ?? member.property)) {
      setUp.push(`typeof ${key} === "number" || (${key} = ${HELPERS}.key(${object}, ${key})), `);
    }
    return target([`${object}[${key}`, closing("]", emitter.find("[", endOf(member.object)))]);
  }

  /** `super` cannot be kept, and is looked up ahead of the key. So the read goes inside the key of the write. */
  private placeOnSuper({ object, property }: MemberExpression, temporaries: Temporaries): Target {
    const [key, old] = [temporaries.take(), temporaries.take()];
    const bracket = closing("]", this.emitter.find("[", endOf(object)));
    const read = [`super[${key} = ${HELPERS}.key(true, `, this.emitter.emit(property), ")", bracket];
    return {
      place: [`super[(${old} = `, read, `, ${key})`, bracket],
      old: { native: old, overloaded: old, suspects: `${old},` },
    };
  }

  /** Variables, and arithmetic on primitive ones, are read again rather than kept. */
  private isRepeatable(operand: Node): boolean {
    const node = unwrap(operand);
    if (node.type === "Identifier" || node.type === "NumericLiteral") return !this.emitter.scopes.isDynamic;
    const isPlain = (part: Node): boolean => this.emitter.primitives.includes(part) && this.isRepeatable(part);
    return node.type === "BinaryExpression" && isPlain(node.left) && isPlain(node.right);
  }

  /** It calls and assigns nothing. A getter could, but only library values would then be combined late. */
  private isPure(operand: Node): boolean {
    const isPure = this.purity.get(operand) ?? this.provePure(unwrap(operand));
    this.purity.set(operand, isPure);
    return isPure;
  }

  private provePure(node: Node): boolean {
    if (node.type === "BinaryExpression") return this.isPure(node.left) && this.isPure(node.right);
    if (node.type === "UnaryExpression") return node.operator !== "delete" && this.isPure(node.argument);
    if (node.type === "MemberExpression") return this.isPure(node.object) && this.isPure(node.property);
    return ["Identifier", "PrivateName", "ThisExpression", "NumericLiteral", "StringLiteral"].includes(node.type);
  }
}

/** The operand has given back its own temporaries, so a long sum needs only a few. */
function kept(operand: Piece, isSuspect: boolean, temporaries: Temporaries): Term {
  const name = temporaries.take();
  return { native: [`(${name} = `, operand, ")"], overloaded: name, suspects: isSuspect ? `${name},` : "" };
}

function combined(operator: string, anchor: number, left: Term, right: Term): Term {
  return {
    native: ["(", left.native, { text: ` ${operator} `, anchor }, right.native, ")"],
    overloaded: [`${HELPERS}.binary("${operator}", `, left.overloaded, ", ", right.overloaded, closing(")", anchor)],
    suspects: [left.suspects, right.suspects],
    tree: treeOf(FUSED_OPERATORS.includes(operator) ? operator : UNFUSED, [left, right], anchor),
  };
}

function treeOf(operator: string, operands: Term[], anchor: number): Tree {
  const parts = operands.map(({ tree, overloaded }) => tree ?? { shape: LEAF, leaves: [overloaded, ","] });
  return {
    shape: parts.map(({ shape }) => shape).join("") + operator,
    leaves: parts.map(({ leaves }) => leaves),
    anchor,
  };
}

function withFusion({ overloaded, tree }: Term): Piece {
  if (!tree || tree.shape.length > LONGEST_SHAPE || tree.shape.includes(UNFUSED)) return overloaded;
  if (tree.shape.replaceAll(LEAF, "").length < 2) return overloaded;
  return [`${HELPERS}.fuse("${tree.shape}", `, tree.leaves, closing(")", tree.anchor), " ?? ", overloaded];
}

function tested(term: Term, temporaries: Temporaries, finish = (value: Piece): Piece => value): Piece {
  const { native, suspects } = term;
  const result = temporaries.take();
  const claim = [`${HELPERS}.claim(`, suspects, ")"];
  return [`(${result} = `, native, `, ${PENDING} && `, claim, " ? ", finish(withFusion(term)), ` : ${result})`];
}
