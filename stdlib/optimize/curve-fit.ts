import { EstimationError, ShapeError } from "../core/errors.ts";
import { pollAt, reserve } from "../core/host.ts";
import { restore } from "../core/json.ts";
import { Matrix } from "../linalg/matrix.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { type Column, columnOf, lengthOf, triangleOf } from "./columns.ts";
import { deviationOf } from "./losses.ts";

/** Options for fitting a curve. */
export interface CurveFitOptions {
  /** Leaves out the points with NaN in x or y, such as a file's empty cells. Otherwise they are an error. */
  omitNaN?: boolean;
}

/** The coordinates of the points, as many of each. */
export interface Samples {
  x: Vector;
  y: Vector;
}

/** What a fitter finds. The covariance of the parameters is `spread` · `spread`ᵀ times the variance of y. */
export interface Solution {
  parameters: Vector;
  spread: Matrix;
  curve(x: Vector): Vector;
  /** The root of that variance, where it is not simply that of the residuals. */
  deviation?(residuals: Vector): number;
}

/**
 * A curve that `fitPolynomial` or `fitCurve` has fitted to points by least squares.
 * @example
 * const x = vec(0, 1, 2, 3), y = vec(1.1, 2.9, 5.2, 6.8), fit = fitPolynomial(x, y, 1)
 * scatter(x, y).line(x, fit.at(x))
 */
export class CurveFit {
  /** The parameters with the least sum of squared residuals. */
  readonly parameters: Vector;
  /** The standard deviation of each parameter, judged from the residuals. NaN if there is no point to spare. */
  readonly standardErrors: Vector;
  /** The covariance of the parameters, whose diagonal holds the squares of `standardErrors`. */
  readonly covariance: Matrix;
  /** y less the curve's value, for each point. NaN for a point that was left out. */
  readonly residuals: Vector;
  /** Hidden from copying, since it may be a function of a script's. */
  readonly #curve: (x: Vector) => Vector;

  /** @internal */
  constructor(
    x: VectorLike,
    y: VectorLike,
    options: CurveFitOptions,
    solve: (samples: Samples, places: number[]) => Solution,
  ) {
    const given = { x: Vector.from(x), y: Vector.from(y) };
    const used = usablePlaces(given, options);
    const isWhole = used.length === x.length;
    const samples = isWhole ? given : { x: given.x.pick(used), y: given.y.pick(used) };
    const { parameters, spread, curve, deviation } = solve(samples, used);
    const misses = samples.y.sub(curve(samples.x));
    const uncertainty = uncertaintyOf(spread, deviation?.(misses) ?? deviationOf(misses, parameters.length));
    this.parameters = parameters;
    this.standardErrors = uncertainty.standardErrors;
    this.covariance = uncertainty.covariance;
    this.residuals = isWhole ? misses : Vector.zeros(x.length).fill(NaN).put(used, misses);
    this.#curve = curve;
  }

  /**
   * The curve's value at one x, or at each of many.
   * @example
   * fitPolynomial([0, 1, 2], [1, 2, 5], 2).at([3, 4])
   */
  at(x: number): number;
  at(x: VectorLike): Vector;
  at(x: number | VectorLike): number | Vector {
    if (!(#curve in this)) throw new TypeError("A copy of a CurveFit has only its numbers: call at() on the original");
    return typeof x === "number" ? this.#curve(Vector.from([x])).get(0) : this.#curve(Vector.from(x));
  }

  /** What `JSON.stringify` writes: the numbers, but not the curve. */
  toJSON(): { parameters: number[]; standardErrors: number[]; covariance: number[][]; residuals: number[] } {
    return {
      parameters: this.parameters.toArray(),
      standardErrors: this.standardErrors.toArray(),
      covariance: this.covariance.toArray(),
      residuals: this.residuals.toArray(),
    };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * CurveFit.fromJSON(JSON.stringify(fitPolynomial([0, 1, 2], [1, 3, 4], 1)))
   */
  static fromJSON(json: unknown): CurveFit {
    return restore(
      "CurveFit",
      json,
      { parameters: [0], standardErrors: [0], covariance: [[0]], residuals: [0] },
      (data) =>
        Object.assign(Object.create(CurveFit.prototype), {
          parameters: Vector.from(data.parameters),
          standardErrors: Vector.from(data.standardErrors),
          covariance: Matrix.from(data.covariance),
          residuals: Vector.from(data.residuals),
        }),
    );
  }
}

function usablePlaces({ x, y }: Samples, { omitNaN = false }: CurveFitOptions): number[] {
  if (x.length !== y.length) throw new ShapeError(`Cannot fit a curve to ${x.length} values of x and ${y.length} of y`);
  const [xs, ys] = [columnOf(x), columnOf(y)];
  reserve(xs.byteLength);
  const places: number[] = [];
  for (let place = 0; place < xs.length; place++) {
    pollAt(place);
    if (Number.isFinite(xs[place]) && Number.isFinite(ys[place])) {
      places.push(place);
      continue;
    }
    const hasNaN = Number.isNaN(xs[place]) || Number.isNaN(ys[place]);
    if (hasNaN && omitNaN) continue;
    const advice = hasNaN ? "pass { omitNaN: true } to leave such points out" : "both must be finite";
    throw new RangeError(`Point ${place} is (${xs[place]}, ${ys[place]}): ${advice}`);
  }
  return places;
}

export function checkPointCount({ x }: Samples, parameterCount: number): void {
  if (x.length >= parameterCount) return;
  throw new EstimationError(`Fitting ${parameterCount} parameters needs at least as many points, not ${x.length}`);
}

/** R⁻¹ for J = QR, or nothing where J's columns, scaled to one length, are dependent to within `tolerance`. */
export function spreadOf(jacobian: readonly Column[], tolerance: number): Matrix | undefined {
  const lengths = jacobian.map(lengthOf);
  if (lengths.includes(0)) return undefined;
  const scaled = new Matrix(triangleOf(jacobian, lengths));
  if (scaled.rank({ tolerance }) < scaled.cols) return undefined;
  return scaled.inv().scaleRows(lengths.map((length) => 1 / length));
}

export function uncertaintyOf(spread: Matrix, deviation: number): { standardErrors: Vector; covariance: Matrix } {
  const factor = spread.mul(deviation);
  return { standardErrors: columnLengths(factor.transpose()), covariance: factor.mul(factor.transpose()) };
}

export function columnLengths(matrix: Matrix): Vector {
  return Vector.from(Array.from({ length: matrix.cols }, (_, col) => matrix.col(col).norm()));
}
