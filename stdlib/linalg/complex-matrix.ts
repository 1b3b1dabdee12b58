import { checkIndex } from "../core/checks.ts";
import { allocateGrid, type Grid, transposeOf } from "../core/grid.ts";
import { restore } from "../core/json.ts";
import { diagonalGrid, identityGrid } from "./arrays/build.ts";
import { copyOf } from "./arrays/copy.ts";
import { formatTable } from "./arrays/format.ts";
import { checkProduct, shapeOf } from "./arrays/shapes.ts";
import { checkedBlock, checkedColumn, checkedRow, diagonalOf } from "./arrays/views.ts";
import { adviseOnProduct } from "./channel-products.ts";
import { complexDeterminant } from "./complex/determinant.ts";
import { conjugateOf, mapParts, type Pair, pairProduct, tableOfPair } from "./complex/pair.ts";
import { complexInverse, complexSolve, complexSvd, hermitianEigen } from "./complex/solvers.ts";
import { Complex, type ComplexLike } from "./complex.ts";
import { ComplexOperations } from "./complex-array.ts";
import { complexColumnsOf, isComplexVectorLike, isScalar, joined, operandOf, partsOf } from "./complex-operands.ts";
import { ComplexVector, type ComplexVectorLike } from "./complex-vector.ts";
import { Matrix, type MatrixLike } from "./matrix.ts";
import type { FactorOptions } from "./solvers/options.ts";
import { type Vector, vectorOver } from "./vector.ts";

/** A complex or real matrix, or an array of its rows. */
export type ComplexMatrixLike = ComplexMatrix | Matrix | readonly ComplexVectorLike[];

/**
 * A dense two-dimensional array of complex numbers.
 * @example
 * const i = complex(0, 1), A = ComplexMatrix.from([[2, i], [-i, 2]])
 * A * A.conjTranspose()
 */
export class ComplexMatrix extends ComplexOperations<Matrix, ComplexMatrixLike> implements Iterable<ComplexVector> {
  /** A copy of `rows`, as from `ComplexMatrix.from`. Subclasses call it. */
  constructor(rows: ComplexMatrixLike);
  /** @internal */
  constructor(parts: Pair);
  constructor(source: ComplexMatrixLike | Pair) {
    super("length" in source || "rows" in source ? ComplexMatrix.from(source).parts : source);
  }

  /**
   * A copy of `rows`, plus i times `imag` if that is given.
   * @example
   * ComplexMatrix.from([[1, 2], [3, 4]], Matrix.identity(2))
   */
  static from(rows: ComplexMatrixLike, imag?: MatrixLike): ComplexMatrix {
    const isEmptyArray = Array.isArray(rows) && rows.length === 0;
    return isEmptyArray ? ComplexMatrix.zeros(0, 0) : new ComplexMatrix(joined(rows, imag));
  }

  /** A matrix of zeros. */
  static zeros(rows: number, cols: number): ComplexMatrix {
    return new ComplexMatrix({ real: allocateGrid("f64", rows, cols), imag: allocateGrid("f64", rows, cols) });
  }

  /** The square matrix with ones on its diagonal. */
  static identity(size: number): ComplexMatrix {
    return new ComplexMatrix({ real: identityGrid(size), imag: allocateGrid("f64", size, size) });
  }

  /**
   * The square matrix with `values` on a diagonal. `offset` is 0 by default, and positive above the main one.
   * @example
   * ComplexMatrix.diagonal([1, complex(0, 1)])
   */
  static diagonal(values: ComplexVectorLike, offset: number = 0): ComplexMatrix {
    return new ComplexMatrix(mapParts(partsOf(values), (part) => diagonalGrid(part, offset)));
  }

  /** The number of rows. */
  get rows(): number {
    return this.parts.real.rows;
  }

  /** The number of columns. */
  get cols(): number {
    return this.parts.real.cols;
  }

  /** The element at (row, col). */
  get(row: number, col: number): Complex {
    checkIndex("Column", col, this.cols);
    return this.row(row).get(col);
  }

  /** Changes the element at (row, col). */
  set(row: number, col: number, value: ComplexLike): void {
    checkIndex("Column", col, this.cols);
    this.row(row).set(col, value);
  }

  /**
   * A view of one row. It writes through.
   * @operator []
   */
  row(index: number): ComplexVector {
    return new ComplexVector(mapParts(this.parts, (part) => checkedRow(part, index)));
  }

  /** A view of one column. It writes through. */
  col(index: number): ComplexVector {
    return new ComplexVector(mapParts(this.parts, (part) => checkedColumn(part, index)));
  }

  /** A view of a diagonal. It writes through. `offset` is 0 by default, and positive above the main diagonal. */
  diagonal(offset: number = 0): ComplexVector {
    return new ComplexVector(mapParts(this.parts, (part) => diagonalOf(part, offset)));
  }

  /** A view of `rows` × `cols` elements whose top left is (row, col). It writes through. */
  block(row: number, col: number, rows: number, cols: number): this {
    return this.over(mapParts(this.parts, (part) => checkedBlock(part, row, col, rows, cols)));
  }

  /**
   * Copies `values` over one row.
   * @operator []=
   */
  setRow(index: number, values: ComplexVectorLike): void {
    this.row(index).setAll(values);
  }

  /** A copy with rows and columns exchanged, and nothing conjugated. */
  transpose(): this {
    return this.over(mapParts(this.parts, (part) => copyOf(transposeOf(part))));
  }

