import { checkInteger } from "../../core/checks.ts";
import type { Grid } from "../../core/grid.ts";
import { identityGrid } from "../arrays/build.ts";
import { copyOf } from "../arrays/copy.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { product } from "../dense/product.ts";
import { inverse } from "./square.ts";

/** By repeated squaring. */
export function matrixPower(a: Grid, exponent: number): Grid {
  checkSquare("A matrix power", a, "; powElements raises each element");
  checkInteger("The exponent of a matrix (powElements takes any)", exponent, -Infinity);
  let square = exponent < 0 ? inverse(a) : copyOf(a, "f64");
  let result: Grid | undefined;
  for (let rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = result ? product(result, square) : square;
    if (rest > 1) square = product(square, square);
  }
  return result ?? identityGrid(a.rows);
}
