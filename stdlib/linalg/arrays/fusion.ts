// A script's `a * 2 + b / 3` arrives as one tree. Only what can neither fail nor warn is fused; for the rest the script
// calls the methods one by one, so that errors and warnings name their own operator.
import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { allocateUncleared, type Grid } from "../../core/grid.ts";
import { type BinaryLoop, combinedResult } from "./elementwise.ts";
import { type Expression, evaluateInto, isDirect } from "./expression.ts";
import * as loops from "./loops.ts";

/** A binding back end looks for a method under this key, which computes an `OperatorTree` or gives nothing. */
export const FUSE: unique symbol = Symbol.for("glue.fuse");

/** An array, or an operator with its operands, of which at most one is a number. */
export type OperatorTree = object | [operator: string, left: OperatorTree | number, right?: OperatorTree | number];

/** For an array on the left, and for a number on the left. */
const LOOPS: Partial<Record<string, [direct: BinaryLoop, reflected: BinaryLoop]>> = {
  "+": [loops.add, loops.add],
  "-": [loops.subtract, loops.subtractFrom],
  "*": [loops.multiply, loops.multiply],
  "/": [loops.divide, loops.divideInto],
};

/** The tree's value, if its arrays are all floats like `model`. `storageOf` gives nothing for a leaf of another kind. */
export function fused(
  tree: OperatorTree,
  model: Grid,
  storageOf: (leaf: object) => Grid | undefined,
): Grid | undefined {
  if (ELEMENT_TRAITS[model.type].isInteger) return undefined;
  const expression = expressionOf(tree, (leaf) => {
    const grid = storageOf(leaf);
    return grid?.type === model.type && grid.rows === model.rows && grid.cols === model.cols ? grid : undefined;
  });
  if (!expression) return undefined;
  if (!isDirect(model, expression)) return stepByStep(expression);
  return evaluateInto(allocateUncleared(model.type, model.rows, model.cols), expression);
}

function expressionOf(tree: OperatorTree, storageOf: (leaf: object) => Grid | undefined): Expression | undefined {
  if (!Array.isArray(tree)) return storageOf(tree);
  const [operator, first, second] = tree[0] === "unary -" ? ["*", tree[1], -1] : tree;
  const isReflected = typeof first === "number";
  const [array, other] = isReflected ? [second, first] : [first, second];
  // Between two arrays, `*` is a matrix or dot product.
  if (operator === "*" && typeof other !== "number") return undefined;
  const loop = LOOPS[operator]?.[isReflected ? 1 : 0];
  const left = expressionOf(array, storageOf);
  const right = typeof other === "number" ? other : expressionOf(other, storageOf);
  return loop && left && right !== undefined ? { loop, left, right } : undefined;
}

/** For short arrays and strided views, which still save the script's calls. */
function stepByStep(expression: Expression): Grid {
  if (!("loop" in expression)) return expression;
  const left = stepByStep(expression.left);
  const right = typeof expression.right === "number" ? expression.right : stepByStep(expression.right);
  return combinedResult(left, right, expression.loop, left.type);
}
