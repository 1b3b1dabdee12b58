import { ConvergenceError, EstimationError, ShapeError } from "../core/errors.ts";
import { Random } from "../core/random.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { type Bounds, Box } from "./bounds.ts";
import { Landscape, type Point } from "./landscape.ts";
import { nelderMead } from "./nelder-mead.ts";
import { quasiNewton } from "./quasi-newton.ts";

/** Options for `minimize`. */
export interface MinimizeOptions extends Bounds {
  /** The cost's derivative by each parameter. It saves time where there are many. */
  gradient?: (parameters: Vector) => VectorLike;
}

/** What `minimize` finds. */
export interface Minimum {
  /** Where the cost is least. */
  parameters: Vector;
  /** The cost there. */
  value: number;
}

const MOST_ROUNDS = 50;
/** How far an ending is nudged, in steps of the differences. */
const NUDGE = 1e3;
/** A round that gains less than this share of the cost has found nothing new. */
const LEAST_GAIN = 1e-12;
/** Nor has one that moves no parameter by more than this share of its largest size. */
const LEAST_MOVE = 1e-12;
const MOST_RUNGS = 40;

/**
 * Finds a local minimum of `cost` near `start`: by BFGS, and by Nelder–Mead where the cost has kinks. Units do not
 * matter. A cost that falls without end is a `ConvergenceError`. For a sum of squares, `leastSquares` does better.
 * @example
 * minimize(([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2, [-1.2, 1]).parameters
 */
export function minimize(
  cost: (parameters: Vector) => number,
  start: VectorLike,
  options: MinimizeOptions = {},
): Minimum {
  const land = new Landscape(cost, new Box(start, options));
  let best: Point = { parameters: land.box.start, value: cost(Vector.from(start)) };
  if (!Number.isFinite(best.value)) throw new RangeError(`The cost is ${best.value} for the parameters in start`);
  const { gradient } = options;
  const follow = gradient && ((point: Point): Vector => gradientAt(gradient, point));
  // Differences have the last word, so that a wrong gradient gives no wrong result.
  const descend = (from: Point): Point => quasiNewton(land, follow ? quasiNewton(land, from, follow) : from);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const from = descend(best);
    best = isSmoothAt(land, from) ? from : nelderMead(land, from);
    if (hasGained(land, from, best)) continue;
    const lower = lookAround(land, best) ?? offSaddle(land, best, follow);
    if (!lower) return { parameters: Vector.from(best.parameters), value: best.value };
    best = lower;
  }
  throw new ConvergenceError(
    `The cost was still falling at ${Vector.from(best.parameters)}. Try another start, or bounds`,
  );
}

function gradientAt(gradient: (parameters: Vector) => VectorLike, { parameters }: Point): Vector {
  const slopes = Vector.from(gradient(Vector.from(parameters)));
  if (slopes.length !== parameters.length) {
    throw new ShapeError(`gradient must give ${parameters.length} derivatives, not ${slopes.length}`);
  }
  if (Number.isNaN(slopes.norm())) throw new RangeError(`gradient gives NaN at ${Vector.from(parameters)}`);
  return slopes;
}

function hasGained(land: Landscape, from: Point, to: Point): boolean {
  const hasMoved = to.parameters.some(
    (own, k) =>
      Math.abs(own - from.parameters[k]) >
      LEAST_MOVE * Math.max(Math.abs(own), 1e-9 * Math.abs(land.box.start[k]) || 1e-30),
  );
  return hasMoved && from.value - to.value > LEAST_GAIN * Math.abs(to.value);
}

/** In a smooth valley the curvature is positive, and does not depend on the step. */
function isSmoothAt(land: Landscape, point: Point): boolean {
  return point.parameters.every((_, k) => {
    const { slope, curvature } = land.sectionAt(point, k);
    if (land.box.blocks(point.parameters, k, -slope)) return true;
    return Math.abs(land.sectionBy(point, k, land.steps[k] / 4).curvature - curvature) < curvature / 2;
  });
}

/** Walks out along each parameter until the cost rises. Gives a lower point if it falls first, and throws if neither. */
function lookAround(land: Landscape, here: Point): Point | undefined {
  const noise = LEAST_GAIN * Math.abs(here.value);
  const walk = (k: number, sign: number): Point | undefined => {
    for (let rung = 0; rung < MOST_RUNGS; rung++) {
      const there = land.moved(here, k, sign * land.steps[k] * 8 ** rung);
      if (there.value === Infinity && rung === 0 && Number.isNaN(land.cost(Vector.from(there.parameters)))) {
        throw new RangeError(`The cost falls until it is NaN, at ${Vector.from(there.parameters)}: give it bounds`);
      }
      if (there.value < here.value - noise && hasGained(land, here, there)) return there;
      if (there.value > here.value + noise || land.box.blocks(there.parameters, k, sign)) return undefined;
    }
    const cause = `it stays level as parameter ${k} ${sign > 0 ? "grows" : "falls"}. Try another start, or bounds`;
    throw new EstimationError(
      `The cost does not determine the parameters near ${Vector.from(here.parameters)}: ${cause}`,
    );
  };
  for (const k of here.parameters.keys()) {
    // A pole at zero is approached without end, as a minimum there is.
    const own = here.parameters[k];
    if (Math.abs(own) < LEAST_MOVE * Math.abs(land.box.start[k])) land.checkBounded(land.moved(here, k, -own));
    const lower = walk(k, 1) ?? walk(k, -1);
    if (lower) return lower;
  }
  return undefined;
}

/** A descent that starts in a symmetry of the cost keeps to it, and may end on a saddle. From beside one it falls off. */
function offSaddle(land: Landscape, here: Point, follow?: (point: Point) => Vector): Point | undefined {
  const riseBy = (step: number, k: number): number =>
    Math.max(land.moved(here, k, NUDGE * step).value, land.moved(here, k, -NUDGE * step).value) - here.value;
  // Each nudge must cost about the same, or the rounding of one parameter hides the effect of another.
  const rises = land.steps.map(riseBy);
  const wanted = rises.reduce((most, rise) => (rise > most && rise < Infinity ? rise : most), 0);
  for (const k of rises.keys()) {
    for (let rung = 0, rise = rises[k]; rung < MOST_RUNGS && rise < wanted / 100; rung++) {
      land.steps[k] *= Math.min(1e6, Math.abs(wanted / rise) ** 0.25);
      rise = Math.abs(riseBy(land.steps[k], k));
    }
  }
  const random = new Random(0);
  const { lower, upper } = land.box;
  const beside = land.at(
    here.parameters.map((own, k) => {
      // Points that a bound has caught would be symmetric again.
      const offset = Math.min(NUDGE * land.steps[k], (upper[k] - lower[k]) / 2) * (2 * random.uniform() - 1);
      return own + offset < lower[k] || own + offset > upper[k] ? own - offset : own + offset;
    }),
  );
  if (beside.value === Infinity) return undefined;
  const there = quasiNewton(land, beside, follow);
  return hasGained(land, here, there) ? there : undefined;
}
