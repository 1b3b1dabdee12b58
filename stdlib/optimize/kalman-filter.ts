import { EstimationError, ShapeError, SingularMatrixError } from "../core/errors.ts";
import { shapeText } from "../core/grid.ts";
import { checkInterrupt, reserve } from "../core/host.ts";
import { refuseJSON } from "../core/json.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { columnsOf } from "../linalg/operands.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";

/** A state that moves as x ← F·x, and is measured as H·x, both with Gaussian noise. */
export interface KalmanModel {
  /** The transition from one step to the next. */
  F: MatrixLike;
  /** What is measured, with a row for each value. */
  H: MatrixLike;
  /** The covariance of the noise that a step adds to the state. */
  Q: MatrixLike;
  /** The covariance of the noise in a measurement. */
  R: MatrixLike;
  /** The state before the first step. */
  x: VectorLike;
  /** Its covariance. */
  P: MatrixLike;
}

/** The estimates for a series of measurements. */
export interface KalmanTrack {
  /** One row for each measurement. */
  states: Matrix;
  /** The covariance of each state. */
  covariances: Matrix[];
  /** The logarithm of the measurements' density under the model. Maximise it to choose Q and R. */
  logLikelihood: number;
}

interface Belief {
  readonly x: Vector;
  readonly P: Matrix;
}

/** The objects of one belief, as V8 lays them out. */
const BYTES_PER_BELIEF = 512;
/** How far a matrix of correlations may be from symmetric and positive semidefinite. */
const ROUNDING = 1e-9;

/**
 * Estimates the state of a linear system from noisy measurements. NaN stands for a value that was not measured.
 * @example
 * const filter = new KalmanFilter({ F: [[1, 1], [0, 1]], H: [[1, 0]], Q: [[0, 0], [0, 0.01]], R: [[1]], x: [0, 0], P: [[100, 0], [0, 100]] })
 * filter.smooth([1.1, 1.9, NaN, 4.2]).states
 */
export class KalmanFilter {
  private readonly F: Matrix;
  private readonly H: Matrix;
  private readonly Q: Matrix;
  private readonly R: Matrix;
  private belief: Belief;

  /** The matrices are copied. Q, R and P must be symmetric and positive semidefinite. */
  constructor(model: KalmanModel) {
    const size = model.x.length;
    if (size === 0) throw new ShapeError("x must have at least one element");
    const x = checkedVector("x", model.x, size);
    this.F = checkedMatrix("F", model.F, size, size);
    this.H = checkedMatrix("H", model.H, undefined, size);
    this.Q = checkedCovariance("Q", model.Q, size);
    this.R = checkedCovariance("R", model.R, this.H.rows);
    this.belief = { x, P: checkedCovariance("P", model.P, size) };
  }

  /** A copy of the present state. */
  get x(): Vector {
    return this.belief.x.clone();
  }

  /** A copy of its covariance. */
  get P(): Matrix {
    return this.belief.P.clone();
  }

  /**
   * Moves one step on, and gives the state. `F` and `Q` replace the model's for this step, as when its length varies.
   * `control` is a known change that is added to the state, B·u.
   * @example
   * new KalmanFilter({ F: [[1]], H: [[1]], Q: [[1]], R: [[1]], x: [0], P: [[1]] }).predict({ control: [2] })
   */
  predict(options: { F?: MatrixLike; Q?: MatrixLike; control?: VectorLike } = {}): Vector {
    const size = this.F.rows;
    const F = options.F ? checkedMatrix("F", options.F, size, size) : this.F;
    const Q = options.Q ? checkedCovariance("Q", options.Q, size) : this.Q;
    const { x, P } = predicted(this.belief, F, Q);
    this.belief = { x: options.control ? x.add(checkedVector("control", options.control, size)) : x, P };
    return this.x;
  }

  /**
   * Takes a measurement in, and gives the state. `H` and `R` replace the model's for this one, as for another sensor.
   * @example
   * new KalmanFilter({ F: [[1]], H: [[1]], Q: [[1]], R: [[1]], x: [0], P: [[1]] }).update([4])
   */
  update(measurement: VectorLike, options: { H?: MatrixLike; R?: MatrixLike } = {}): Vector {
    const H = options.H ? checkedMatrix("H", options.H, undefined, this.F.rows) : this.H;
    const R = options.R || H.rows !== this.R.rows ? checkedCovariance("R", options.R ?? this.R, H.rows) : this.R;
    this.belief = updated(this.belief, Vector.from(measurement), H, R).belief;
    return this.x;
  }

  /**
   * Predicts and updates for each row, or each number, from the present state. The filter itself does not change.
   * @example
   * new KalmanFilter({ F: [[1]], H: [[1]], Q: [[1]], R: [[1]], x: [0], P: [[1]] }).filter([1, NaN, 3]).states
   */
  filter(measurements: MatrixLike | VectorLike): KalmanTrack {
    const { beliefs, logLikelihood } = this.forwards(measurements);
    return this.trackOf(beliefs, logLikelihood);
  }

  /**
   * Like `filter`, but each state also draws on the later measurements (Rauch, Tung and Striebel).
   * @example
   * new KalmanFilter({ F: [[1]], H: [[1]], Q: [[1]], R: [[1]], x: [0], P: [[1]] }).smooth([1, NaN, 3]).states
   */
  smooth(measurements: MatrixLike | VectorLike): KalmanTrack {
    const { beliefs, logLikelihood } = this.forwards(measurements);
    for (let step = beliefs.length - 2; step >= 0; step--) {
      checkInterrupt();
      beliefs[step] = smoothed(beliefs[step], beliefs[step + 1], this.F, this.Q);
    }
    return this.trackOf(beliefs, logLikelihood);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `KalmanFilter { x: ${this.belief.x}, P }`;
  }

