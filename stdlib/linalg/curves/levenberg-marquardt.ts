// With Moré's scaling of the parameters, Nielsen's rule for the damping, and slopes by central differences.
import { ConvergenceError, EstimationError } from "../../runtime/errors.ts";
import { Matrix } from "../matrix.ts";
import { Vector } from "../vector.ts";
import { columnLengths } from "./curve-fit.ts";

type Predict = (parameters: Vector) => Vector;

interface Point {
  parameters: Vector;
  values: Vector;
  /** The length of the residuals; NaN where the model has no value. */
  distance: number;
}

const MOST_ITERATIONS = 1000;
const FIRST_DAMPING = 1e-3;
/** The share of a parameter's scale at which a central difference loses as much to round-off as to curvature. */
const DIFFERENCE_STEP = Math.cbrt(Number.EPSILON);
/** A step is at least this share of its parameter, or adding it would change too few digits. */
const LEAST_STEP = 1e-12;

/** The parameters near `start` whose prediction is closest to `targets`, and the prediction's slopes there. */
export function levenbergMarquardt(
  predict: Predict,
  targets: Vector,
  start: Vector,
): { parameters: Vector; jacobian: Matrix } {
  const pointAt = (parameters: Vector): Point => {
    const values = predict(parameters);
    return { parameters, values, distance: targets.distance(values) };
  };
  const startSizes = start.map((value) => Math.abs(value) || 1);
  let point = pointAt(start);
  let damping = FIRST_DAMPING;
  let weights = Vector.zeros(start.length);
  let jacobian = slopes(predict, point, startSizes.mul(Math.sqrt(Number.EPSILON)));
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    jacobian = slopes(predict, point, differenceSteps(point, jacobian, startSizes));
    weights = weights.maxElements(columnLengths(jacobian));
    const next = descend(pointAt, point, jacobian, targets.sub(point.values), weights, damping);
    if (!next) return { parameters: point.parameters, jacobian };
    ({ point, damping } = next);
  }
  throw new ConvergenceError(
    `The fit was still moving after ${MOST_ITERATIONS} steps, at ${point.parameters}. Try another start`,
  );
}

/** Raises the damping until a step leads downhill. Gives nothing when what a step could gain is lost in round-off. */
function descend(
  pointAt: (parameters: Vector) => Point,
  from: Point,
  jacobian: Matrix,
  residuals: Vector,
  weights: Vector,
  firstDamping: number,
): { point: Point; damping: number } | undefined {
  if (from.distance === 0) return undefined;
  const { Q, R } = jacobian.qr();
  const target = residuals.mul(Q).concat(Vector.zeros(weights.length));
  for (let damping = firstDamping, growth = 2; ; damping *= growth, growth *= 2) {
    const penalties = weights.mul(Math.sqrt(damping));
    const step = Matrix.vstack([R, Matrix.diagonal(penalties)]).lstsq(target, { refine: false }).x;
    // Both gains are shares of the sum of squares.
    const share = (vector: Vector): number => (vector.norm() / from.distance) ** 2;
    const expectedGain = share(R.mul(step)) + 2 * share(penalties.mulElements(step));
    if (expectedGain <= Number.EPSILON) return undefined;
    const point = pointAt(from.parameters.add(step));
    const gain = 1 - (point.distance / from.distance) ** 2;
    if (gain > 0) return { point, damping: damping * Math.max(1 / 3, 1 - ((2 * gain) / expectedGain - 1) ** 3) };
  }
}

/**
 * A parameter's scale is the change that would double the values, up to its own size. Its size alone misleads where it
 * is near zero, or is a place far from the origin.
 */
function differenceSteps({ parameters, values }: Point, jacobian: Matrix, startSizes: Vector): Vector {
  const doublings = columnLengths(jacobian).divInto(values.norm());
  return parameters.abs().map((size, k) => {
    const scale = Math.min(doublings.get(k) || Infinity, Math.max(size, startSizes.get(k)));
    return Math.max(DIFFERENCE_STEP * scale, LEAST_STEP * size);
  });
}

function slopes(predict: Predict, here: Point, steps: Vector): Matrix {
  const columns = steps.toArray().map((step, k) => {
    const [below, above] = [-step, step].map((offset) => {
      const parameters = here.parameters.map((value, place) => (place === k ? value + offset : value));
      const values = predict(parameters);
      // At the edge of the model's domain the difference is one-sided.
      return values.isFinite() ? { parameters, values } : here;
    });
    const slope = above.values.sub(below.values).div(above.parameters.get(k) - below.parameters.get(k));
    if (!slope.isFinite()) throw new EstimationError(`The model has no slope at the parameters ${here.parameters}`);
    return slope;
  });
  return Matrix.hstack(columns);
}
