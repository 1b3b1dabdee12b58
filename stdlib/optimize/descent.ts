// Least squares for a model of which nothing is known but what it gives, from one start.

import { ConvergenceError, EstimationError } from "../core/errors.ts";
import { Matrix } from "../linalg/matrix.ts";
import { Vector } from "../linalg/vector.ts";
import type { Box } from "./bounds.ts";
import { columnLengths, spreadOf } from "./curve-fit.ts";
import { type Linearisation, levenbergMarquardt, type Schedule, type Trial } from "./levenberg-marquardt.ts";
import type { Loss } from "./losses.ts";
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

export interface Task {
  readonly predict: Predict;
  readonly targets: Vector;
  readonly box?: Box;
  readonly loss?: Loss;
  /** Guides the steps. The ending is still judged by differences, so a wrong one gives no wrong result. */
  readonly jacobian?: (parameters: readonly number[]) => Matrix;
}

/** Where a descent has ended. At a minimum that the points determine it has a `spread`, and elsewhere a `fault`. */
export type Ending = Trial & ({ steps: number; spread: Matrix; fault?: undefined } | { fault: Error });

type Point = Trial & Prediction;

interface System {
  readonly jacobian: Matrix;
  readonly residuals: Vector;
  readonly free: number[];
}

const SCHEDULE: Schedule = { firstDamping: 1e-3, leastDamping: 1e-26, leastGain: Number.EPSILON, mostSteps: 1000 };
/** Smooth columns count as dependent within ten times their error, but within no less and no more than this. */
const RANK_TOLERANCE = { least: 1e-12, most: 1e-9 };
/** The share of the residuals that a further step may still promise to remove at a minimum. */
const LEAST_PULL = 1e-5;

export function descendFrom(start: readonly number[], task: Task): Ending {
  const { predict, targets, box, loss } = task;
  let slopes: Slope[] | undefined;
  const trialAt = (wanted: readonly number[]): Point => {
    const parameters = box?.clamp(wanted) ?? wanted;
    const values = predict(parameters);
    return { parameters, values, distance: loss?.soften(targets.sub(values)).norm() ?? targets.distance(values) };
  };
  const linearise = (point: Point): Linearisation => {
    const given = task.jacobian?.(point.parameters);
    if (given?.isFinite() === false) {
      throw new RangeError(`jacobian gives NaN or Infinity at ${Vector.from(point.parameters)}`);
    }
    if (given) return withinBounds(systemAt(point, given, task), point, box);
    slopes = slopesAt(predict, point, slopes);
    return withinBounds(systemAt(point, jacobianOf(slopes), task), point, box);
  };
  const { best, hasSettled, steps } = levenbergMarquardt({ trialAt, linearise }, start, SCHEDULE);
  if (!hasSettled) return unconverged(best, `it was still moving after ${SCHEDULE.mostSteps} steps`);
  return judge(best, slopesAt(predict, best, slopes), task, steps);
}

/** The linear problem that a step solves: with the loss applied, in the parameters that no bound holds. */
function systemAt({ parameters, values }: Point, slopes: Matrix, { targets, box, loss }: Task): System {
  const misses = targets.sub(values);
  const residuals = loss?.soften(misses) ?? misses;
  const jacobian = loss ? slopes.scaleRows(loss.slopes(misses)) : slopes;
  const places = [...parameters.keys()];
  if (!box || !places.some((k) => box.blocks(parameters, k, 1) || box.blocks(parameters, k, -1))) {
    return { jacobian, residuals, free: places };
  }
  const downhill = residuals.div(residuals.norm() || 1).mul(jacobian);
  return { jacobian, residuals, free: places.filter((k) => !box.blocks(parameters, k, downhill.get(k))) };
}

/** Steps in the free parameters alone. One that the step would take over the bound it is on is held too. */
function withinBounds({ jacobian, residuals, free }: System, point: Point, box?: Box): Linearisation {
  const { parameters } = point;
  const isWhole = free.length === parameters.length;
  const inner = free.length > 0 ? byQr(isWhole ? jacobian : jacobian.pickCols(free), residuals) : undefined;
  return {
    weights: inner && isWhole ? inner.weights : columnLengths(jacobian).toArray(),
    step: (weights, damping) => {
      const change = parameters.map(() => 0);
      if (!inner) return { change, gain: 0 };
      const freeWeights = free.map((k) => weights[k]);
      const step = inner.step(freeWeights, damping);
      for (const [i, k] of free.entries()) change[k] = step.change[i];
      const left = free.filter((k) => !box?.blocks(parameters, k, change[k]));
      if (left.length === free.length) return { change, gain: step.gain };
      return withinBounds({ jacobian, residuals, free: left }, point, box).step(weights, damping);
    },
  };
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
function judge(point: Point, slopes: Slope[], task: Task, steps: number): Ending {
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
  const { jacobian: softened, residuals, free } = systemAt(point, jacobian, task);
  const pull = free.length > 0 ? residuals.mul(softened.pickCols(free).qr().Q).norm() : 0;
  // Slopes are rough at a kink, where a minimum may well lie. Even so, it must be within a standard error.
  const oneError = distance / Math.sqrt(Math.max(1, residuals.length - parameters.length));
  const bySlopes = Math.min(oneError, (LEAST_PULL + 2 * Math.sqrt(error)) * distance);
  const noise = 16 * noiseOf(point, slopes);
  const byRounding = Math.sqrt(noise) * Math.sqrt(noise + distance);
  if (pull <= bySlopes + byRounding) return { parameters, distance, spread, steps };
  const given = task.jacobian?.(parameters);
  const wrong = slopes.findIndex(
    ({ column }, k) => given && given.col(k).distance(column) > MOST_NOISE * column.norm(),
  );
  if (wrong >= 0) return unconverged(point, `column ${wrong} of jacobian is not the function's derivative`);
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
