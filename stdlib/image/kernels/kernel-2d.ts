import { checkInteger } from "../../core/checks.ts";
import { restore } from "../../core/json.ts";
import { formatTable, type InspectOptions, tableOf } from "../../linalg/arrays/format.ts";
import { gridOf, Matrix, type MatrixLike } from "../../linalg/matrix.ts";
import { Vector, type VectorLike } from "../../linalg/vector.ts";
import { mirrorStencil, type Stencil } from "../rows/stencil.ts";
import {
  boxWeights,
  checkedNorm,
  checkedStencil,
  describeNorm,
  type GaussianOptions,
  gaussianWeights,
  hasParity,
  parityPart,
  sumOfWeights,
  unitNorm,
  weightAt,
  weightGrid,
} from "./weights.ts";

/**
 * Filter weights for the rows `firstRow` to `lastRow` and the columns `firstCol` to `lastCol`, which may be negative.
 * @example
 * const sharpen = new Kernel2D([[0, -1, 0], [-1, 5, -1], [0, -1, 0]])
 * Channel.random(8, 8).convolve(sharpen)
 */
export class Kernel2D {
  /** @internal */
  readonly stencil: Stencil;
  /** What a filter divides its result by, so that the weights can be whole numbers. */
  readonly norm: number;

  /**
   * Copies the weights.
   * @example
   * new Kernel2D([[1, 1], [1, 1]], { firstRow: 0, firstCol: 0, norm: 4 })
   */
  constructor(
    values: MatrixLike,
    options: {
      /** The index of the first row. By default the kernel is centred: -1 for 2 or 3 rows, -2 for 4 or 5. */
      firstRow?: number;
      /** The index of the first column; centred by default. */
      firstCol?: number;
      /** What a filter divides its result by; 1 by default. */
      norm?: number;
    } = {},
  ) {
    this.stencil = checkedStencil(gridOf(values), options.firstRow, options.firstCol);
    this.norm = checkedNorm(options.norm);
  }

  /**
   * A Gaussian of standard deviation `sigma`, whose weights add up to 1.
   * @example
   * Kernel2D.gaussian(0.8, { radius: 1 })
   */
  static gaussian(sigma: number, options: GaussianOptions = {}): Kernel2D {
    const bell = gaussianWeights(sigma, options);
    return new Kernel2D(outer(bell, bell));
  }

  /**
   * The mean of `rows` × `cols` pixels; square when `cols` is left out.
   * @example
   * Kernel2D.box(3)
   */
  static box(rows: number, cols: number = rows): Kernel2D {
    return new Kernel2D(outer(boxWeights(rows), boxWeights(cols)), { norm: rows * cols });
  }

  /**
   * Sobel's 3×3 derivative. Convolving with it gives 8 times the slope along the axis, as `cv2.Sobel` does.
   * @example
   * Channel.from([[0, 0.1, 0.2]]).convolve(Kernel2D.sobel("x"))
   */
  static sobel(axis: "x" | "y"): Kernel2D {
    return derivative(axis, [1, 2, 1]);
  }

  /**
   * Scharr's 3×3 derivative. Convolving with it gives 32 times the slope along the axis, as `cv2.Scharr` does.
   * @example
   * Kernel2D.scharr("y")
   */
  static scharr(axis: "x" | "y"): Kernel2D {
    return derivative(axis, [3, 10, 3]);
  }

  /**
   * The sum of the second differences along x and y: four neighbours less four times the centre.
   * @example
   * Channel.from([[0, 1, 4, 9]]).convolve(Kernel2D.laplacian())
   */
  static laplacian(): Kernel2D {
    return new Kernel2D([
      [0, 1, 0],
      [1, -4, 1],
      [0, 1, 0],
    ]);
  }

  /** The number of rows. */
  get rows(): number {
    return this.stencil.rows;
  }

  /** The number of columns. */
  get cols(): number {
    return this.stencil.cols;
  }

  /** The index of the first row. */
  get firstRow(): number {
    return this.stencil.top;
  }

  /** The index of the last row. */
  get lastRow(): number {
    return this.firstRow + this.rows - 1;
  }

  /** The index of the first column. */
  get firstCol(): number {
    return this.stencil.left;
  }

