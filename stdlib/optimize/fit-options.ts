import { ShapeError } from "../core/errors.ts";
import { shapeText } from "../core/grid.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { Vector } from "../linalg/vector.ts";
import type { Bounds } from "./bounds.ts";
import { Loss } from "./losses.ts";

/** Options for `leastSquares` and `fitCurve`. */
export interface NonlinearFitOptions extends Bounds {
  /** Residuals beyond `lossScale` cost in proportion (`"huber"`) or by their logarithm (`"cauchy"`), not as squares. */
  loss?: "huber" | "cauchy";
  /** The size of residual from which a point counts as an outlier, about twice the noise; 1 by default. */
  lossScale?: number;
  /** The derivatives of the function, with a row for each of its values and a column for each parameter. */
  jacobian?: (parameters: Vector) => MatrixLike;
}

export function lossOf({ loss, lossScale }: NonlinearFitOptions): Loss | undefined {
  if (loss !== undefined) return new Loss(loss, lossScale);
  if (lossScale !== undefined) throw new TypeError('lossScale needs a loss: pass loss: "huber" or "cauchy" too');
  return undefined;
}

export function callJacobian(
  jacobian: (parameters: Vector) => MatrixLike,
  parameters: readonly number[],
  rows: number,
): Matrix {
  const matrix = Matrix.from(jacobian(Vector.from(parameters)));
  if (matrix.rows === rows && matrix.cols === parameters.length) return matrix;
  throw new ShapeError(`jacobian must give a ${rows}×${parameters.length} matrix, not ${shapeText(matrix)}`);
}
