import { callInBatch } from "../core/batch.ts";
import { checkPositive } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { allocate, checkInterrupt } from "../core/host.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { bestFit } from "./best-fit.ts";
import { Box } from "./bounds.ts";
import { type Column, columnOf, divideInPlace, vectorOf } from "./columns.ts";
import { CurveFit, type CurveFitOptions, checkPointCount, type Samples, type Solution } from "./curve-fit.ts";
import type { Task } from "./descent.ts";
import { callJacobian, lossOf, type NonlinearFitOptions } from "./fit-options.ts";
import { deviationOf } from "./losses.ts";

/** Options for `fitCurve`. */
export interface FitCurveOptions extends CurveFitOptions, NonlinearFitOptions {
  /** The standard deviation of each y. Residuals are divided by it, also before they are compared with `lossScale`. */
  sigma?: VectorLike;
  /** Takes the standard errors from `sigma` as it stands. Otherwise only its ratios count, and the residuals set its size. */
  absoluteSigma?: boolean;
}

const POINTS_PER_BATCH = 8192;

type Model = (x: number, ...parameters: number[]) => number;

/**
 * Fits any function of x to the points by least squares (Levenberg–Marquardt). `start` holds a guess for each of the
 * model's parameters. The result is the nearest minimum, so places and frequencies have to be roughly right.
 * Units and offsets do not matter. A fit that does not converge is a `ConvergenceError`.
 * @example
 * const t = vec(0, 1, 2, 3, 4), y = vec(10.1, 6.0, 3.7, 2.2, 1.4)
 * fitCurve(t, y, (t, height, tau) => height * Math.exp(-t / tau), [5, 1]).parameters
 */
export function fitCurve(
  x: VectorLike,
  y: VectorLike,
  model: (x: number, ...parameters: number[]) => number,
  start: VectorLike,
  options: FitCurveOptions = {},
): CurveFit {
  const wanted = Math.max(1, model.length - 1);
  if (start.length < wanted) {
    throw new RangeError(`start needs a guess for each of the model's parameters: ${wanted}, not ${start.length}`);
  }
  const { sigma, absoluteSigma } = options;
  if (sigma && sigma.length !== y.length) {
    throw new ShapeError(`sigma needs a value for each of the ${y.length} points, not ${sigma.length}`);
  }
  if (absoluteSigma && (!sigma || options.loss)) throw new TypeError("absoluteSigma needs sigma, and no loss");
  const box = new Box(start, options);
  return new CurveFit(x, y, options, (samples, places) => {
    const given = options.jacobian;
    const jacobian =
      given && ((parameters: readonly number[]): Matrix => callJacobian(given, parameters, y.length).pickRows(places));
    return solveCurve(samples, model, box, { ...options, sigma: sigma && sigmaAt(places, sigma), jacobian });
  });
}

/** The options, for the points that are used. */
type Settings = Omit<FitCurveOptions, "sigma" | "jacobian"> & { sigma?: Vector; jacobian?: Task["jacobian"] };

function sigmaAt(places: number[], sigma: VectorLike): Vector {
  const picked = Vector.from(sigma).pick(places);
  if (picked.length > 0) {
    for (const k of [picked.argmin(), picked.argmax()]) checkPositive(`sigma[${places[k]}]`, picked.get(k));
  }
  return picked;
}

function solveCurve(samples: Samples, model: Model, box: Box, { sigma, jacobian, ...options }: Settings): Solution {
  const { start } = box;
  const loss = lossOf(options);
  checkPointCount(samples, start.length);
  const { x, y } = samples;
  const evaluate = evaluator(model, x, start.length);
  const guessed = evaluate(start);
  if (!guessed.isFinite()) {
    const place = guessed.abs().argmax();
    throw new RangeError(`The model gives ${guessed.get(place)} at x = ${x.get(place)} for the parameters in start`);
  }
  const weigh = (values: Vector): Vector => (sigma ? values.div(sigma) : values);
  const divisors = sigma && columnOf(sigma);
  const task: Task & { box: Box } = {
    predict: (trial) => (divisors ? divideInPlace(columnOf(evaluate(trial)), divisors) : columnOf(evaluate(trial))),
    targets: columnOf(weigh(y)),
    box,
    loss,
    jacobian: jacobian && sigma ? (trial): Matrix => jacobian(trial).scaleRows(sigma.divInto(1)) : jacobian,
  };
  const { parameters, spread } = bestFit(task, columnOf(weigh(guessed)));
  return {
    parameters: Vector.from(parameters),
    spread,
    curve: (values) => evaluator(model, values, parameters.length)(parameters),
    deviation: (residuals) => (options.absoluteSigma ? 1 : deviationOf(weigh(residuals), start.length, loss)),
  };
}

function evaluator(model: Model, x: Vector, parameterCount: number): (parameters: readonly number[]) => Vector {
  const xs = columnOf(x);
  const repeated = Array.from({ length: parameterCount }, () =>
    allocate(Float64Array, Math.min(xs.length, POINTS_PER_BATCH)),
  );
  return (parameters) => {
    const values = allocate(Float64Array, xs.length);
    for (let first = 0; first < xs.length; first += POINTS_PER_BATCH) {
      checkInterrupt();
      const end = Math.min(first + POINTS_PER_BATCH, xs.length);
      const columnAt = (argument: number): Column =>
        argument === 0
          ? xs.subarray(first, end)
          : repeated[argument - 1].fill(parameters[argument - 1]).subarray(0, end - first);
      callInBatch(model, 1 + parameterCount, columnAt, values.subarray(first, end));
    }
    return vectorOf(values);
  };
}