  /** The index of the last column. */
  get lastCol(): number {
    return this.firstCol + this.cols - 1;
  }

  /**
   * The weight at (row, col), not divided by the norm; 0 outside the index ranges.
   * @example
   * Kernel2D.laplacian().get(0, 0)
   */
  get(row: number, col: number): number {
    checkInteger("The row", row, -Infinity);
    checkInteger("The column", col, -Infinity);
    return weightAt(this.stencil, row, col);
  }

  /**
   * The sum of the weights divided by the norm: what the filter makes of a picture of ones.
   * @example
   * Kernel2D.box(3).sum()
   */
  sum(): number {
    return sumOfWeights(this.stencil) / this.norm;
  }

  /**
   * The same weights with the norm that makes `sum()` 1. A `RangeError` if they add up to 0.
   * @example
   * new Kernel2D([[1, 2], [2, 4]]).normalize().norm
   */
  normalize(): Kernel2D {
    return kernelOver(this.stencil, unitNorm(this.stencil));
  }

  /**
   * The kernel k(-row, -col).
   * @example
   * Kernel2D.sobel("x").mirror()
   */
  mirror(): Kernel2D {
    return kernelOver(mirrorStencil(this.stencil), this.norm);
  }

  /**
   * Whether k(-row, -col) = k(row, col), so that convolution and correlation agree.
   * @example
   * Kernel2D.laplacian().isSymmetric()
   */
  isSymmetric(tolerance: number = 0): boolean {
    return hasParity(this.stencil, this.norm, 1, tolerance);
  }

  /**
   * Whether k(-row, -col) = -k(row, col).
   * @example
   * Kernel2D.sobel("x").isAntisymmetric()
   */
  isAntisymmetric(tolerance: number = 0): boolean {
    return hasParity(this.stencil, this.norm, -1, tolerance);
  }

  /**
   * Half the sum of the kernel and its mirror image.
   * @example
   * new Kernel2D([[1, 2], [3, 4]]).symmetricPart()
   */
  symmetricPart(): Kernel2D {
    return kernelOver(parityPart(this.stencil, 1), this.norm);
  }

  /**
   * Half the difference between the kernel and its mirror image.
   * @example
   * new Kernel2D([[1, 2], [3, 4]]).antisymmetricPart()
   */
  antisymmetricPart(): Kernel2D {
    return kernelOver(parityPart(this.stencil, -1), this.norm);
  }

  /** The rows of weights, not divided by the norm. */
  toArray(): number[][] {
    return new Matrix(weightGrid(this.stencil)).toArray();
  }

  /** What `JSON.stringify` writes: the weights, the first indices and the norm. */
  toJSON(): { values: number[][]; firstRow: number; firstCol: number; norm: number } {
    return { values: this.toArray(), firstRow: this.firstRow, firstCol: this.firstCol, norm: this.norm };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Kernel2D.fromJSON(JSON.stringify(Kernel2D.box(3)))
   */
  static fromJSON(json: unknown): Kernel2D {
    return restore(
      "Kernel2D",
      json,
      { values: [[0]], firstRow: 0, firstCol: 0, norm: 0 },
      ({ values, ...options }) => new Kernel2D(values, options),
    );
  }

  /** The index ranges, the norm and the weights. */
  toString(): string {
    return this.format();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options?: InspectOptions): string {
    return this.format(options?.breakLength);
  }

  private format(width?: number): string {
    const ranges = `(${this.firstRow}..${this.lastRow}, ${this.firstCol}..${this.lastCol})`;
    return formatTable("Kernel2D", ranges + describeNorm(this.norm), tableOf(weightGrid(this.stencil)), width);
  }
}

function kernelOver(stencil: Stencil, norm: number): Kernel2D {
  return new Kernel2D(new Matrix(weightGrid(stencil)), { firstRow: stencil.top, firstCol: stencil.left, norm });
}

function outer(down: VectorLike, across: VectorLike): Matrix {
  return Vector.from(down).outer(across);
}

/** Convolution mirrors the kernel, so the positive weights come first. */
function derivative(axis: "x" | "y", smoothing: number[]): Kernel2D {
  const difference = [1, 0, -1];
  return new Kernel2D(axis === "x" ? outer(smoothing, difference) : outer(difference, smoothing));
}
