import { SingularMatrixError } from "../../core/errors.ts";
import type { AnyChannel } from "../../image/channel.ts";
import { type WarpOptions, warpByMatrix } from "../../image/filters/warp.ts";
import type { Image } from "../../image/image.ts";
import { type Matrix, mat } from "../../linalg/matrix.ts";
import type { PointLike } from "../../linalg/point.ts";
import type { PointList } from "../../linalg/point-list.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import { inverse3, isSingular3, type Matrix3, multiply3, rowsOf } from "../fitting/matrix3.ts";
import { mapPoints } from "./map-points.ts";

/**
 * An invertible map of the plane that keeps lines straight. Its 3×3 matrix acts on columns (x, y, 1). Transforms
 * never change.
 * @example
 * new EuclideanTransform2D({ translation: [5, 0] }) instanceof Transform2D
 */
export abstract class Transform2D {
  /** @internal */
  readonly entries: Matrix3;

  protected constructor(entries: Matrix3) {
    if (!entries.every(Number.isFinite)) throw new RangeError("A transform's matrix must hold finite numbers");
    if (isSingular3(entries)) throw new SingularMatrixError("A transform's matrix must have an inverse");
    // Adding zero turns −0 into 0.
    this.entries = entries.map((entry) => entry + 0);
  }

  /** The number of free parameters of this kind of transform. */
  abstract get degreesOfFreedom(): number;

  /**
   * Moves an array of points, the rows of a matrix, or one point. One that lands at infinity is a `RangeError`.
   * @example
   * const turn = new EuclideanTransform2D({ angle: Math.PI / 2 })
   * console.log(turn.apply([1, 0]), turn.apply([[1, 0], [0, 1]]))
   */
  apply(points: readonly PointLike[]): Vector2[];
  apply(points: Matrix): Matrix;
  apply(point: PointLike): Vector2;
  apply(input: PointLike | PointList): Vector2 | Vector2[] | Matrix {
    const [a, b, c, d, e, f, g, h, k] = this.entries;
    return mapPoints<Vector2>(input, 2, (points) => {
      for (let i = 0; i < points.length; i += 2) {
        const x = points[i];
        const y = points[i + 1];
        const weight = g * x + h * y + k;
        if (weight === 0) throw new RangeError(`The transform sends (${x}, ${y}) to infinity`);
        points[i] = (a * x + b * y + c) / weight;
        points[i + 1] = (d * x + e * y + f) / weight;
      }
    });
  }

  /**
   * The transform that applies `first` and then this one, as in a product of matrices. It is of the more general of
   * the two kinds.
   * @operator *
   * @example
   * new SimilarityTransform2D({ scale: 2 }) * new EuclideanTransform2D({ translation: [1, 0] })
   */
  compose(first: Transform2D): Transform2D {
    const general = this.degreesOfFreedom >= first.degreesOfFreedom ? this : first;
    return general.withEntries(multiply3(this.entries, first.entries));
  }

  /**
   * The transform that undoes this one.
   * @example
   * new SimilarityTransform2D({ scale: 2 }).inv().scale
   */
  inv(): this {
    return this.withEntries(inverse3(this.entries)) as this;
  }

  /** The 3×3 matrix. Its last element is 1, unless the origin goes to infinity. */
  toMatrix(): Matrix {
    return mat(rowsOf(this.entries, 3));
  }

  /**
   * A picture of the same type in which what was at p is at `apply(p)`. Nothing is smoothed: blur first when
   * shrinking by more than half.
   * @example
   * new EuclideanTransform2D({ translation: [1, 0] }).warp(Channel.from([[1, 0.5, 0]]), { width: 4 })
   */
  warp(image: Image, options?: WarpOptions): Image;
  warp<C extends AnyChannel>(channel: C, options?: WarpOptions): C;
  warp(picture: Image | AnyChannel, options: WarpOptions = {}): Image | AnyChannel {
    return picture.warped(warpByMatrix(inverse3(this.entries), picture, options), options);
  }

  /** The kind and the parameters as text. */
  abstract toString(): string;

  /** What `JSON.stringify` writes: the rows of the matrix. */
  toJSON(): number[][] {
    return rowsOf(this.entries, 3);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** A transform of the same kind, which the entries fit up to rounding. */
  protected abstract withEntries(entries: Matrix3): Transform2D;
}
