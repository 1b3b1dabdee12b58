// BFGS, projected onto the bounds. The first metric is the cost's curvature along each parameter.
import { Matrix } from "../linalg/matrix.ts";
import { Vector } from "../linalg/vector.ts";
import type { Landscape, Point } from "./landscape.ts";

/** Wolfe's conditions: the share of the promised fall that a step must deliver, and of the slope that it may leave. */
const LEAST_FALL = 1e-4;
const MOST_SLOPE = 0.9;
const MOST_TRIES = 60;
/** A minimum at zero can be approached for ever. Steps below this share of a parameter's largest size end that. */
const FINEST = 1e-24;

type Sloped = Point & { readonly gradient: Vector };

/** Goes downhill until no step gains, or the steps run out. */
export function quasiNewton(land: Landscape, start: Point, given?: (point: Point) => Vector): Point {
  const { box } = land;
  const size = start.parameters.length;
  const sloped = (point: Point): Sloped => ({
    ...point,
    gradient: given?.(point) ?? Vector.from(point.parameters.map((_, k) => land.sectionAt(point, k).slope)),
  });
  const units = firstUnits(land, start);
  let here = sloped(start);
  let largest = Vector.from(start.parameters).abs();
  // The inverse Hessian, for parameters that are measured in `units`.
  const inverse = Matrix.identity(size);
  let free = Vector.ones(size);
  for (let steps = 0; steps < 200 + 50 * size && here.gradient.isFinite(); steps++) {
    const { parameters, gradient } = here;
    const wasFree = free;
    free = Vector.from(parameters.map((_, k) => Number(!box.blocks(parameters, k, -gradient.get(k)))));
    for (let k = 0; k < size; k++) if (free.get(k) < wasFree.get(k)) decouple(inverse, k);
    const scales = units.mulElements(free);
    const next = searchLine(land, here, inverse.mul(gradient.mulElements(scales)).mulElements(scales).neg(), sloped);
    if (!next) break;
    land.checkBounded(next);
    const move = Vector.from(next.parameters).sub(parameters);
    learn(inverse, move.div(units), next.gradient.sub(gradient).mulElements(scales));
    here = next;
    largest = largest.maxElements(Vector.from(next.parameters).abs());
    if (move.abs().addScaled(largest, -FINEST).max() <= 0) break;
  }
  return here;
}

/** 1/√curvature, but no more than makes the first step a million times that of the differences. */
function firstUnits(land: Landscape, start: Point): Vector {
  return Vector.from(
    start.parameters.map((_, k) => {
      const { slope, curvature } = land.sectionAt(start, k);
      const unit = 1 / Math.sqrt(Math.max(Math.abs(curvature), Math.abs(slope) / (1e6 * land.steps[k])));
      return unit > 0 && unit < Infinity ? unit : land.steps[k];
    }),
  );
}

/** Leaves the inverse of the other parameters' Hessian, which is the Schur complement. */
function decouple(inverse: Matrix, k: number): void {
  const column = inverse.col(k).clone();
  inverse.addOuterInPlace(column, column, -1 / column.get(k));
  inverse.set(k, k, column.get(k));
}

function learn(inverse: Matrix, move: Vector, turn: Vector): void {
  const bend = move.dot(turn);
  if (!(bend > Number.EPSILON * move.norm() * turn.norm())) return;
  const expected = inverse.mul(turn);
  const partner = move
    .mul((1 + turn.dot(expected) / bend) / 2)
    .sub(expected)
    .div(bend);
  inverse.addOuterInPlace(move, partner).addOuterInPlace(partner, move);
}

/** Shortens a step that gains too little, and lengthens one that ends as steeply as it began. */
function searchLine(
  land: Landscape,
  from: Sloped,
  direction: Vector,
  sloped: (point: Point) => Sloped,
): Sloped | undefined {
  const slope = from.gradient.dot(direction);
  let best: Sloped | undefined;
  for (let tries = 0, length = 1, [short, long] = [0, Infinity]; tries < MOST_TRIES; tries++) {
    if (!(-slope * length > Number.EPSILON * Math.abs(from.value))) break;
    const trial = land.at(direction.mul(length).add(from.parameters).toArray());
    const move = Vector.from(trial.parameters).sub(from.parameters);
    const promised = from.gradient.dot(move);
    if (trial.value < (best ?? from).value && trial.value <= from.value + LEAST_FALL * promised) {
      best = sloped(trial);
      if (!(best.gradient.dot(move) < MOST_SLOPE * promised) || long < 2 * length) break;
      short = length;
    } else if (move.isZero(0) || length < 2 * short) break;
    else long = length;
    length = long === Infinity ? 4 * length : short + (long - short) / 3;
  }
  return best;
}
