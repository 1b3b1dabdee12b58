// Least squares for a model of which nothing is known but what it gives, from one start.

import { ConvergenceError, EstimationError } from "../core/errors.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { Vector } from "../linalg/vector.ts";
import type { Box } from "./bounds.ts";
import { type Column, columnOf, combination, dot, lengthOf } from "./columns.ts";
import { spreadOf } from "./curve-fit.ts";
import { byQr } from "./damped-steps.ts";
import {
  type Linearisation,
  levenbergMarquardt,
  type Problem,
  type Schedule,
  type Trial,
} from "./levenberg-marquardt.ts";
import type { Loss } from "./losses.ts";
import {
  errorOf,
  isRough,
  MOST_NOISE,
  noiseOf,
  type Predict,
  type Prediction,
  roughnessOf,
  type Slope,
  slopesAt,
  steeringSlopesAt,
} from "./slopes.ts";

export interface Task {
  readonly predict: Predict;
  readonly targets: Column;
  readonly box?: Box;
  readonly loss?: Loss;
  /** Guides the steps. The ending is still judged by differences, so a wrong one gives no wrong result. */
  readonly jacobian?: (parameters: readonly number[]) => Matrix;
  /** With it, steps keep out of the directions in which the slopes, scaled to one length, are this weak. */
  readonly leastSingularValue?: number;
}

/** Where a descent has ended. At a minimum that the points determine it has a `spread`, and elsewhere a `fault`. */
export type Ending = Trial & ({ values: Column; steps: number; spread: Matrix; fault?: undefined } | { fault: Error });

export type Point = Trial & Prediction;

interface System {
  readonly jacobian: Column[];
  readonly residuals: Column;
  readonly free: number[];
  readonly leastSingularValue?: number;
}

export const SCHEDULE: Schedule = {
  firstDamping: 1e-3,
  leastDamping: 1e-26,
  leastGain: Number.EPSILON,
  mostSteps: 1000,
};
/** Cheap slopes lead almost to the minimum, and good ones take over from there. */
const APPROACH: Schedule = { ...SCHEDULE, mostSteps: SCHEDULE.mostSteps / 2 };
const FINISH: Schedule = { ...SCHEDULE, firstDamping: SCHEDULE.leastDamping };
/** The largest share of the sum of squares that is taken for rounding. */
const HIDDEN_GAIN = 1e-8;
/** A parameter is nudged so far as to move the values by this share of the residuals. */
export const NUDGE = 0.01;
/** Slopes still hold after a move by this share of their steps. */
const SLIGHT_MOVE = 0.01;
/** Smooth columns count as dependent within ten times their error, but within no less and no more than this. */
const RANK_TOLERANCE = { least: 1e-12, most: 1e-9 };
/** The share of the residuals that a further step may still promise to remove at a minimum. */
const LEAST_PULL = 1e-5;

export function descendFrom(start: readonly number[], task: Task, restarts: number = start.length): Ending {
  const { predict, jacobian } = task;
  const differences = new Differences(predict);
  const approach = problemOf(task, (point) =>
    jacobian ? givenColumns(jacobian, point) : columnsOf(differences.steeringAt(point)),
  );
  let { best, hasSettled, steps } = levenbergMarquardt(approach, start, jacobian ? SCHEDULE : APPROACH);
  if (!jacobian) {
    const finish = problemOf(task, (point) => columnsOf(differences.at(point)), best);
    const rest = levenbergMarquardt(finish, best.parameters, { ...FINISH, mostSteps: SCHEDULE.mostSteps - steps });
    [best, hasSettled, steps] = [pastNoise(finish, rest.best), rest.hasSettled, steps + rest.steps];
  }
  if (!hasSettled) return unconverged(best, `it was still moving after ${SCHEDULE.mostSteps} steps`);
  const slopes = differences.at(best);
  const ending = judge(best, slopes, task, steps);
  const lower = restarts > 0 && !ending.fault && offSummit(approach, best, slopes, start);
  return lower ? descendFrom(lower.parameters, task, restarts - 1) : ending;
}

