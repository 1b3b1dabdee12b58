import { checkIndex } from "../runtime/checks.ts";
import { ShapeError } from "../runtime/errors.ts";
import { ELEMENT_TRAITS, type ElementType, storable } from "./element-type.ts";
import { allocateGrid, blockOf, type Grid, indexAt } from "./grid.ts";
import { Vector, type VectorLike, vectorOver } from "./vector.ts";

/** A matrix, or an array of its rows. */
export type MatrixLike = Matrix | readonly VectorLike[];

/** A dense two-dimensional array of numbers. */
export class Matrix {
  /** @internal */
  readonly grid: Grid;

  /** @internal */
  constructor(grid: Grid) {
    this.grid = grid;
  }

  /** A matrix of zeros. */
  static zeros(rows: number, cols: number): Matrix {
    return new Matrix(allocateGrid("f64", rows, cols));
  }

  /** The number of rows. */
  get rows(): number {
    return this.grid.rows;
  }

  /** The number of columns. */
  get cols(): number {
    return this.grid.cols;
  }

  /** How the elements are stored. */
  get type(): ElementType {
    return this.grid.type;
  }

  /** The element at (row, col). */
  get(row: number, col: number): number {
    checkIndex("Row", row, this.rows);
    checkIndex("Column", col, this.cols);
    return this.grid.data[indexAt(this.grid, row, col)];
  }

  /** Changes the element at (row, col). Integer types round and saturate. */
  set(row: number, col: number, value: number): void {
    checkIndex("Row", row, this.rows);
    checkIndex("Column", col, this.cols);
    this.grid.data[indexAt(this.grid, row, col)] = storable(value, this.type);
  }

  /**
   * A view of one row.
   * @operator []
   */
  row(index: number): Vector {
    checkIndex("Row", index, this.rows);
    return vectorOver(blockOf(this.grid, index, 0, 1, this.cols));
  }

  /** The rows as plain arrays. */
  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, row) => this.row(row).toArray());
  }

  /**
   * A value of this class over other storage. Channels override it, so that their views and results stay channels.
   * @internal
   */
  protected over(grid: Grid): this {
    return new Matrix(grid) as this;
  }

  /**
   * The element type of computed results. Integer matrices compute in f64; channels keep their type and saturate.
   * @internal
   */
  protected get resultType(): ElementType {
    return ELEMENT_TRAITS[this.type].isInteger ? "f64" : this.type;
  }
}

/** The storage of a matrix as it is, or a copy of rows given as arrays. */
export function gridOf(matrix: MatrixLike): Grid {
  if (matrix instanceof Matrix) return matrix.grid;
  const grid = allocateGrid("f64", matrix.length, matrix[0]?.length ?? 0);
  matrix.forEach((row, index) => {
    if (row.length !== grid.cols) {
      throw new ShapeError(`Row ${index} has ${row.length} elements, but row 0 has ${grid.cols}`);
    }
    grid.data.set(row instanceof Vector ? row.toArray() : row, index * grid.cols);
  });
  return grid;
}

/** A matrix with the given rows. */
export function mat(rows: MatrixLike): Matrix {
  return new Matrix(gridOf(rows instanceof Matrix ? rows.toArray() : rows));
}
