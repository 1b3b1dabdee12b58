import { checkNumber, checkPositive } from "../../core/checks.ts";
import { ShapeError } from "../../core/errors.ts";
import { restore } from "../../core/json.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import { type Matrix, type MatrixLike, mat } from "../../linalg/matrix.ts";
import type { Point3Like } from "../../linalg/point.ts";
import { type Point3List, packPoint } from "../../linalg/point-list.ts";
import { type Vector3, vec } from "../../linalg/vector.ts";
import { type FitOptions, fitOrThrow } from "../fitting/fitter.ts";
import { determinant3, IDENTITY_3, type Matrix3, multiply3, rowsOf, transpose3 } from "../fitting/matrix3.ts";
import { bestQuaternion, EUCLIDEAN_3D_FITTER, rotationOfQuaternion } from "../fitting/rigid-3d.ts";
import { mapPoints } from "./map-points.ts";
import { quaternionOf, rotationOfVector, vectorOf } from "./rotation.ts";

/** A rotation as w + xi + yj + zk, with the product of Hamilton. */
export interface Quaternion {
  /** The cosine of half the angle. */
  w: number;
  /** The axis' x, times the sine of half the angle. */
  x: number;
  /** The axis' y, likewise. */
  y: number;
  /** The axis' z, likewise. */
  z: number;
}

/** The parts of a Euclidean transform in space. */
export interface Euclidean3DParameters {
  /**
   * A 3×3 rotation matrix, a right-handed turn of `angle` radians about `axis`, a rotation `vector` such as OpenCV's
   * `rvec`, or a quaternion of any length; none by default.
   */
  rotation?: MatrixLike | { axis: Point3Like; angle: number } | { vector: Point3Like } | Quaternion;
  /** The shift that comes last; none by default. */
  translation?: Point3Like;
}

/** How far RᵀR may be from the identity: a rotation written with four decimals passes. */
const ORTHOGONALITY = 1e-3;

/**
 * A rotation and then a translation in space. It never changes.
 * @example
 * new EuclideanTransform3D({ rotation: { axis: [0, 0, 1], angle: Math.PI / 2 } }).apply([1, 0, 0])
 */
export class EuclideanTransform3D {
  private readonly turn: Matrix3;
  private readonly shift: readonly number[];

  /** Without parameters, the identity. A matrix that is nearly a rotation is replaced by the nearest one. */
  constructor(parameters: Euclidean3DParameters = {}) {
    const { rotation, translation = [0, 0, 0] } = parameters;
    this.turn = turnOf(rotation);
    this.shift = [...packPoint("translation", translation, 3)];
  }

  /**
   * The least-squares fit to three or more pairs, never a reflection. Collinear points are an `EstimationError`.
   * @example
   * EuclideanTransform3D.estimate([[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 0, 5], [0, 1, 5], [-1, 0, 5]]).rotation
   */
  static estimate(from: Point3List, to: Point3List, options: FitOptions = {}): EuclideanTransform3D {
    return euclidean3DOf(fitOrThrow(EUCLIDEAN_3D_FITTER, options, from, to));
  }

  /** 6: three of rotation and three of translation. */
  get degreesOfFreedom(): number {
    return 6;
  }

  /** The 3×3 rotation matrix. */
  get rotation(): Matrix {
    return mat(rowsOf(this.turn, 3));
  }

  /** The axis of the rotation times its angle, from 0 to π: OpenCV's `rvec`. */
  get rotationVector(): Vector3 {
    const [x, y, z] = vectorOf(this.turn);
    return vec(x, y, z);
  }

  /** The rotation as a quaternion of length 1, whose `w` is not negative. */
  get quaternion(): Quaternion {
    const [w, x, y, z] = quaternionOf(this.turn);
    return { w, x, y, z };
  }

  /** Where the origin goes. */
  get translation(): Vector3 {
    return vec(this.shift[0], this.shift[1], this.shift[2]);
  }

  /**
   * Moves an array of points, the rows of a matrix, or one point.
   * @example
   * new EuclideanTransform3D({ translation: [0, 0, 1] }).apply([[1, 2, 3], [4, 5, 6]])
   */
  apply(points: readonly Point3Like[]): Vector3[];
  apply(points: Matrix): Matrix;
  apply(point: Point3Like): Vector3;
  apply(input: Point3Like | Point3List): Vector3 | Vector3[] | Matrix {
    const { turn, shift } = this;
    return mapPoints<Vector3>(input, 3, (points) => {
      for (let i = 0; i < points.length; i += 3) {
        const x = points[i];
        const y = points[i + 1];
        const z = points[i + 2];
        for (let row = 0; row < 3; row++) {
          points[i + row] = turn[3 * row] * x + turn[3 * row + 1] * y + turn[3 * row + 2] * z + shift[row];
        }
      }
    });
  }

