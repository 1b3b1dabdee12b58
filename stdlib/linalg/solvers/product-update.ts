import type { Grid } from "../../core/grid.ts";
import { transposeOf } from "../../core/grid.ts";
import { type BinaryLoop, combineInto } from "../arrays/elementwise.ts";
import { checkProduct, mismatch, shapeOf } from "../arrays/shapes.ts";
import { product } from "../dense/product.ts";
import type { ProductOptions } from "./options.ts";

/** target = α op(A) B + β target. With `isVector`, the target and B are rows that stand for columns. */
export function addProductInto(target: Grid, a: Grid, b: Grid, isVector: boolean, options: ProductOptions): void {
  const { alpha = 1, beta = 1 } = options;
  const left = options.transposeA ? transposeOf(a) : a;
  checkProduct(shapeOf(left), shapeOf(b, isVector));
  const shape = isVector ? { rows: 1, cols: left.rows } : { rows: left.rows, cols: b.cols };
  if (shape.rows !== target.rows || shape.cols !== target.cols) {
    throw mismatch(
      "add",
      shapeOf(target, isVector),
      shapeOf(shape, isVector),
      "the product must have the target's shape",
    );
  }
  const blend: BinaryLoop = (x, y, count) => {
    for (let i = 0; i < count; i++) x[i] = beta === 0 ? alpha * y[i] : alpha * y[i] + beta * x[i];
  };
  // The product is complete before the target changes, so an operand may be a view of the target.
  combineInto(target, target, isVector ? product(b, transposeOf(left)) : product(left, b), blend);
}
