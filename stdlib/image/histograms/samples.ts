import type { Grid } from "../../linalg/grid.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, isVectorLike, lineOf } from "../../linalg/operands.ts";
import type { VectorLike } from "../../linalg/vector.ts";

/** The values that a histogram is given, however they come. */
export function samplesOf(values: number | VectorLike | MatrixLike): Grid {
  if (typeof values === "number") return lineOf([values]);
  return isVectorLike(values) ? lineOf(values) : gridOf(values);
}
