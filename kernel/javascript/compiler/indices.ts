// In JavaScript `A[i, j]` means `A[j]`, which on a matrix is a wrong answer without an error. It becomes
// `leadingIndex(A, i)[j]`, where the helper applies `i` to a library value and gives any other value back.
// A key would turn into text, so one that may be a list or a mask becomes `typeof k === "object" ? index(A, k) : k`.
import type { MemberExpression, Node } from "@babel/types";
import { OPERATOR_NAMES } from "../../../bindings/quickjs/operators.ts";
import { endOf, startOf, unwrap } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { closing, type Piece } from "./pieces.ts";

/** The `j` of `A[i, j]`. Undefined for any other member. */
export function lastOfIndices(member: MemberExpression): Node | undefined {
  return indicesOf(member).at(-1);
}

/** True for `A[i, j]` and for `A[(i, j)]`. */
export function hasComma({ property }: MemberExpression): boolean {
  return unwrap(property).type === "SequenceExpression";
}

/** The member's object, with all but the last of a list of indices applied. */
export function objectOf(emitter: Emitter, member: MemberExpression): Piece {
  let object = emitter.emit(member.object);
  const { property } = member;
  if (hasComma(member) && !lastOfIndices(member) && member.object.type !== "Super") {
    return [`${OPERATOR_NAMES.helpers}.beforeParentheses(`, object, closing(")", startOf(property))];
  }
  for (const index of indicesOf(member).slice(0, -1)) {
    object = [
      `${OPERATOR_NAMES.helpers}.leadingIndex(`,
      object,
      ", ",
      emitter.emit(index),
      /^(Assignment|Update)Expression$/.test(index.type) ? ", true" : "",
      closing(")", startOf(index)),
    ];
  }
  return object;
}

/** Undefined where the brackets can stay as they are. With `takesLists` off, a list in them is an error. */
export function emitIndexing(emitter: Emitter, member: MemberExpression, takesLists: boolean): Piece | undefined {
  const key = lastOfIndices(member) ?? member.property;
  if (member.object.type === "Super") return undefined;
  const bracket = emitter.find("[", endOf(member.object));
  const indexed = (object: Piece, index: Piece): Piece => ["(", object, ")[", index, closing("]", bracket)];
  if (takesLists && !emitter.primitives.includes(key)) {
    if (!hasComma(member) && isRepeatable(emitter, member.object)) {
      const object = emitter.emit(member.object);
      return indexed(object, emitKey(emitter, object, key));
    }
    // Without a frame the whole would go in a function, whose result cannot be assigned to.
    if (emitter.hasFrame) {
      return emitter.withTemporaries((temporaries) => {
        const object = temporaries.take();
        return indexed([`${object} = `, objectOf(emitter, member)], emitKey(emitter, object, key));
      });
    }
  }
  return hasComma(member) ? indexed(objectOf(emitter, member), emitter.emit(key)) : undefined;
}

function emitKey(emitter: Emitter, object: Piece, key: Node): Piece {
  const asIndex = (value: Piece): Piece => [`${OPERATOR_NAMES.helpers}.index(`, object, ", ", value, ")"];
  const node = unwrap(key);
  // An operator gives an object only through a method, and has a test for that already.
  const isOperation = node.type === "BinaryExpression" || node.type === "UnaryExpression";
  const operation = isOperation && emitter.operators.rewrite(node, asIndex);
  if (operation) return operation;
  const tested = (first: Piece, value: Piece): Piece => [
    ["typeof ", first, ' === "object" ? ', asIndex(value)],
    [" : ", value],
  ];
  const value = (): Piece => emitter.emit(key);
  if (node.type === "Identifier" && emitter.scopes.localFor(node) && isRepeatable(emitter, node)) {
    return tested(value(), value());
  }
  return emitter.withTemporaries((temporaries) => {
    const name = temporaries.take();
    return tested([`(${name} = `, value(), ")"], name);
  });
}

function isRepeatable(emitter: Emitter, node: Node): boolean {
  return !emitter.scopes.isDynamic && /^(Identifier|ThisExpression)$/.test(unwrap(node).type);
}

function indicesOf({ object, property }: MemberExpression): Node[] {
  const isList = property.type === "SequenceExpression" && !property.extra?.parenthesized && object.type !== "Super";
  return isList ? property.expressions : [];
}
