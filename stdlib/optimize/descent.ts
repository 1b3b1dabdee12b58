// Least squares for a model of which only values can be had, from one start.

import { ConvergenceError, EstimationError } from "../core/errors.ts";
import { Matrix } from "../linalg/matrix.ts";
import { Vector } from "../linalg/vector.ts";
import { columnLengths, spreadOf } from "./curve-fit.ts";
import { type Linearisation, levenbergMarquardt, type Schedule, type Trial } from "./levenberg-marquardt.ts";
import {
  errorOf,
  isRough,
  MOST_NOISE,
  noiseOf,
  type Predict,
  type Prediction,
  type Slope,
  slopesAt,
} from "./slopes.ts";

/** Where a descent has ended. At a minimum that the points determine it has a `spread`, and elsewhere a `fault`. */
export type Ending = Trial & ({ spread: Matrix; fault?: undefined } | { fault: Error });

type Point = Trial & Prediction;

const SCHEDULE: Schedule = { firstDamping: 1e-3, leastDamping: 1e-26, leastGain: Number.EPSILON, mostSteps: 1000 };
/** Smooth columns count as dependent within ten times their error, but within no less and no more than this. */
const RANK_TOLERANCE = { least: 1e-12, most: 1e-9 };
/** The share of the residuals that a further step may still promise to remove at a minimum. */
const LEAST_PULL = 1e-5;

export function descendFrom(start: readonly number[], predict: Predict, targets: Vector): Ending {
  let slopes: Slope[] | undefined;
  const trialAt = (parameters: readonly number[]): Point => {
    const values = predict(parameters);
    return { parameters, values, distance: targets.distance(values) };
  };
  const linearise = (point: Point): Linearisation => {
    slopes = slopesAt(predict, point, slopes);
    return byQr(jacobianOf(slopes), targets.sub(point.values));
  };
  const { best, hasSettled } = levenbergMarquardt({ trialAt, linearise }, start, SCHEDULE);
  if (!hasSettled) return unconverged(best, `it was still moving after ${SCHEDULE.mostSteps} steps`);
  return judge(best, slopesAt(predict, best, slopes), targets.sub(best.values));
}

function jacobianOf(slopes: Slope[]): Matrix {
  return Matrix.hstack(slopes.map(({ column }) => column));
}

/** Each parameter is measured in its weight, and the residuals in their length, so no unit is left. */
function byQr(jacobian: Matrix, residuals: Vector): Linearisation {
  const lengths = columnLengths(jacobian);
  const units = lengths.map((length) => length || 1);
  const { Q, R } = jacobian.div(units).qr();
  const distance = residuals.norm();
  const target = residuals.div(distance).mul(Q).concat(Vector.zeros(R.cols));
  return {
    weights: lengths.toArray(),
    step: (weights, damping) => {
      const sizes = Vector.from(weights).map((weight) => weight || 1);
      const scaled = R.div(sizes.div(units).minElements(Number.MAX_VALUE));
      const penalties = Matrix.identity(R.cols).mul(Math.sqrt(damping));
      const step = Matrix.vstack([scaled, penalties]).lstsq(target, { refine: false }).x;
      const gain = scaled.mul(step).norm() ** 2 + 2 * damping * step.norm() ** 2;
      return { change: step.mul(distance).div(sizes).toArray(), gain };
    },
  };
}

/** That no step leads downhill does not make a minimum: the residuals must also be at right angles to the slopes. */
function judge(point: Point, slopes: Slope[], residuals: Vector): Ending {
  const { parameters, distance } = point;
  const jacobian = jacobianOf(slopes);
  const error = Math.max(...slopes.map(errorOf));
  const tolerance = Math.max(...slopes.map(rankToleranceOf));
  const spread = slopes.every(({ roundOff }) => roundOff < 0.1) ? spreadOf(jacobian, tolerance) : undefined;
  if (!spread) {
    const cause = "one has no effect there, or two have the same. Try another start, or a model with fewer";
    const fault = new EstimationError(
      `The points do not determine the parameters near ${Vector.from(parameters)}: ${cause}`,
    );
    return { parameters, distance, fault };
  }
  const pull = residuals.mul(jacobian.qr().Q).norm();
  // Slopes are rough at a kink, where a minimum may well lie. Even so, it must be within a standard error.
  const oneError = distance / Math.sqrt(Math.max(1, residuals.length - parameters.length));
  const bySlopes = Math.min(oneError, (LEAST_PULL + 2 * Math.sqrt(error)) * distance);
  const noise = 16 * noiseOf(point, slopes);
  const byRounding = Math.sqrt(noise) * Math.sqrt(noise + distance);
  if (pull <= bySlopes + byRounding) return { parameters, distance, spread };
  return unconverged(point, "it came to a halt short of a minimum");
}

function rankToleranceOf(slope: Slope): number {
  if (isRough(slope)) return Math.min(MOST_NOISE, Math.sqrt(slope.truncation));
  return Math.min(RANK_TOLERANCE.most, Math.max(RANK_TOLERANCE.least, 10 * errorOf(slope)));
}

function unconverged({ parameters, distance }: Trial, cause: string): Ending {
  const message = `The fit did not converge: ${cause}, at ${Vector.from(parameters)}. Try another start`;
  return { parameters, distance, fault: new ConvergenceError(message) };
}
