import { callInBatch } from "../core/batch.ts";
import { allocate } from "../core/host.ts";
import { readRun, writeRuns } from "../linalg/arrays/runs.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { bestFit } from "./best-fit.ts";
import { CurveFit, type CurveFitOptions, checkPointCount, type Samples, type Solution } from "./curve-fit.ts";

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
  options: CurveFitOptions = {},
): CurveFit {
  const wanted = Math.max(1, model.length - 1);
  if (start.length < wanted) {
    throw new RangeError(`start needs a guess for each of the model's parameters: ${wanted}, not ${start.length}`);
  }
  return new CurveFit(x, y, options, (samples) => solveCurve(samples, model, Vector.from(start).toArray()));
}

function solveCurve(samples: Samples, model: Model, start: number[]): Solution {
  checkPointCount(samples, start.length);
  const { x, y } = samples;
  const guessed = evaluate(model, x, start);
  if (!guessed.isFinite()) {
    const place = guessed.abs().argmax();
    throw new RangeError(`The model gives ${guessed.get(place)} at x = ${x.get(place)} for the parameters in start`);
  }
  const { parameters, spread } = bestFit((trial) => evaluate(model, x, trial), y, start);
  return { parameters: Vector.from(parameters), spread, curve: (values) => evaluate(model, values, parameters) };
}

function evaluate(model: Model, x: Vector, parameters: readonly number[]): Vector {
  const values = Vector.zeros(x.length);
  let columns: Float64Array[] = [];
  writeRuns(values.grid, (results, count, first) => {
    if (columns[0]?.length !== count) {
      columns = [0, ...parameters].map((value) => allocate(Float64Array, count).fill(value));
    }
    readRun(x.grid, first, count, columns[0]);
    callInBatch(model, columns.length, (argument) => columns[argument], results.subarray(0, count));
  });
  return values;
}
