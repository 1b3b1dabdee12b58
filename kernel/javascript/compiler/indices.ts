// In JavaScript `A[i, j]` means `A[j]`, which on a matrix is a wrong answer without an error. It becomes
// `leadingIndex(A, i)[j]`, where the helper applies `i` to a library value and gives any other value back.
import type { MemberExpression, Node } from "@babel/types";
import { OPERATOR_NAMES } from "../../../bindings/quickjs/operators.ts";
import { startOf } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { closing, type Piece } from "./pieces.ts";

/** The `j` of `A[i, j]`. Undefined for any other member. */
export function lastOfIndices(member: MemberExpression): Node | undefined {
  return indicesOf(member).at(-1);
}

/** The member's object, with all but the last of a list of indices applied. */
export function objectOf(emitter: Emitter, member: MemberExpression): Piece {
  let object = emitter.emit(member.object);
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

function indicesOf({ object, property }: MemberExpression): Node[] {
  const isList = property.type === "SequenceExpression" && !property.extra?.parenthesized && object.type !== "Super";
  return isList ? property.expressions : [];
}
