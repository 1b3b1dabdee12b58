import { EstimationError, ShapeError } from "../core/errors.ts";
import { advise, allocate } from "../core/host.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { bestFit } from "./best-fit.ts";
import { Box } from "./bounds.ts";
import { type Column, columnOf, vectorOf } from "./columns.ts";
import { uncertaintyOf } from "./curve-fit.ts";
import { callJacobian, lossOf, type NonlinearFitOptions } from "./fit-options.ts";
import { deviationOf } from "./losses.ts";
import { singularMinimum } from "./singular-minimum.ts";

const UNDETERMINED =
  "leastSquares found a minimum that may be one of many: the parameters with an infinite standard error are redundant " +
  "or have no slope there. If that is not meant, try another start, or a model with fewer.";

/** What `leastSquares` finds. */
export interface LeastSquaresFit {
  /** The parameters with the least sum of squared residuals, or the least loss. */
  parameters: Vector;
  /** The standard deviation of each parameter: Infinity if it is undetermined, else NaN if no residual is to spare. */
  standardErrors: Vector;
  /** The covariance of the parameters. */
  covariance: Matrix;
  /** What the function gives for `parameters`. */
  residuals: Vector;
  /** The number of steps of the descent that found them. */
  iterations: number;
}

/**
 * Finds the parameters near `start` for which the residuals have the least sum of squares (Levenberg–Marquardt). With
 * as many residuals as parameters, that solves a system of equations. Units do not matter. Redundant parameters get
 * an infinite standard error, and a warning. Reaching no minimum is a `ConvergenceError` or an `EstimationError`.
 * @example
 * const beacons = [vec(0, 0), vec(10, 0), vec(0, 10)], ranges = [5.1, 8.0, 6.7]
 * leastSquares((place) => beacons.map((beacon, i) => beacon.distance(place) - ranges[i]), [1, 1]).parameters
 */
export function leastSquares(
  residuals: (parameters: Vector) => VectorLike,
  start: VectorLike,
  options: NonlinearFitOptions = {},
): LeastSquaresFit {
  const box = new Box(start, options);
  const loss = lossOf(options);
  const first = Vector.from(residuals(Vector.from(box.start)));
  checkFirst(first, start.length);
  const count = first.length;
  const predict = (parameters: readonly number[]): Column => {
    const values = residuals(Vector.from(parameters));
    if (values.length === count) return columnOf(Vector.from(values));
    throw new ShapeError(`The function gave ${count} residuals at the start, and then ${values.length}`);
  };
  const given = options.jacobian;
  const jacobian = given && ((parameters: readonly number[]): Matrix => callJacobian(given, parameters, count));
  const task = { predict, targets: allocate(Float64Array, count), box, loss, jacobian };
  const { parameters, values, spread, steps, undetermined = [] } = bestFit(task, columnOf(first), singularMinimum);
  const misses = vectorOf(values);
  const { standardErrors, covariance } = uncertaintyOf(spread, deviationOf(misses, spread.cols, loss));
  for (const k of undetermined) {
    standardErrors.set(k, Infinity);
    covariance.row(k).fill(NaN);
    covariance.col(k).fill(NaN).set(k, Infinity);
  }
  if (undetermined.length > 0) advise(UNDETERMINED);
  return { parameters: Vector.from(parameters), standardErrors, covariance, residuals: misses, iterations: steps };
}

function checkFirst(residuals: Vector, parameterCount: number): void {
  if (residuals.length < parameterCount) {
    const need = `Fitting ${parameterCount} parameters needs at least as many residuals`;
    throw new EstimationError(`${need}, not ${residuals.length}`);
  }
  if (residuals.isFinite()) return;
  const place = residuals.abs().argmax();
  throw new RangeError(`Residual ${place} is ${residuals.get(place)} for the parameters in start`);
}