  /**
   * The transform that applies `first` and then this one, as in a product of matrices.
   * @operator *
   * @example
   * const step = new EuclideanTransform3D({ translation: [0, 0, 1] })
   * step * step
   */
  compose(first: EuclideanTransform3D): EuclideanTransform3D {
    const rotation = rowsOf(multiply3(this.turn, first.turn), 3);
    return new EuclideanTransform3D({ rotation, translation: this.apply(first.shift) });
  }

  /**
   * The transform that undoes this one.
   * @example
   * new EuclideanTransform3D({ translation: [0, 0, 1] }).inv().translation
   */
  inv(): EuclideanTransform3D {
    const turnBack = new EuclideanTransform3D({ rotation: rowsOf(transpose3(this.turn), 3) });
    return turnBack.compose(new EuclideanTransform3D({ translation: this.shift.map((value) => -value) }));
  }

  /** The 4×4 matrix, which acts on columns (x, y, z, 1). */
  toMatrix(): Matrix {
    return mat([...rowsOf(this.turn, 3).map((row, i) => [...row, this.shift[i]]), [0, 0, 0, 1]]);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * EuclideanTransform3D.fromJSON(JSON.stringify(new EuclideanTransform3D()))
   */
  static fromJSON(json: unknown): EuclideanTransform3D {
    return restore(
      "EuclideanTransform3D",
      json,
      { rotation: [[0]], translation: [0] },
      (parameters) => new EuclideanTransform3D(parameters),
    );
  }

  /** The rotation and the translation as text. */
  toString(): string {
    return describe("EuclideanTransform3D", { rotation: rowsOf(this.turn, 3), translation: this.shift });
  }

  /** What `JSON.stringify` writes: the parameters that the constructor takes. */
  toJSON(): { rotation: number[][]; translation: number[] } {
    return { rotation: rowsOf(this.turn, 3), translation: [...this.shift] };
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** From the twelve entries of [R | t]. */
export function euclidean3DOf(entries: readonly number[]): EuclideanTransform3D {
  const rows = rowsOf(entries, 4);
  return new EuclideanTransform3D({
    rotation: rows.map((row) => row.slice(0, 3)),
    translation: rows.map((row) => row[3]),
  });
}

function turnOf(rotation: Euclidean3DParameters["rotation"]): Matrix3 {
  if (!rotation) return IDENTITY_3;
  if ("axis" in rotation) return aboutAxis(rotation.axis, rotation.angle);
  if ("vector" in rotation) return rotationOfVector([...packPoint("vector", rotation.vector, 3)]);
  if (!("w" in rotation)) return nearestRotation(mat(rotation));
  const parts = [rotation.w, rotation.x, rotation.y, rotation.z];
  const length = Math.hypot(...parts);
  checkPositive("The quaternion's length", length);
  return rotationOfQuaternion(parts.map((part) => part / length));
}

function aboutAxis(axis: Point3Like, angle: number): Matrix3 {
  checkNumber("angle", angle);
  const direction = [...packPoint("axis", axis, 3)];
  const length = Math.hypot(...direction);
  if (length === 0) throw new RangeError("axis must not be zero");
  return rotationOfQuaternion([Math.cos(angle / 2), ...direction.map((part) => (part / length) * Math.sin(angle / 2))]);
}

function nearestRotation(matrix: Matrix): Matrix3 {
  if (matrix.rows !== 3 || matrix.cols !== 3) {
    throw new ShapeError(`rotation must be a 3×3 matrix, not ${matrix.rows}×${matrix.cols}`);
  }
  const entries = matrix.toArray().flat();
  const transposed = transpose3(entries);
  const skew = Math.hypot(...multiply3(transposed, entries).map((entry, i) => entry - IDENTITY_3[i]));
  if (!(skew <= ORTHOGONALITY)) throw new RangeError("rotation must have perpendicular columns of length 1");
  const quaternion = determinant3(entries) > 0 && bestQuaternion(transposed);
  if (!quaternion) throw new RangeError("rotation is a reflection: its determinant is −1");
  return skew <= 8 * Number.EPSILON ? entries : rotationOfQuaternion(quaternion);
}
