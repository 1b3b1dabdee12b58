import { ShapeError } from "../../core/errors.ts";
import { restore } from "../../core/json.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import { type MatrixLike, mat } from "../../linalg/matrix.ts";
import type { PointList } from "../../linalg/point-list.ts";
import { type FitOptions, fitOrThrow } from "../fitting/fitter.ts";
import { PROJECTIVE_FITTER } from "../fitting/homography.ts";
import { IDENTITY_3, type Matrix3, rowsOf } from "../fitting/matrix3.ts";
import { Transform2D } from "./transform-2d.ts";

/**
 * A homography: the map between two pictures of a plane.
 * @example
 * new ProjectiveTransform2D([[1, 0, 0], [0, 1, 0], [0.01, 0, 1]]).apply([100, 50])
 */
export class ProjectiveTransform2D extends Transform2D {
  /** Takes a 3×3 matrix at any scale. Without one, the identity. */
  constructor(matrix: MatrixLike = rowsOf(IDENTITY_3, 3)) {
    super(entriesOf(matrix));
  }

  /**
   * Exact for four pairs; for more, it minimises the squared distances to the points of `to`. Without four points of
   * which no three are collinear, it throws an `EstimationError`.
   * @example
   * ProjectiveTransform2D.estimate([[0, 0], [1, 0], [1, 1], [0, 1]], [[0, 0], [4, 0], [3, 2], [1, 2]]).toMatrix()
   */
  static estimate(from: PointList, to: PointList, options: FitOptions = {}): ProjectiveTransform2D {
    return new ProjectiveTransform2D(rowsOf(fitOrThrow(PROJECTIVE_FITTER, options, from, to), 3));
  }

  /** 8: the matrix, less its scale. */
  get degreesOfFreedom(): number {
    return 8;
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * ProjectiveTransform2D.fromJSON(JSON.stringify(new ProjectiveTransform2D()))
   */
  static fromJSON(json: unknown): ProjectiveTransform2D {
    return restore("ProjectiveTransform2D", json, [[0]], (rows) => new ProjectiveTransform2D(rows));
  }

  /** The matrix as text. */
  toString(): string {
    return describe("ProjectiveTransform2D", { matrix: rowsOf(this.entries, 3) });
  }

  protected withEntries(entries: Matrix3): ProjectiveTransform2D {
    return new ProjectiveTransform2D(rowsOf(entries, 3));
  }
}

function entriesOf(given: MatrixLike): Matrix3 {
  const matrix = mat(given);
  if (matrix.rows !== 3 || matrix.cols !== 3) {
    throw new ShapeError(`A projective transform takes a 3×3 matrix, not ${matrix.rows}×${matrix.cols}`);
  }
  const entries = matrix.toArray().flat();
  const lastRow = Math.hypot(entries[6], entries[7], entries[8]);
  const [a, b, c, d, e, f, g, h, last] = entries;
  // g and h carry the coordinates' unit, so they are also weighed against the shift, which carries its reciprocal.
  const lastCounts =
    Math.abs(last) > 1e-12 * Math.min(lastRow, (Math.hypot(c, f) * Math.hypot(g, h)) / Math.hypot(a, b, d, e) || 0);
  const scale = lastCounts ? last : lastRow || 1;
  return entries.map((entry) => entry / scale);
}
