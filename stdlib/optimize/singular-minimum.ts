// A minimum at which the Jacobian is singular: parameters are redundant, or a root is double. Steps and errors leave
// out the directions that have no effect, by a truncated singular value decomposition.
import { Random } from "../core/random.ts";
import { Matrix } from "../linalg/matrix.ts";
import type { Fit } from "./best-fit.ts";
import { triangleOf } from "./columns.ts";
import { columnsOf, isStationary, NUDGE, type Point, problemOf, SCHEDULE, type Task } from "./descent.ts";
import { levenbergMarquardt, type Problem } from "./levenberg-marquardt.ts";
import { errorOf, noiseOf, type Slope, slopesAt } from "./slopes.ts";

/** Of columns of length 1. The steps go on where it is in doubt, and the errors are called infinite there. */
const LEAST_SINGULAR_VALUE = { ofSteps: 1e-9, ofErrors: 1e-6 };
/** Slopes fade towards a double root. A descent would damp them by their first size, so it is begun anew at times. */
const LEGS = { most: 12, steps: 25 };
/** Residuals that are shorter by less than this share may owe that to rounding. */
const SLIGHT_GAIN = 1e-5;
/** A saddle such as that of a · b at zero is left on half of its sides. */
const NUDGES = 8;
/** How far a parameter without a slope is moved to see its effect, as multiples of its size. */
const PROBES = [1e-3, 0.1, 1, 10, 1e3, 1e6];

interface Rest {
  readonly point: Point;
  readonly slopes: Slope[];
  readonly steps: number;
}

/** Nothing unless the descent from `start` ends at a singular minimum, with residuals no longer than `toMatch`. */
export function singularMinimum(start: readonly number[], given: Task, toMatch: number): Fit | undefined {
  const task = { ...given, leastSingularValue: LEAST_SINGULAR_VALUE.ofSteps };
  const problem = problemOf(task, (point) => columnsOf(slopesAt(task.predict, point)));
  const descend = (from: readonly number[]): Rest => {
    let [point, steps] = [problem.trialAt(from), 0];
    for (let leg = 0, hasSettled = false; leg < LEGS.most && !hasSettled; leg++) {
      const end = levenbergMarquardt(problem, point.parameters, { ...SCHEDULE, mostSteps: LEGS.steps });
      [point, steps, hasSettled] = [end.best, steps + end.steps, end.hasSettled];
    }
    return { point, slopes: slopesAt(task.predict, point), steps };
  };
  // A root at zero is approached without end, so the start says what counts as rounding.
  const isRoot = ({ point, slopes }: Rest): boolean =>
    point.distance <= noiseOf({ ...point, parameters: start }, slopes);

  let rest = descend(start);
  if (isRoot(rest)) return fitAt(rest);
  if (fitAt(rest).undetermined.length === 0 || !isMinimum(rest, problem, task)) return undefined;
  // A start in a symmetry of the model keeps to it, and may end on a saddle. From beside one the descent falls off.
  const random = new Random(0);
  for (let round = 0; round < NUDGES; round++) {
    const beside = problem.trialAt(nudged(rest, random));
    const next = beside.distance < Infinity ? descend(beside.parameters) : rest;
    if (isBeaten(rest, next.point.distance)) rest = next;
  }
  return isRoot(rest) || (isMinimum(rest, problem, task) && !isBeaten(rest, toMatch)) ? fitAt(rest) : undefined;
}

function hasSlope(slope: Slope): boolean {
  return errorOf(slope) < 0.1;
}

function isBeaten({ point, slopes }: Rest, distance: number): boolean {
  return distance < (1 - SLIGHT_GAIN) * point.distance - 16 * noiseOf(point, slopes);
}

function nudged({ point, slopes }: Rest, random: Random): number[] {
  return slopes.map((slope, k) => {
    const reach = hasSlope(slope) ? (NUDGE * point.distance) / slope.length : slope.step;
    return point.parameters[k] + reach * (2 * random.uniform() - 1);
  });
}

function isMinimum({ point, slopes }: Rest, problem: Problem<Point>, task: Task): boolean {
  return (
    isStationary(point, slopes.map(orZero), { ...task, leastSingularValue: LEAST_SINGULAR_VALUE.ofErrors }) &&
    slopes.every((slope, k) => hasSlope(slope) || !isOnPlateau(point, k, slope.step, problem))
  );
}

function orZero(slope: Slope): Slope {
  return hasSlope(slope)
    ? slope
    : { ...slope, column: slope.column.map(() => 0), length: 0, roundOff: 0, truncation: 0 };
}

/** At a minimum the residuals grow both ways, or the parameter is unused. One that has run off matters on one side. */
function isOnPlateau({ parameters, distance }: Point, k: number, step: number, problem: Problem<Point>): boolean {
  const size = Math.max(Math.abs(parameters[k]), step);
  const firstChange = (sign: number): "none" | "rise" | "fall" => {
    for (const multiple of PROBES) {
      const there = problem.trialAt(parameters.with(k, parameters[k] + sign * multiple * size)).distance;
      if (there < (1 - SLIGHT_GAIN) * distance) return "fall";
      if (!(there <= (1 + SLIGHT_GAIN) * distance)) return "rise";
    }
    return "none";
  };
  const [below, above] = [firstChange(-1), firstChange(1)];
  return below !== above || below === "fall";
}

/** The spread is that of the pseudo-inverse. A parameter is undetermined if it has a part in the null space. */
function fitAt({ point, slopes, steps }: Rest): Required<Fit> {
  const trusted = slopes.map(orZero);
  const lengths = trusted.map(({ length }) => length || 1);
  const { s, V } = new Matrix(triangleOf(columnsOf(trusted), lengths)).svd();
  const rank = s.toArray().filter((value) => value > LEAST_SINGULAR_VALUE.ofErrors).length;
  const spread = V.block(0, 0, V.rows, rank)
    .div(s.slice(0, rank))
    .scaleRows(lengths.map((length) => 1 / length));
  const undetermined = [...slopes.keys()].filter((k) => V.row(k).slice(rank).norm() > LEAST_SINGULAR_VALUE.ofErrors);
  return { parameters: point.parameters, values: point.values, steps, spread, undetermined };
}
