import { ShapeError } from "../../core/errors.ts";
import { restore } from "../../core/json.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import { type MatrixLike, mat } from "../../linalg/matrix.ts";
import type { PointList } from "../../linalg/point-list.ts";
import { AFFINE_FITTER } from "../fitting/affine.ts";
import { type FitOptions, fitOrThrow } from "../fitting/fitter.ts";
import { IDENTITY_3, type Matrix3, rowsOf } from "../fitting/matrix3.ts";
import { Transform2D } from "./transform-2d.ts";

/** How far a last row may be from 0, 0, 1, as that of a computed inverse is. */
const ROUNDING = 1e-12;

/**
 * A linear map and then a translation: parallel lines stay parallel.
 * @example
 * new AffineTransform2D([[1, 0.5, 0], [0, 1, 10]]).apply([0, 2])
 */
export class AffineTransform2D extends Transform2D {
  /** Takes a 2×3 matrix, or a 3×3 one that ends in 0, 0, 1. Without one, the identity. */
  constructor(matrix: MatrixLike = rowsOf(IDENTITY_3, 3)) {
    super(entriesOf(matrix));
  }

  /**
   * Exact for three pairs, least squares for more. Collinear points are an `EstimationError`.
   * @example
   * AffineTransform2D.estimate([[0, 0], [1, 0], [0, 1]], [[1, 1], [3, 1], [2, 4]]).toMatrix()
   */
  static estimate(from: PointList, to: PointList, options: FitOptions = {}): AffineTransform2D {
    return new AffineTransform2D(rowsOf(fitOrThrow(AFFINE_FITTER, options, from, to), 3));
  }

  /** 6: the first two rows of the matrix. */
  get degreesOfFreedom(): number {
    return 6;
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * AffineTransform2D.fromJSON(JSON.stringify(new AffineTransform2D()))
   */
  static fromJSON(json: unknown): AffineTransform2D {
    return restore("AffineTransform2D", json, [[0]], (rows) => new AffineTransform2D(rows));
  }

  /** The first two rows of the matrix as text. */
  toString(): string {
    return describe("AffineTransform2D", { matrix: rowsOf(this.entries, 3).slice(0, 2) });
  }

  protected withEntries(entries: Matrix3): AffineTransform2D {
    return new AffineTransform2D(rowsOf(entries, 3));
  }
}

function entriesOf(given: MatrixLike): Matrix3 {
  const matrix = mat(given);
  if (matrix.cols !== 3 || (matrix.rows !== 2 && matrix.rows !== 3)) {
    throw new ShapeError(`An affine transform takes a 2×3 or 3×3 matrix, not ${matrix.rows}×${matrix.cols}`);
  }
  const [first, second, last = [0, 0, 1]] = matrix.toArray();
  if (!(Math.hypot(last[0], last[1], last[2] - 1) <= ROUNDING)) {
    throw new RangeError(`An affine matrix ends in 0, 0, 1, not ${last.join(", ")}: use ProjectiveTransform2D`);
  }
  return [...first, ...second, 0, 0, 1];
}
