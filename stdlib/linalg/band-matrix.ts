import { checkIndex, checkInteger } from "../core/checks.ts";
import { allocateGrid, type Grid, packedGrid, stridedView } from "../core/grid.ts";
import { restore } from "../core/json.ts";
import { isZero } from "./arrays/compare.ts";
import { copyInto } from "./arrays/copy.ts";
import { formatNumber, formatTable, type InspectOptions } from "./arrays/format.ts";
import { checkProduct, checkSquare, shapeOf } from "./arrays/shapes.ts";
import { diagonalOf } from "./arrays/views.ts";
import { Matrix, type MatrixLike, shapedLike } from "./matrix.ts";
import { columnsOf, gridOf, isVectorLike, lineOf } from "./operands.ts";
import { Band, bandProduct, bandSolve } from "./solvers/band.ts";
import type { SolveOptions } from "./solvers/options.ts";
import { type Vector, type VectorLike, vectorOver } from "./vector.ts";

/**
 * A square matrix that stores only some diagonals around the main one. Its product and solve take time in proportion
 * to its size.
 * @example
 * const T = BandMatrix.zeros(1000, 1, 1)
 * T.diagonal().fill(2); T.diagonal(1).fill(-1); T.diagonal(-1).fill(-1)
 * T.solve(Vector.zeros(1000).fill(1))
 */
export class BandMatrix {
  private constructor(private readonly band: Band) {}

  /** A matrix of zeros with room for `lower` diagonals below the main one and `upper` above it. */
  static zeros(size: number, lower: number, upper: number): BandMatrix {
    checkInteger("size", size);
    checkInteger("lower", lower, 0, Math.max(0, size - 1));
    checkInteger("upper", upper, 0, Math.max(0, size - 1));
    return new BandMatrix(new Band(size, lower, upper));
  }

  /**
   * A copy of a square matrix, with the narrowest band that holds it.
   * @example
   * BandMatrix.from([[2, 1, 0], [1, 2, 1], [0, 1, 2]])
   */
  static from(rows: MatrixLike): BandMatrix {
    const dense = gridOf(rows);
    checkSquare("BandMatrix.from", dense);
    const reach = (side: 1 | -1): number => {
      let k = Math.max(0, dense.rows - 1);
      while (k > 0 && isZero(diagonalOf(dense, side * k), 0)) k--;
      return k;
    };
    const result = BandMatrix.zeros(dense.rows, reach(-1), reach(1));
    for (let k = -result.lower; k <= result.upper; k++) copyInto(result.storedDiagonal(k), diagonalOf(dense, k));
    return result;
  }

  /** The number of rows, and of columns. */
  get size(): number {
    return this.band.size;
  }

  /** The number of stored diagonals below the main one. */
  get lower(): number {
    return this.band.lower;
  }

  /** The number of stored diagonals above the main one. */
  get upper(): number {
    return this.band.upper;
  }

  /** The element at (row, col), which is 0 outside the band. */
  get(row: number, col: number): number {
    return this.isStored(row, col) ? this.band.data[this.band.indexOf(row, col)] : 0;
  }

  /** Changes the element at (row, col). Outside the band, anything but 0 is a RangeError. */
  set(row: number, col: number, value: number): void {
    if (this.isStored(row, col)) this.band.data[this.band.indexOf(row, col)] = value;
    else if (value !== 0) throw new RangeError(`(${row}, ${col}) is outside the band: ${this.extent()}`);
  }

  /** A view of a diagonal. It writes through. `offset` is 0 by default, and positive above the main diagonal. */
  diagonal(offset: number = 0): Vector {
    checkInteger("The diagonal", offset, -this.lower, this.upper);
    return vectorOver(this.storedDiagonal(offset));
  }

  /**
   * The product with a vector or a matrix.
   * @operator *
   */
  mul(other: VectorLike): Vector;
  mul(other: MatrixLike): Matrix;
  mul(other: MatrixLike | VectorLike): Matrix | Vector {
    const shape = isVectorLike(other) ? shapeOf(lineOf(other), true) : shapeOf(gridOf(other));
    checkProduct(shapeOf({ rows: this.size, cols: this.size }), shape);
    return shapedLike(other, bandProduct(this.band, columnsOf(other)));
  }

  /** The x with Ax = b, by pivoted LU. A matrix that is singular to working precision is a SingularMatrixError. */
  solve(b: VectorLike, options?: SolveOptions): Vector;
  solve(b: MatrixLike, options?: SolveOptions): Matrix;
  solve(b: MatrixLike | VectorLike, options: SolveOptions = {}): Matrix | Vector {
    return shapedLike(b, bandSolve(this.band, columnsOf(b), options.transpose ?? false));
  }

  /** A dense copy. */
  toMatrix(): Matrix {
    const dense = allocateGrid("f64", this.size, this.size);
    for (let k = -this.lower; k <= this.upper; k++) copyInto(diagonalOf(dense, k), this.storedDiagonal(k));
    return new Matrix(dense);
  }

  /** What `JSON.stringify` writes: the diagonals from the lowest up, and how many lie below the main one. */
  toJSON(): { lower: number; diagonals: number[][] } {
    const { lower, upper } = this;
    return {
      lower,
      diagonals: Array.from({ length: lower + upper + 1 }, (_, k) => this.diagonal(k - lower).toArray()),
    };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * BandMatrix.fromJSON(JSON.stringify(BandMatrix.zeros(3, 1, 0)))
   */
  static fromJSON(json: unknown): BandMatrix {
    return restore("BandMatrix", json, { lower: 0, diagonals: [[0]] }, ({ lower, diagonals }) => {
      const result = BandMatrix.zeros(diagonals[lower]?.length ?? 0, lower, diagonals.length - 1 - lower);
      for (const [k, values] of diagonals.entries()) result.diagonal(k - lower).setAll(values);
      return result;
    });
  }

  /** The text that the console shows, with a dot for each element outside the band. */
  toString(): string {
    return this.format();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options?: InspectOptions): string {
    return this.format(options?.breakLength);
  }

  private format(width?: number): string {
    const textAt = (row: number, col: number): string =>
      this.band.holds(row, col) ? formatNumber(this.get(row, col)) : "·";
    return formatTable("BandMatrix", `(${this.extent()})`, { rows: this.size, cols: this.size, textAt }, width);
  }

  private extent(): string {
    return `diagonals ${-this.lower || 0} to ${this.upper}`;
  }

  private isStored(row: number, col: number): boolean {
    checkIndex("Row", row, this.size);
    checkIndex("Column", col, this.size);
    return this.band.holds(row, col);
  }

  private storedDiagonal(k: number): Grid {
    const width = this.lower + this.upper + 1;
    const rows = packedGrid("f64", this.band.data, this.size, width);
    return stridedView(rows, Math.max(0, -k), this.lower + k, 1, this.size - Math.abs(k), 0, width);
  }
}