/** A parameter that has never moved may have started where the sum of squares is level because it is at its highest. */
function offSummit(
  problem: Problem<Point>,
  point: Point,
  slopes: Slope[],
  start: readonly number[],
): Point | undefined {
  const { parameters, distance } = point;
  for (const [k, slope] of slopes.entries()) {
    if (Math.abs(parameters[k] - start[k]) > slope.step) continue;
    for (const offset of [NUDGE, -NUDGE]) {
      const beside = problem.trialAt(parameters.with(k, parameters[k] + (offset * distance) / slope.length));
      if (beside.distance < (1 - HIDDEN_GAIN) * distance - noiseOf(point, slopes)) return beside;
    }
  }
  return undefined;
}

export function problemOf(task: Task, jacobianAt: (point: Point) => Column[], known?: Point): Problem<Point> {
  const { predict, targets, box, loss } = task;
  return {
    trialAt: (wanted: readonly number[]): Point => {
      if (wanted === known?.parameters) return known;
      const parameters = !box || box.contains(wanted) ? wanted : box.clamp(wanted);
      const values = predict(parameters);
      const misses = combination(targets, -1, values);
      return { parameters, values, distance: lengthOf(loss?.soften(misses) ?? misses) };
    },
    linearise: (point: Point): Linearisation => withinBounds(systemAt(point, jacobianAt(point), task), point, box),
  };
}

/** Rounding within a model can hide the gain of the last step, which the slopes still know better than the values. */
function pastNoise(problem: Problem<Point>, point: Point): Point {
  if (!(point.distance > 0 && point.distance < Infinity)) return point;
  const local = problem.linearise(point);
  const { change, gain } = local.step(local.weights, SCHEDULE.leastDamping);
  if (!(gain > SCHEDULE.leastGain && gain < HIDDEN_GAIN)) return point;
  const next = problem.trialAt(point.parameters.map((value, k) => value + change[k]));
  return next.distance < (1 + HIDDEN_GAIN) * point.distance ? next : point;
}

/** The slopes along one descent, each found with the help of those before. */
class Differences {
  private slopes: Slope[] | undefined;
  /** Where they were taken, if with full care. */
  private place: readonly number[] | undefined;

  constructor(private readonly predict: Predict) {}

  steeringAt(point: Point): Slope[] {
    this.slopes = steeringSlopesAt(this.predict, point, this.slopes);
    return this.slopes;
  }

  at(point: Point): Slope[] {
    const { slopes, place } = this;
    const isNear =
      place && slopes?.every(({ step }, k) => Math.abs(point.parameters[k] - place[k]) <= SLIGHT_MOVE * step);
    if (slopes && isNear) return slopes;
    this.slopes = slopesAt(this.predict, point, slopes);
    this.place = point.parameters;
    return this.slopes;
  }
}

export function columnsOf(slopes: Slope[]): Column[] {
  return slopes.map(({ column }) => column);
}

function givenColumns(jacobian: (parameters: readonly number[]) => Matrix, { parameters }: Point): Column[] {
  const given = jacobian(parameters);
  if (!given.isFinite()) throw new RangeError(`jacobian gives NaN or Infinity at ${Vector.from(parameters)}`);
  return parameters.map((_, k) => columnOf(given.col(k)));
}

/** The linear problem that a step solves: with the loss applied, in the parameters that no bound holds. */
function systemAt({ parameters, values }: Point, slopes: Column[], task: Task): System {
  const { targets, box, loss, leastSingularValue } = task;
  const misses = combination(targets, -1, values);
  const residuals = loss?.soften(misses) ?? misses;
  const jacobian = loss?.softenSlopes(slopes, misses) ?? slopes;
  const places = [...parameters.keys()];
  if (!box || !places.some((k) => box.blocks(parameters, k, 1) || box.blocks(parameters, k, -1))) {
    return { jacobian, residuals, free: places, leastSingularValue };
  }
  const downhill = combination(residuals, 0, residuals, lengthOf(residuals) || 1);
  const free = places.filter((k) => !box.blocks(parameters, k, dot(downhill, jacobian[k])));
  return { jacobian, residuals, free, leastSingularValue };
}

