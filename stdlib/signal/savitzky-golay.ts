import { checkInteger, checkPositive } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { indexAt, packedGrid } from "../core/grid.ts";
import { allocate, checkInterrupt } from "../core/host.ts";
import { lineOf } from "../linalg/operands.ts";
import { correlated } from "../linalg/sequences/convolve.ts";
import { type Vector, type VectorLike, vectorOver } from "../linalg/vector.ts";

/** Options of `savitzkyGolay`. */
export interface SavitzkyGolayOptions {
  /** Which derivative of the fit to give, up to its degree; 0 by default. */
  derivative?: number;
  /** The number of samples in a unit of time, which scales a derivative; 1 by default. */
  rate?: number;
}

/** Beyond this the recurrence of the polynomials loses digits in short windows. */
const HIGHEST_DEGREE = 20;

/**
 * Smooths or differentiates by fitting a polynomial to the `length` samples around each one, as
 * `scipy.signal.savgol_filter` does. `length` is odd. Near the ends, the first and the last fit serve.
 * @example
 * savitzkyGolay([0, 1, 4, 9, 16, 25], 5, 2, { derivative: 1 })
 */
export function savitzkyGolay(
  signal: VectorLike,
  length: number,
  degree: number,
  options: SavitzkyGolayOptions = {},
): Vector {
  const { derivative = 0, rate = 1 } = options;
  const line = lineOf(signal);
  checkInteger("length", length, 1);
  if (length % 2 === 0) throw new RangeError(`length must be odd, so that the window has a middle, not ${length}`);
  if (length > line.cols) throw new ShapeError(`A window of ${length} does not fit in ${line.cols} samples`);
  checkInteger("degree", degree, 0, Math.min(length - 1, HIGHEST_DEGREE));
  checkInteger("derivative", derivative, 0, degree);
  checkPositive("rate", rate);

  const half = (length - 1) / 2;
  const basisAt = gramPolynomials(length, degree);
  const scale = rate ** derivative;
  const weights = allocate(Float64Array, length);
  const atMiddle = basisAt(0, derivative);
  for (let i = 0; i < length; i++) {
    weights[i] = scale * dot(atMiddle, basisAt(i - half, 0));
  }
  const result = correlated(line, packedGrid("f64", weights, 1, length), { mode: "same" });

  for (const side of [-1, 1]) {
    const middle = side < 0 ? half : line.cols - 1 - half;
    const fit: number[] = new Array(degree + 1).fill(0);
    for (let t = -half; t <= half; t++) {
      const sample = line.data[indexAt(line, 0, middle + t)];
      for (const [k, value] of basisAt(t, 0).entries()) fit[k] += sample * value;
    }
    for (let t = side; Math.abs(t) <= half; t += side)
      result.data[middle + t] = scale * dot(fit, basisAt(t, derivative));
  }
  return vectorOver(result);
}

/**
 * Gram's polynomials are orthonormal on `length` evenly spaced points, so a fit needs no system to be solved. The
 * function gives a derivative of each, `t` samples from the middle, by their three-term recurrence.
 */
function gramPolynomials(length: number, degree: number): (t: number, derivative: number) => number[] {
  const links = Array.from({ length: degree + 1 }, (_, k) =>
    k === 0 ? 0 : (k / 2) * Math.sqrt((length ** 2 - k ** 2) / (4 * k ** 2 - 1)),
  );
  return function basisAt(t: number, derivative: number): number[] {
    checkInterrupt();
    const lower = derivative > 0 ? basisAt(t, derivative - 1) : undefined;
    const values = [lower ? 0 : 1 / Math.sqrt(length)];
    for (let k = 0; k < degree; k++) {
      const fromProductRule = lower ? derivative * lower[k] : 0;
      values.push((t * values[k] + fromProductRule - (k > 0 ? links[k] * values[k - 1] : 0)) / links[k + 1]);
    }
    return values;
  };
}

function dot(a: number[], b: number[]): number {
  return a.reduce((sum, value, k) => sum + value * b[k], 0);
}
