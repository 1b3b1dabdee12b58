import { EstimationError, ShapeError } from "../core/errors.ts";
import { allocate } from "../core/host.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { bestFit } from "./best-fit.ts";
import { Box } from "./bounds.ts";
import { type Column, columnOf, vectorOf } from "./columns.ts";
import { uncertaintyOf } from "./curve-fit.ts";
import { callJacobian, lossOf, type NonlinearFitOptions } from "./fit-options.ts";
import { deviationOf } from "./losses.ts";

/** What `leastSquares` finds. */
export interface LeastSquaresFit {
  /** The parameters with the least sum of squared residuals, or the least loss. */
  parameters: Vector;
  /** The standard deviation of each parameter, judged from the residuals. NaN if there is no residual to spare. */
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
 * as many residuals as parameters, that solves a system of equations. Units do not matter. Parameters that the
 * residuals do not determine are an `EstimationError`, and reaching no minimum is a `ConvergenceError`.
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
  const { parameters, values, spread, steps } = bestFit(task, columnOf(first));
  const misses = vectorOf(values);
  return {
    parameters: Vector.from(parameters),
    ...uncertaintyOf(spread, deviationOf(misses, start.length, loss)),
    residuals: misses,
    iterations: steps,
  };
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