/** Steps in the free parameters alone. One that the step would take over the bound it is on is held too. */
function withinBounds(system: System, point: Point, box?: Box): Linearisation {
  const { jacobian, free } = system;
  const { parameters } = point;
  const inner = inFreeParameters(system);
  return {
    weights: free.length === parameters.length ? inner.weights : jacobian.map(lengthOf),
    step: (weights, damping) => {
      const change = parameters.map(() => 0);
      if (free.length === 0) return { change, gain: 0 };
      const freeWeights = free.map((k) => weights[k]);
      const step = inner.step(freeWeights, damping);
      for (const [i, k] of free.entries()) change[k] = step.change[i];
      const left = free.filter((k) => !box?.blocks(parameters, k, change[k]));
      if (left.length === free.length) return { change, gain: step.gain };
      return withinBounds({ ...system, free: left }, point, box).step(weights, damping);
    },
  };
}

function inFreeParameters({ jacobian, residuals, free, leastSingularValue }: System): ReturnType<typeof byQr> {
  return byQr(
    free.map((k) => jacobian[k]),
    residuals,
    leastSingularValue,
  );
}

function judge(point: Point, slopes: Slope[], task: Task, steps: number): Ending {
  const { parameters, values, distance } = point;
  const tolerance = Math.max(...slopes.map(rankToleranceOf));
  const spread = slopes.every(({ roundOff }) => roundOff < 0.1) ? spreadOf(columnsOf(slopes), tolerance) : undefined;
  if (!spread) {
    const cause = "one has no effect there, or two have the same. Try another start, or a model with fewer";
    const fault = new EstimationError(
      `The points do not determine the parameters near ${Vector.from(parameters)}: ${cause}`,
    );
    return { parameters, distance, fault };
  }
  if (isStationary(point, slopes, task)) return { parameters, values, distance, spread, steps };
  const given = task.jacobian?.(parameters);
  const wrong = slopes.findIndex(
    ({ column, length }, k) => given && given.col(k).distance(column) > MOST_NOISE * length,
  );
  if (wrong >= 0) return unconverged(point, `column ${wrong} of jacobian is not the function's derivative`);
  return unconverged(point, "it came to a halt short of a minimum");
}

/** That no step leads downhill does not make a minimum: the residuals must also be at right angles to the slopes. */
export function isStationary(point: Point, slopes: Slope[], task: Task): boolean {
  const { parameters, values, distance } = point;
  const { pull } = inFreeParameters(systemAt(point, columnsOf(slopes), task));
  const error = Math.max(...slopes.map(errorOf));
  // Slopes are rough at a kink, where a minimum may well lie. Even so, it must be within a standard error.
  const oneError = distance / Math.sqrt(Math.max(1, values.length - parameters.length));
  const hiddenBy = (noise: number): number => Math.sqrt(noise) * Math.sqrt(noise + distance);
  const bySlopes = Math.min(oneError, (LEAST_PULL + 2 * Math.sqrt(error)) * distance + hiddenBy(roughnessOf(slopes)));
  const byRounding = hiddenBy(16 * noiseOf(point, slopes));
  return pull <= bySlopes + byRounding;
}

function rankToleranceOf(slope: Slope): number {
  if (isRough(slope)) return Math.min(MOST_NOISE, Math.sqrt(slope.truncation));
  return Math.min(RANK_TOLERANCE.most, Math.max(RANK_TOLERANCE.least, 10 * errorOf(slope)));
}

function unconverged({ parameters, distance }: Trial, cause: string): Ending {
  const message = `The fit did not converge: ${cause}, at ${Vector.from(parameters)}. Try another start`;
  return { parameters, distance, fault: new ConvergenceError(message) };
}