  /** A filter has no JSON form, so this throws. */
  toJSON(): never {
    return refuseJSON("A KalmanFilter", "keep its x and P with your model");
  }

  private forwards(measurements: MatrixLike | VectorLike): { beliefs: Belief[]; logLikelihood: number } {
    const series = new Matrix(columnsOf(measurements));
    const beliefs: Belief[] = [];
    let logLikelihood = 0;
    for (let step = 0; step < series.rows; step++) {
      checkInterrupt();
      reserve(BYTES_PER_BELIEF);
      const prior = predicted(beliefs.at(-1) ?? this.belief, this.F, this.Q);
      const { belief, logDensity } = updated(prior, Vector.from(series.row(step)), this.H, this.R);
      beliefs.push(belief);
      logLikelihood += logDensity;
    }
    return { beliefs, logLikelihood };
  }

  private trackOf(beliefs: Belief[], logLikelihood: number): KalmanTrack {
    const states = beliefs.length > 0 ? Matrix.from(beliefs.map(({ x }) => x)) : Matrix.zeros(0, this.F.rows);
    return { states, covariances: beliefs.map(({ P }) => P), logLikelihood };
  }
}

function predicted({ x, P }: Belief, F: Matrix, Q: Matrix): Belief {
  return { x: F.mul(x), P: symmetric(carried(P, F).add(Q)) };
}

function updated(prior: Belief, z: Vector, H: Matrix, R: Matrix): { belief: Belief; logDensity: number } {
  if (z.length !== H.rows) throw new ShapeError(`A measurement needs ${H.rows} values, as H has rows, not ${z.length}`);
  if (!z.isFinite()) {
    const seen = z.toArray().flatMap((value, k) => (Number.isNaN(value) ? [] : [k]));
    if (seen.length === z.length)
      throw new RangeError(`A measurement must be finite, or NaN where it is missing: ${z}`);
    if (seen.length === 0) return { belief: prior, logDensity: 0 };
    return updated(prior, z.pick(seen), H.pickRows(seen), R.pickRows(seen).pickCols(seen));
  }
  const { x, P } = prior;
  const innovation = z.sub(H.mul(x));
  const { inverse, logDet } = inverted(carried(P, H).add(R));
  const gain = P.mul(H.transpose()).mul(inverse);
  return {
    belief: { x: x.add(gain.mul(innovation)), P: josephForm(P, gain, H, R) },
    logDensity: -(innovation.dot(inverse.mul(innovation)) + logDet + z.length * Math.log(2 * Math.PI)) / 2,
  };
}

function inverted(covariance: Matrix): { inverse: Matrix; logDet: number } {
  try {
    const lu = covariance.lu();
    return { inverse: lu.inv(), logDet: lu.logDet().log };
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new EstimationError("The measurement's covariance H·P·Hᵀ + R is singular: make R larger, or P smaller");
  }
}

function smoothed(now: Belief, next: Belief, F: Matrix, Q: Matrix): Belief {
  const ahead = predicted(now, F, Q);
  // A part of the state may be known exactly, so the inverse is a pseudo-inverse, taken without units.
  const units = deviationsOf(ahead.P).divInto(1);
  const scaled = ahead.P.scaleRows(units).scaleCols(units);
  const gain = scaled.lstsq(F.mul(now.P).scaleRows(units), { refine: false }).x.scaleRows(units).transpose();
  return { x: now.x.add(gain.mul(next.x.sub(ahead.x))), P: josephForm(now.P, gain, F, Q.add(next.P)) };
}

/** (I − K·A)·P·(I − K·A)ᵀ + K·N·Kᵀ. As a sum of covariances it stays one, where the shorter difference may not. */
function josephForm(P: Matrix, K: Matrix, A: Matrix, N: Matrix): Matrix {
  return symmetric(carried(P, Matrix.identity(P.rows).sub(K.mul(A))).add(carried(N, K)));
}

function carried(covariance: Matrix, map: Matrix): Matrix {
  return map.mul(covariance).mul(map.transpose());
}

function symmetric(matrix: Matrix): Matrix {
  return matrix.add(matrix.transpose()).mul(0.5);
}

function deviationsOf(covariance: Matrix): Vector {
  return covariance.diagonal().map((variance) => Math.sqrt(Math.abs(variance)) || 1);
}

function checkedVector(name: string, given: VectorLike, size: number): Vector {
  if (given.length !== size) throw new ShapeError(`${name} must have ${size} elements, not ${given.length}`);
  const vector = Vector.from(given);
  if (!vector.isFinite()) throw new RangeError(`${name} must be finite, not ${vector}`);
  return vector;
}

function checkedMatrix(name: string, given: MatrixLike, rows: number | undefined, cols: number): Matrix {
  const matrix = Matrix.from(given);
  const wanted = shapeText({ rows: rows ?? Math.max(1, matrix.rows), cols });
  if (shapeText(matrix) !== wanted) throw new ShapeError(`${name} must be ${wanted}, not ${shapeText(matrix)}`);
  if (!matrix.isFinite()) throw new RangeError(`${name} must be finite`);
  return matrix;
}

function checkedCovariance(name: string, given: MatrixLike, size: number): Matrix {
  const matrix = checkedMatrix(name, given, size, size);
  const units = deviationsOf(matrix).divInto(1);
  const scaled = matrix.scaleRows(units).scaleCols(units);
  if (scaled.distance(scaled.transpose()) > ROUNDING || symmetric(scaled).eigvalsh().min() < -ROUNDING) {
    throw new RangeError(`${name} must be a covariance: symmetric and positive semidefinite`);
  }
  return matrix;
}