  /** The conjugate transpose, Aᴴ. */
  conjTranspose(): this {
    return this.over(conjugateOf(mapParts(this.parts, transposeOf)));
  }

  /** The sum of the main diagonal. */
  trace(): Complex {
    return this.diagonal().sum();
  }

  /**
   * The matrix scaled by a number, or its matrix product with a vector or a matrix.
   * @operator *
   */
  mul(other: ComplexLike): this;
  mul(other: ComplexVectorLike): ComplexVector;
  mul(other: ComplexMatrixLike): ComplexMatrix;
  mul(other: ComplexLike | ComplexVectorLike | ComplexMatrixLike): ComplexMatrix | ComplexVector {
    if (isScalar(other)) return this.mulElements(other);
    const { parts, shape } = operandOf(other);
    checkProduct(shapeOf(this), shape);
    adviseOnProduct(this, other);
    if (shape.isVector) return new ComplexVector(pairProduct(parts, mapParts(this.parts, transposeOf)));
    return new ComplexMatrix(pairProduct(this.parts, parts));
  }

  /**
   * `other` times this matrix. A vector is a row.
   * @operator reflected *
   */
  premul(other: ComplexLike): this;
  premul(other: ComplexVectorLike): ComplexVector;
  premul(other: ComplexMatrixLike): ComplexMatrix;
  premul(other: ComplexLike | ComplexVectorLike | ComplexMatrixLike): ComplexMatrix | ComplexVector {
    if (isScalar(other)) return this.mulElements(other);
    const parts = partsOf(other);
    const result = isComplexVectorLike(other) ? new ComplexVector(parts).mul(this) : new ComplexMatrix(parts).mul(this);
    adviseOnProduct(this, other);
    return result;
  }

  /**
   * The x with Ax = b. A matrix that is singular to working precision is a SingularMatrixError.
   * @example
   * ComplexMatrix.from([[1, 2], [3, 4]], Matrix.identity(2)).solve([1, complex(0, 1)])
   */
  solve(b: ComplexVectorLike): ComplexVector;
  solve(b: ComplexMatrixLike): ComplexMatrix;
  solve(b: ComplexVectorLike | ComplexMatrixLike): ComplexMatrix | ComplexVector {
    const x = complexSolve(this.parts, complexColumnsOf(b));
    return isComplexVectorLike(b) ? new ComplexVector(mapParts(x, transposeOf)) : new ComplexMatrix(x);
  }

  /** The inverse. A matrix that is singular to working precision is a SingularMatrixError. */
  inv(): ComplexMatrix {
    return new ComplexMatrix(complexInverse(this.parts));
  }

  /** The determinant. */
  det(): Complex {
    const { real, imag } = complexDeterminant(this.parts);
    return new Complex(real, imag);
  }

  /**
   * The real eigenvalues of a Hermitian matrix, ascending, and orthonormal eigenvectors as columns. A matrix that is
   * not Hermitian, beyond round-off, is a RangeError.
   * @example
   * const { values, vectors } = ComplexMatrix.from([[2, 0], [0, 2]], [[0, 1], [-1, 0]]).eigh()
   */
  eigh(): { values: Vector; vectors: ComplexMatrix } {
    const { values, vectors } = hermitianEigen(this.parts, true);
    return { values: vectorOver(values), vectors: new ComplexMatrix(vectors) };
  }

  /** The eigenvalues alone of a Hermitian matrix, ascending. */
  eigvalsh(): Vector {
    return vectorOver(hermitianEigen(this.parts, false).values);
  }

  /**
   * The singular value decomposition A = U diag(s) Vᴴ, with `s` descending.
   * @example
   * const { U, s, V } = ComplexMatrix.from([[1, 2], [3, 4]], Matrix.identity(2)).svd()
   */
  svd(options: FactorOptions = {}): { U: ComplexMatrix; s: Vector; V: ComplexMatrix } {
    const { u, s, v } = complexSvd(this.parts, options.full ? "full" : "economy");
    return { U: new ComplexMatrix(u), s: vectorOver(s), V: new ComplexMatrix(v) };
  }

  /** The singular values alone, descending. */
  svdvals(): Vector {
    return vectorOver(complexSvd(this.parts, "none").s);
  }

  /** The rows as plain arrays. */
  toArray(): Complex[][] {
    return Array.from(this, (row) => row.toArray());
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * ComplexMatrix.fromJSON(JSON.stringify(ComplexMatrix.zeros(1, 2)))
   */
  static fromJSON(json: unknown): ComplexMatrix {
    return restore("ComplexMatrix", json, { real: [[0]], imag: [[0]] }, ({ real, imag }) =>
      ComplexMatrix.from(real, imag),
    );
  }

  /** What `JSON.stringify` writes: an array of rows for each part. */
  toJSON(): { real: number[][]; imag: number[][] } {
    return { real: this.real().toArray(), imag: this.imag().toArray() };
  }

  /** Goes through views of the rows. */
  *[Symbol.iterator](): Iterator<ComplexVector> {
    for (let row = 0; row < this.rows; row++) yield this.row(row);
  }

  /** @internal */
  protected override format(width?: number): string {
    return formatTable(this.constructor.name, "", tableOfPair(this.parts), width);
  }

  /** @internal */
  protected override over(parts: Pair): this {
    return new ComplexMatrix(parts) as this;
  }

  /** @internal */
  protected override realOver(grid: Grid): Matrix {
    return new Matrix(grid);
  }

  /** @internal */
  protected override numberOf(real: number, imag: number): Complex {
    return new Complex(real, imag);
  }
}
