import { checkIndex, checkInteger } from "../core/checks.ts";
import { type ElementType, storable } from "../core/element-type.ts";
import { allocateGrid, type Grid, indexAt, isGrid, sizeOf, transposeOf } from "../core/grid.ts";
import { reserve } from "../core/host.ts";
import { restore } from "../core/json.ts";
import { ArrayOperations } from "./array-operations.ts";
import { diagonalGrid, fillNormal, fillUniform, identityGrid } from "./arrays/build.ts";
import { fillByCallback } from "./arrays/callbacks.ts";
import { isIdentity, isSymmetric } from "./arrays/compare.ts";
import { copyOf } from "./arrays/copy.ts";
import type { Operand } from "./arrays/elementwise.ts";
import { formatTable, tableOf } from "./arrays/format.ts";
import { applyToLines } from "./arrays/lines.ts";
import * as loops from "./arrays/loops.ts";
import { type Marks, markedElements, placesOf } from "./arrays/marks.ts";
import { matlabLiteral } from "./arrays/matlab.ts";
import { keepLowerTriangle, keepUpperTriangle, reshaped, resized, stacked, swapLines } from "./arrays/rearrange.ts";
import * as reductions from "./arrays/reductions.ts";
import { kroneckerProduct, type PadOptions, padded, rolled, tiled } from "./arrays/repetition.ts";
import { flattened, gathered, scatter, scatterAtPlaces } from "./arrays/selection.ts";
import { checkProduct, mismatch, shapeOf } from "./arrays/shapes.ts";
import { storedResult } from "./arrays/transfer.ts";
import {
  checkedBlock,
  checkedColumn,
  checkedRow,
  diagonalOf,
  repeatedRow,
  stretched,
  turnedByQuarters,
  withColumnsReversed,
  withRowsReversed,
} from "./arrays/views.ts";
import { adviseOnPower, adviseOnProduct } from "./channel-products.ts";
import { generalEigen, generalEigenvalues } from "./complex/general-eigen.ts";
import { ComplexMatrix } from "./complex-matrix.ts";
import { ComplexVector } from "./complex-vector.ts";
import { product } from "./dense/product.ts";
import { unitRows } from "./directions.ts";
import { exponential } from "./functions/exponential.ts";
import { logarithm } from "./functions/logarithm.ts";
import { squareRoot } from "./functions/square-root.ts";
import { LuFactorization } from "./lu-factorization.ts";
import { arrayOver, Mask } from "./mask.ts";
import { columnsOf, gridOf, isVectorLike, lineOf, matchingGrid } from "./operands.ts";
import { indicesOf, marksOfWhole, type Selector, valuesFor, valuesForBlock } from "./selectors.ts";
import { correlation, covariance, principalComponents } from "./solvers/covariance.ts";
import { solveLeastSquares } from "./solvers/least-squares.ts";
import type {
  AxisOptions,
  CovarianceOptions,
  FactorOptions,
  KeepDimsOptions,
  LeastSquaresOptions,
  MatrixProductOptions,
  NaNOptions,
  RankOptions,
  SolveOptions,
  TriangularOptions,
} from "./solvers/options.ts";
import * as orthogonal from "./solvers/orthogonal.ts";
import { matrixPower } from "./solvers/power.ts";
import { addProductInto } from "./solvers/product-update.ts";
import { solveWithError } from "./solvers/refined-solve.ts";
import * as square from "./solvers/square.ts";
import * as subspaces from "./solvers/subspaces.ts";
import { singularValues, svd } from "./solvers/svd.ts";
import { symmetricEigen } from "./solvers/symmetric-eigen.ts";
import * as triangular from "./solvers/triangular.ts";
import { type RandomOptions, type Vector, type VectorLike, vectorOver } from "./vector.ts";

export { gridOf };

/** A matrix, or an array of its rows. */
export type MatrixLike = Matrix | readonly VectorLike[];

/** What an array in V8 takes besides its elements. */
const ARRAY_OVERHEAD_BYTES = 48;

/**
 * A dense two-dimensional array of numbers. In element-wise arithmetic the other operand is a matrix of the same
 * shape, a number, or a vector that stands for every row. N×1 and 1×N matrices are repeated to fit.
 * @example
 * const A = mat([[4, 1], [2, 3]])
 * A * A.solve(vec(1, 2))
 */
export class Matrix
  extends ArrayOperations<MatrixLike, MatrixLike | VectorLike, { row: number; col: number }, AxisOptions, Matrix>
  implements Iterable<Vector>
{
  /**
   * A matrix of f64 with a copy of the given rows, as from `mat`. Subclasses call it.
   * @example
   * class Shear extends Matrix { constructor(k: number) { super([[1, k], [0, 1]]) } }
   * new Shear(2) * vec(1, 1)
   */
  constructor(rows: MatrixLike);
  /** @internal */
  constructor(grid: Grid);
  constructor(source: MatrixLike | Grid) {
    super(isGrid(source) ? source : source instanceof Matrix ? copyOf(source.grid, "f64") : gridOf(source));
  }

  /**
   * A matrix of zeros. For another value, go on with `fill`.
   * @example
   * Matrix.zeros(2, 3)
   */
  static zeros(rows: number, cols: number): Matrix {
    return new Matrix(allocateGrid("f64", rows, cols));
  }

  /**
   * A matrix of ones.
   * @example
   * Matrix.ones(2, 3)
   */
  static ones(rows: number, cols: number): Matrix {
    return Matrix.zeros(rows, cols).fill(1);
  }

  /**
   * The square matrix with ones on its diagonal.
   * @example
   * Matrix.identity(3)
   */
  static identity(size: number): Matrix {
    return new Matrix(identityGrid(size));
  }

  /**
   * The square matrix with `values` on a diagonal. `offset` is 0 by default, and positive above the main one.
   * @example
   * Matrix.diagonal([1, 2, 3])
   */
  static diagonal(values: VectorLike, offset: number = 0): Matrix {
    return new Matrix(diagonalGrid(lineOf(values), offset));
  }

  /**
   * Copies the rows into a new matrix of f64. `mat` is short for it.
   * @example
   * Matrix.from([vec(1, 2), [3, 4]])
   */
  static from(rows: MatrixLike): Matrix {
    return new Matrix(rows);
  }

  /**
   * A matrix of f64 whose rows follow one another in `values`. One of the sizes may be -1, for whatever fits.
   * @example
   * Matrix.fromFlat(2, 3, [1, 2, 3, 4, 5, 6])
   */
  static fromFlat(rows: number, cols: number, values: VectorLike): Matrix {
    return new Matrix(reshaped(lineOf(values), rows, cols, "f64"));
  }

  /**
   * A matrix whose elements `fn` computes from their places.
   * @example
   * Matrix.fromFunction(3, 3, (row, col) => 1 / (row + col + 1))
   */
  static fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Matrix {
    return new Matrix(fillByCallback(allocateGrid("f64", rows, cols), [], "row and column", fn));
  }

  /**
   * Random numbers, uniform in [0, 1).
   * @example
   * Matrix.random(2, 3, { seed: 1 })
   */
  static random(rows: number, cols: number, options: RandomOptions = {}): Matrix {
    return new Matrix(fillUniform(allocateGrid("f64", rows, cols), options.seed));
  }

  /**
   * Random numbers from the normal distribution with mean 0 and standard deviation 1.
   * @example
   * Matrix.randomNormal(2, 3, { seed: 1 })
   */
  static randomNormal(rows: number, cols: number, options: RandomOptions = {}): Matrix {
    return new Matrix(fillNormal(allocateGrid("f64", rows, cols), options.seed));
  }

  /**
   * The parts side by side. A vector is a column.
   * @example
   * const x = vec(1, 2, 3)
   * Matrix.hstack([x ** 0, x, x ** 2])
   */
  static hstack(parts: readonly (MatrixLike | VectorLike)[]): Matrix {
    return new Matrix(stacked(parts.map(columnsOf), "Column"));
  }

  /**
   * The parts one below another. A vector is a row.
   * @example
   * Matrix.vstack([Matrix.identity(2), [5, 6]])
   */
  static vstack(parts: readonly (MatrixLike | VectorLike)[]): Matrix {
    return new Matrix(
      stacked(
        parts.map((part) => (isVectorLike(part) ? lineOf(part) : gridOf(part))),
        "Row",
      ),
    );
  }

  /**
   * The coordinates of a grid of points: `X` has `x` in every row, and `Y` has `y` in every column.
   * @example
   * const { X, Y } = Matrix.meshgrid([1, 2, 3], [10, 20]); X + Y
   */
  static meshgrid(x: VectorLike, y: VectorLike): { X: Matrix; Y: Matrix } {
    const shape = { rows: y.length, cols: x.length };
    const spread = (grid: Grid): Matrix => new Matrix(copyOf(stretched(grid, shape), "f64"));
    return { X: spread(lineOf(x)), Y: spread(transposeOf(lineOf(y))) };
  }

  /** `[rows, cols]`. */
  get shape(): number[] {
    return [this.rows, this.cols];
  }

  /** What `transpose()` gives: a copy, not a view. */
  get T(): this {
    return this.transpose();
  }

  /** The number of rows. */
  get rows(): number {
    return this.grid.rows;
  }

  /** The number of columns. */
  get cols(): number {
    return this.grid.cols;
  }

  /**
   * The element at (row, col). It is quicker than `m[row][col]`, which makes a view of the row.
   * @example
   * mat([[1, 2], [3, 4]]).get(1, 0)
   */
  get(row: number, col: number): number {
    checkIndex("Row", row, this.rows);
    checkIndex("Column", col, this.cols);
    return this.grid.data[indexAt(this.grid, row, col)];
  }

  /**
   * Changes the element at (row, col). Integer types round and saturate.
   * @example
   * Matrix.zeros(2, 2).set(0, 1, 5)
   */
  set(row: number, col: number, value: number): void {
    checkIndex("Row", row, this.rows);
    checkIndex("Column", col, this.cols);
    this.grid.data[indexAt(this.grid, row, col)] = storable(value, this.type);
  }

  /**
   * A view of one row. It writes through.
   * @operator []
   * @example
   * const A = mat([[1, 2], [3, 4]]); A[1][0] = 9
   */
  row(index: number): Vector {
    return vectorOver(checkedRow(this.grid, index));
  }

  /**
   * A view of one column. It writes through.
   * @example
   * mat([[1, 2], [3, 4]]).col(1).fill(0)
   */
  col(index: number): Vector {
    return vectorOver(checkedColumn(this.grid, index));
  }

  /**
   * A view of a diagonal. It writes through. `offset` is 0 by default, and positive above the main diagonal.
   * @example
   * Matrix.zeros(3, 3).diagonal(1).fill(1)
   */
  diagonal(offset: number = 0): Vector {
    return vectorOver(diagonalOf(this.grid, offset));
  }

  /**
   * A view of `rows` × `cols` elements whose top left is (row, col). It writes through.
   * @example
   * Matrix.zeros(4, 4).block(1, 1, 2, 2).setAll([[1, 2], [3, 4]])
   */
  block(row: number, col: number, rows: number, cols: number): this {
    return this.over(checkedBlock(this.grid, row, col, rows, cols));
  }

  /**
   * Copies `values` over one row.
   * @operator []=
   * @example
   * const A = Matrix.zeros(2, 2); A[0] = [1, 2]
   */
  setRow(index: number, values: VectorLike): void {
    this.row(index).setAll(values);
  }

  /**
   * Copies `values` over one column.
   * @example
   * Matrix.zeros(2, 2).setCol(0, [1, 2])
   */
  setCol(index: number, values: VectorLike): void {
    this.col(index).setAll(values);
  }

  /**
   * A copy of the elements that a mask of this shape marks, row by row; of some rows; or of the elements where some
   * rows and some columns cross. If either of those is one number, the result is a vector.
   * @operator [list]
   * @example
   * const A = mat([[1, 2, 3], [4, 5, 6]])
   * A[A > 2]; A[[1, 0]]; A[A.col(0) > 1, [0, 2]]
   */
  pick(mask: Mask<Matrix>): Vector;
  pick(rows: Selector, cols?: Selector): this;
  pick(rows: Selector, col: number): Vector;
  pick(row: number, cols: Selector): Vector;
  pick(rows: Selector | Mask | number, cols?: Selector | number): Matrix | Vector {
    const marks = cols === undefined && marksOfWhole(rows, shapeOf(this));
    if (marks) return vectorOver(markedElements(this.grid, marks));
    const block = gathered(this.grid, ...this.crossing(rows, cols));
    if (typeof rows === "number") return vectorOver(block);
    return typeof cols === "number" ? vectorOver(flattened(transposeOf(block))) : this.over(block);
  }

  /**
   * Sets the elements that `pick` reads to a number, or to values of their shape. A vector stands for every row, and
   * N×1 and 1×N matrices are repeated to fit. Integer types round and saturate.
   * @operator [list]=
   * @example
   * const A = mat([[1, 2, 3], [4, 5, 6]])
   * A[A > 4] = 0; A[[0, 1], 2] = [7, 8]
   */
  put(selector: Selector | Mask, values: MatrixLike | VectorLike | number): this;
  put(rows: Selector | number, cols: Selector | number, values: MatrixLike | VectorLike | number): this;
  put(rows: Selector | Mask | number, ...rest: (Selector | MatrixLike | number)[]): this {
    const values = rest.pop() as MatrixLike | VectorLike | number;
    const cols = rest[0] as Selector | number | undefined;
    const marks = cols === undefined && marksOfWhole(rows, shapeOf(this));
    if (marks) {
      const places = placesOf(marks).data;
      scatterAtPlaces(this.grid, places, valuesFor({ rows: 1, cols: places.length, isVector: true }, values));
      return this;
    }
    const [down, across] = this.crossing(rows, cols);
    const shape = { rows: down.length, cols: across?.length ?? this.cols };
    const single = typeof rows === "number" ? "row" : typeof cols === "number" ? "column" : undefined;
    scatter(this.grid, down, across, valuesForBlock(shape, single, values));
    return this;
  }

  /**
   * A copy of the rows at `indices`, which may repeat, or of those that a mask marks.
   * @example
   * mat([[1, 2, 3], [4, 5, 6]]).pickRows([1, 0, 1])
   */
  pickRows(indices: Selector): this {
    return this.over(gathered(this.grid, indicesOf(indices, "Row", shapeOf(this)), undefined));
  }

  /**
   * Exchanges two rows.
   * @example
   * mat([[1, 2], [3, 4]]).swapRows(0, 1)
   */
  swapRows(first: number, second: number): this {
    swapLines(this.grid, "Row", first, second);
    return this;
  }

  /**
   * A copy with the rows in reverse order.
   * @example
   * mat([[1, 2], [3, 4]]).flipRows()
   */
  flipRows(): this {
    return this.over(copyOf(withRowsReversed(this.grid)));
  }

  /**
   * A copy of the columns at `indices`, which may repeat, or of those that a mask marks.
   * @example
   * mat([[1, 2, 3], [4, 5, 6]]).pickCols([2, 0, 2])
   */
  pickCols(indices: Selector): this {
    return this.over(gathered(this.grid, undefined, indicesOf(indices, "Column", shapeOf(this))));
  }

  /**
   * Exchanges two columns.
   * @example
   * mat([[1, 2], [3, 4]]).swapCols(0, 1)
   */
  swapCols(first: number, second: number): this {
    swapLines(this.grid, "Column", first, second);
    return this;
  }

  /**
   * A copy with the columns in reverse order.
   * @example
   * mat([[1, 2], [3, 4]]).flipCols()
   */
  flipCols(): this {
    return this.over(copyOf(withColumnsReversed(this.grid)));
  }

  /**
   * A copy with rows and columns exchanged.
   * @example
   * mat([[1, 2, 3], [4, 5, 6]]).transpose()
   */
  transpose(): this {
    const view = transposeOf(this.grid);
    return this.over(this.type === "f64" ? storedResult(view) : copyOf(view));
  }

  /**
   * A copy turned anticlockwise by `turns` quarters (default 1), as in NumPy. A negative number turns clockwise.
   * @example
   * mat([[1, 2], [3, 4]]).rot90()
   */
  rot90(turns: number = 1): this {
    return this.over(copyOf(turnedByQuarters(this.grid, turns)));
  }

  /**
   * A copy with the same elements, row after row, in another shape. One of the sizes may be -1, for whatever fits.
   * @example
   * mat([[1, 2, 3], [4, 5, 6]]).reshape(3, 2)
   */
  reshape(rows: number, cols: number): this {
    return this.over(reshaped(this.grid, rows, cols));
  }

  /**
   * A copy of the elements, row after row, as one vector.
   * @example
   * mat([[1, 2], [3, 4]]).flatten()
   */
  flatten(): Vector {
    return vectorOver(reshaped(this.grid, 1, sizeOf(this.grid)));
  }

  /**
   * A copy that is cut, or padded with `padding` (default 0), at the bottom and on the right.
   * @example
   * mat([[1, 2], [3, 4]]).withSize(3, 3)
   */
  withSize(rows: number, cols: number, padding: number = 0): this {
    return this.over(resized(this.grid, rows, cols, padding));
  }

  /**
   * The matrix repeated `down` times, one below another, and `across` times side by side.
   * @example
   * mat([[1, 2], [3, 4]]).tile(1, 2)
   */
  tile(down: number, across: number): this {
    return this.over(tiled(this.grid, down, across));
  }

  /**
   * A copy with the elements moved `down` rows and `right` columns. Those that leave at one side come back at the other.
   * @example
   * mat([[1, 2, 3], [4, 5, 6]]).roll(0, 1)
   */
  roll(down: number, right: number): this {
    return this.over(rolled(this.grid, down, right));
  }

  /**
   * A copy with `width` more rows and columns on each side, or `[before, after]`.
   * @example
   * const A = mat([[1, 2], [3, 4]]); A.pad(1); A.pad([1, 0], { axis: 1, value: 1 })
   */
  pad(
    width: number | [number, number],
    options: PadOptions & {
      /** 0 adds only rows, and 1 only columns. */
      axis?: 0 | 1;
    } = {},
  ): this {
    const { axis } = options;
    return this.over(padded(this.grid, axis === 1 ? 0 : width, axis === 0 ? 0 : width, options));
  }

  /**
   * The Kronecker product: a block for each element, which is that element times `other`.
   * @example
   * Matrix.identity(2).kron([[1, 2], [3, 4]])
   */
  kron(other: MatrixLike): Matrix {
    return new Matrix(kroneckerProduct(this.grid, gridOf(other)));
  }

  /**
   * A copy with zeros below the main diagonal, or the one `offset` above it.
   * @example
   * mat([[1, 2], [3, 4]]).upperTriangle()
   */
  upperTriangle(offset: number = 0): this {
    checkInteger("The diagonal", offset, -Infinity);
    return this.over(keepUpperTriangle(copyOf(this.grid), offset));
  }

  /**
   * A copy with zeros above the main diagonal, or the one `offset` above it.
   * @example
   * mat([[1, 2], [3, 4]]).lowerTriangle()
   */
  lowerTriangle(offset: number = 0): this {
    checkInteger("The diagonal", offset, -Infinity);
    return this.over(keepLowerTriangle(copyOf(this.grid), offset));
  }

  /**
   * A plain matrix with the same values in another element type. Integer types round and saturate, and store NaN as 0.
   * @example
   * mat([[-5, 1.6, 300]]).cast("u8")
   */
  cast(type: ElementType): Matrix {
    return new Matrix(copyOf(this.grid, type));
  }

  /**
   * The matrix scaled by a number, or its matrix product with a vector or a matrix. Products are in f64.
   * @operator *
   * @example
   * const A = mat([[1, 2], [3, 4]]); A * 2; A * vec(1, 1); A * A
   */
  mul(other: number): this;
  mul(other: VectorLike): Vector;
  mul(other: MatrixLike | number): Matrix;
  mul(other: MatrixLike | VectorLike | number): Matrix | Vector {
    if (typeof other === "number") return this.combined(other, loops.multiply);
    const isVector = isVectorLike(other);
    const right = isVector ? lineOf(other) : gridOf(other);
    checkProduct(shapeOf(this.grid), shapeOf(right, isVector));
    adviseOnProduct(this, other);
    return isVector ? vectorOver(product(right, transposeOf(this.grid))) : new Matrix(product(this.grid, right));
  }

  /**
   * `other` times this matrix. A vector is a row.
   * @operator reflected *
   * @example
   * 2 * mat([[1, 2], [3, 4]]); [[0, 1], [1, 0]] * mat([[1, 2], [3, 4]])
   */
  premul(other: number): this;
  premul(other: VectorLike): Vector;
  premul(other: MatrixLike | number): Matrix;
  premul(other: MatrixLike | VectorLike | number): Matrix | Vector {
    if (typeof other === "number") return this.mul(other);
    if (isVectorLike(other)) return vectorOver(lineOf(other)).mul(this);
    return (other instanceof Matrix ? other : new Matrix(other)).mul(this);
  }

  /**
   * The product of `exponent` copies of a square matrix, or of its inverse if that is negative.
   * @operator **
   * @example
   * mat([[1, 1], [1, 0]]) ** 10
   */
  pow(exponent: number): Matrix {
    const power = matrixPower(this.grid, exponent);
    adviseOnPower(this, exponent);
    return new Matrix(power);
  }

  /**
   * `base` to the power of each element, as in NumPy. The matrix exponential is `expm`.
   * @operator reflected **
   * @example
   * 2 ** mat([[1, 2], [3, 4]])
   */
  powFrom(base: number): this {
    return this.combined(base, loops.powerFrom);
  }

  /**
   * The matrix exponential: `(A * t).expm() * x` solves x′ = Ax.
   * @example
   * mat([[0, -1], [1, 0]]).expm()
   */
  expm(): Matrix {
    return new Matrix(exponential(this.grid));
  }

  /**
   * The principal square root R, with RR = A. A negative eigenvalue is a RangeError, since R would be complex.
   * @example
   * mat([[5, 4], [4, 5]]).sqrtm()
   */
  sqrtm(): Matrix {
    return new Matrix(squareRoot(this.grid));
  }

  /**
   * The principal logarithm, which `expm` undoes. A negative eigenvalue is a RangeError, since the logarithm would be
   * complex, and a singular matrix a SingularMatrixError.
   * @example
   * mat([[0, -1], [1, 0]]).logm()
   */
  logm(): Matrix {
    return new Matrix(logarithm(this.grid));
  }

  /**
   * Sets this matrix C to αAB + βC (BLAS gemm). A and B may be views of it.
   * @example
   * const A = mat([[1, 2], [3, 4]])
   * Matrix.identity(2).addProductInPlace(A, A, { alpha: 2, transposeB: true })
   */
  addProductInPlace(a: MatrixLike, b: MatrixLike, options: MatrixProductOptions = {}): this {
    addProductInto(this.grid, gridOf(a), options.transposeB ? transposeOf(gridOf(b)) : gridOf(b), false, options);
    return this;
  }

  /**
   * Adds `factor` (default 1) times the outer product xyᵀ to this matrix: the rank-1 update.
   * @example
   * Matrix.identity(2).addOuterInPlace([1, 2], [3, 4], -1)
   */
  addOuterInPlace(x: VectorLike, y: VectorLike, factor: number = 1): this {
    addProductInto(this.grid, transposeOf(lineOf(x)), lineOf(y), false, { alpha: factor });
    return this;
  }

  /**
   * A copy with each row multiplied by its own factor.
   * @example
   * mat([[1, 2], [3, 4]]).scaleRows([10, 100])
   */
  scaleRows(factors: VectorLike): this {
    const line = lineOf(factors);
    if (line.cols !== this.rows)
      throw mismatch("scale with", shapeOf(this), shapeOf(line, true), "each row needs one factor");
    return this.combined(transposeOf(repeatedRow(line, this.cols)), loops.multiply);
  }

  /**
   * A copy with each column multiplied by its own factor.
   * @example
   * mat([[1, 2], [3, 4]]).scaleCols([10, 100])
   */
  scaleCols(factors: VectorLike): this {
    return this.combined(this.operand("scale with", factors), loops.multiply);
  }

  /**
   * A copy with each row scaled to a p-norm (default 2) of 1. A zero row is a RangeError.
   * @example
   * mat([[1, 2], [3, 4]]).normalizeRows(1)
   */
  normalizeRows(p: number = 2): this {
    return this.over(unitRows(this.grid, p, this.resultType, (row) => `row ${row}`));
  }

  /**
   * A copy with each column scaled to a p-norm (default 2) of 1. A zero column is a RangeError.
   * @example
   * mat([[1, 2], [3, 4]]).normalizeCols()
   */
  normalizeCols(p: number = 2): this {
    return this.over(unitRows(transposeOf(this.grid), p, this.resultType, (col) => `column ${col}`)).transpose();
  }

  /**
   * The results of `fn` for each element.
   * @example
   * mat([[1, 2], [3, 4]]).map((value, row, col) => (row === col ? value : 0))
   */
  map(fn: (value: number, row: number, col: number) => number): this {
    const result = allocateGrid(this.resultType, this.rows, this.cols);
    return this.over(fillByCallback(result, [this.grid], "row and column", fn));
  }

  /**
   * The results of `fn` for each element and the one of `other` at the same place.
   * @example
   * mat([[1, 2], [3, 4]]).zip([[4, 3], [2, 1]], (a, b) => Math.max(a, b))
   */
  zip(other: MatrixLike, fn: (value: number, otherValue: number, row: number, col: number) => number): this {
    const grid = matchingGrid("zip", this.grid, other);
    const result = allocateGrid(this.resultTypeWith(grid), this.rows, this.cols);
    return this.over(fillByCallback(result, [this.grid, grid], "row and column", fn));
  }

  /**
   * The results of `fn` for a copy of each row: a vector if they are numbers, and otherwise the rows of a matrix.
   * @example
   * const A = mat([[1, 2], [3, 5]]); A.mapRows((row) => row.max() - row.min()); A.mapRows((row) => row / row.sum())
   */
  mapRows<Result extends VectorLike | number>(
    fn: (row: Vector, index: number) => Result,
  ): Result extends number ? Vector : Matrix;
  mapRows(fn: (row: Vector, index: number) => VectorLike | number): Vector | Matrix {
    return mappedLines(this.grid, 1, fn);
  }

  /**
   * The results of `fn` for a copy of each column: a vector if they are numbers, and otherwise the columns of a matrix.
   * @example
   * mat([[1, 2], [3, 5]]).mapCols((column) => column - column.median())
   */
  mapCols<Result extends VectorLike | number>(
    fn: (column: Vector, index: number) => Result,
  ): Result extends number ? Vector : Matrix;
  mapCols(fn: (column: Vector, index: number) => VectorLike | number): Vector | Matrix {
    return mappedLines(this.grid, 0, fn);
  }

  /**
   * The covariance of each column with each. Every row is a sample, where NumPy's `cov` takes every column.
   * @example
   * Matrix.randomNormal(100, 3, { seed: 1 }).covariance()
   */
  covariance(options: CovarianceOptions = {}): Matrix {
    return new Matrix(covariance(this.grid, options));
  }

  /**
   * Pearson's correlation of each column with each. Every row is a sample. A constant column gives NaN.
   * @example
   * Matrix.randomNormal(100, 3, { seed: 1 }).correlation()
   */
  correlation(options: Pick<CovarianceOptions, "omitNaN"> = {}): Matrix {
    return new Matrix(correlation(this.grid, options.omitNaN));
  }

  /**
   * The principal components of samples in the rows. The columns of `components` are orthonormal directions, by
   * descending sample variance, and `scores` is `(A - mean) * components`.
   * @example
   * const { mean, components, variances, scores } = Matrix.randomNormal(100, 3, { seed: 1 }).pca()
   */
  pca(): { mean: Vector; components: Matrix; variances: Vector; scores: Matrix } {
    const { means, components, variances, scores } = principalComponents(this.grid);
    return {
      mean: vectorOver(means),
      components: new Matrix(components),
      variances: vectorOver(variances),
      scores: new Matrix(scores),
    };
  }

  /**
   * The sum of the main diagonal.
   * @example
   * mat([[1, 2], [3, 4]]).trace()
   */
  trace(): number {
    return reductions.sum(diagonalOf(this.grid));
  }

  /**
   * The p-norm (default 2) of the elements taken as one vector, or of each column or row.
   * @example
   * mat([[1, 2], [3, 4]]).elementNorm(1)
   */
  elementNorm(p: number, options: KeepDimsOptions): Matrix;
  elementNorm(p: number, options: AxisOptions): Vector;
  elementNorm(p?: number, options?: NaNOptions): number;
  elementNorm(p: number = 2, options?: Partial<AxisOptions>): number | Vector | Matrix {
    return this.statistic((grid) => reductions.elementNorm(grid, p), options, 0);
  }

  /**
   * Whether the matrix is square and within `tolerance` (default 0) of the identity in every element.
   * @example
   * const A = mat([[1, 2], [3, 4]]); (A * A.inv()).isIdentity(1e-12)
   */
  isIdentity(tolerance: number = 0): boolean {
    return isIdentity(this.grid, tolerance);
  }

  /**
   * Whether the matrix is square and within `tolerance` (default 0) of its transpose in every element.
   * @example
   * mat([[1, 2], [2, 1]]).isSymmetric()
   */
  isSymmetric(tolerance: number = 0): boolean {
    return isSymmetric(this.grid, tolerance);
  }

  /**
   * The x with Ax = b, by pivoted LU. Each column of a matrix `b` is a right-hand side. A matrix that is singular to
   * working precision is a SingularMatrixError.
   * @example
   * mat([[4, 1], [2, 3]]).solve([1, 2])
   */
  solve(b: VectorLike, options?: SolveOptions): Vector;
  solve(b: MatrixLike, options?: SolveOptions): Matrix;
  solve(b: MatrixLike | VectorLike, options: SolveOptions = {}): Matrix | Vector {
    return shapedLike(b, square.solve(this.grid, columnsOf(b), options.transpose));
  }

  /**
   * `solve`, refined with residuals in extended precision. `error` estimates how far x may be off, relative to its
   * largest element, given that A and b are rounded. For many right-hand sides it is the worst of them.
   * @example
   * const { x, error } = mat([[1, 1], [1, 1.000001]]).solveWithError([2, 2.000001])
   */
  solveWithError(b: VectorLike, options?: SolveOptions): { x: Vector; error: number };
  solveWithError(b: MatrixLike, options?: SolveOptions): { x: Matrix; error: number };
  solveWithError(b: MatrixLike | VectorLike, options: SolveOptions = {}): { x: Matrix | Vector; error: number } {
    const { x, error } = solveWithError(this.grid, columnsOf(b), options.transpose);
    return { x: shapedLike(b, x), error };
  }

  /**
   * The x that makes Ax - b shortest, and the shortest such x if there are many. `residual` is the length of Ax - b,
   * not its square. The rank is judged with the columns scaled to one length.
   * @example
   * const t = vec(0, 1, 2, 3)
   * const { x, rank, residual } = Matrix.hstack([t ** 0, t]).lstsq([1.1, 2.9, 5.1, 6.9])
   */
  lstsq(b: VectorLike, options?: LeastSquaresOptions): { x: Vector; rank: number; residual: number };
  lstsq(b: MatrixLike, options?: LeastSquaresOptions): { x: Matrix; rank: number; residual: Vector };
  lstsq(
    b: MatrixLike | VectorLike,
    options: LeastSquaresOptions = {},
  ): { x: Matrix | Vector; rank: number; residual: Vector | number } {
    const { x, rank, residuals } = solveLeastSquares(this.grid, columnsOf(b), options);
    return { x: shapedLike(b, x), rank, residual: isVectorLike(b) ? residuals.data[0] : vectorOver(residuals) };
  }

  /**
   * The pivoted LU factors, as an object that solves for one right-hand side after another.
   * @example
   * const { L, U, permutation } = mat([[1, 2], [3, 4]]).lu()
   */
  lu(
    options: {
      /** `false` keeps the rows in their order, as in a textbook. A zero pivot is then a RangeError. */
      pivot?: boolean;
    } = {},
  ): LuFactorization {
    return new LuFactorization(this.grid, options.pivot ?? true);
  }

  /**
   * The inverse. A matrix that is singular to working precision is a SingularMatrixError.
   * @example
   * mat([[4, 1], [2, 3]]).inv()
   */
  inv(): Matrix {
    return new Matrix(square.inverse(this.grid));
  }

  /**
   * The determinant. It overflows only if the result itself does; `logDet` never does.
   * @example
   * mat([[4, 1], [2, 3]]).det()
   */
  det(): number {
    return square.narrowed(square.determinant(this.grid));
  }

  /**
   * The sign of the determinant (-1, 0 or 1) and the natural logarithm of its magnitude.
   * @example
   * const { sign, log } = (10 * Matrix.identity(400)).logDet()
   */
  logDet(): { sign: number; log: number } {
    return square.logarithmOf(square.determinant(this.grid));
  }

  /**
   * The x with Ax = b for a triangular matrix, by substitution. A zero on the diagonal is a SingularMatrixError.
   * @example
   * mat([[2, 0], [1, 3]]).solveTriangular([2, 7])
   */
  solveTriangular(b: VectorLike, options?: TriangularOptions): Vector;
  solveTriangular(b: MatrixLike, options?: TriangularOptions): Matrix;
  solveTriangular(b: MatrixLike | VectorLike, options: TriangularOptions = {}): Matrix | Vector {
    return shapedLike(b, triangular.solveTriangular(this.grid, columnsOf(b), options));
  }

  /**
   * The L with A = LLᵀ, or the U with A = UᵀU, of a symmetric matrix. One that is not positive definite is a
   * SingularMatrixError.
   * @example
   * mat([[4, 2], [2, 3]]).cholesky()
   */
  cholesky(
    options: {
      /** Which factor to give. The default is "lower". */
      triangle?: "lower" | "upper";
    } = {},
  ): Matrix {
    return new Matrix(triangular.cholesky(this.grid, options.triangle));
  }

  /**
   * A = QR, where Q has orthonormal columns and R is upper triangular.
   * @example
   * const { Q, R } = mat([[1, 2], [3, 4], [5, 6]]).qr()
   */
  qr(options: FactorOptions = {}): { Q: Matrix; R: Matrix } {
    const { q, triangle } = orthogonal.qr(this.grid, options.full);
    return { Q: new Matrix(q), R: new Matrix(triangle) };
  }

  /**
   * A = LQ, where L is lower triangular and Q has orthonormal rows.
   * @example
   * const { L, Q } = mat([[1, 2, 3], [4, 5, 6]]).lq()
   */
  lq(options: FactorOptions = {}): { L: Matrix; Q: Matrix } {
    const { q, triangle } = orthogonal.lq(this.grid, options.full);
    return { L: new Matrix(triangle), Q: new Matrix(q) };
  }

  /**
   * A = RQ, where Q has orthonormal rows and R is zero below the diagonal that ends at its bottom right.
   * @example
   * const { R, Q } = mat([[1, 2, 3], [4, 5, 6]]).rq()
   */
  rq(options: FactorOptions = {}): { R: Matrix; Q: Matrix } {
    const { q, triangle } = orthogonal.rq(this.grid, options.full);
    return { R: new Matrix(triangle), Q: new Matrix(q) };
  }

  /**
   * A = QL, where Q has orthonormal columns and L is zero above the diagonal that ends at its bottom right.
   * @example
   * const { Q, L } = mat([[1, 2], [3, 4], [5, 6]]).ql()
   */
  ql(options: FactorOptions = {}): { Q: Matrix; L: Matrix } {
    const { q, triangle } = orthogonal.ql(this.grid, options.full);
    return { Q: new Matrix(q), L: new Matrix(triangle) };
  }

  /**
   * QR with the columns reordered so that the magnitudes on R's diagonal descend: `A.pickCols(permutation)` is QR.
   * @example
   * const { Q, R, permutation } = mat([[1, 2], [3, 4], [5, 6]]).pivotedQr()
   */
  pivotedQr(options: FactorOptions = {}): { Q: Matrix; R: Matrix; permutation: number[] } {
    const { q, triangle, order } = orthogonal.pivotedQr(this.grid, options.full);
    return { Q: new Matrix(q), R: new Matrix(triangle), permutation: order };
  }

  /**
   * The singular value decomposition A = U diag(s) Vᵀ, with `s` descending. NumPy gives Vᵀ where this gives V.
   * @example
   * const { U, s, V } = mat([[1, 2], [3, 4], [5, 6]]).svd()
   * U.scaleCols(s) * V.transpose()
   */
  svd(options: FactorOptions = {}): { U: Matrix; s: Vector; V: Matrix } {
    const { u, s, v } = svd(this.grid, options.full);
    return { U: new Matrix(u), s: vectorOver(s), V: new Matrix(v) };
  }

  /**
   * The singular values alone, descending.
   * @example
   * mat([[1, 2], [3, 4], [5, 6]]).svdvals()
   */
  svdvals(): Vector {
    return vectorOver(singularValues(this.grid));
  }

  /**
   * The eigenvalues of a symmetric matrix, ascending, and orthonormal eigenvectors as columns. A matrix that is not
   * symmetric, beyond round-off, is a RangeError.
   * @example
   * const { values, vectors } = mat([[2, 1], [1, 2]]).eigh()
   */
  eigh(): { values: Vector; vectors: Matrix } {
    const { values, vectors } = symmetricEigen(this.grid, true);
    return { values: vectorOver(values), vectors: new Matrix(vectors) };
  }

  /**
   * The eigenvalues alone of a symmetric matrix, ascending.
   * @example
   * mat([[2, 1], [1, 2]]).eigvalsh()
   */
  eigvalsh(): Vector {
    return vectorOver(symmetricEigen(this.grid, false).values);
  }

  /**
   * The eigenvalues of any square matrix, by descending real part, and eigenvectors of length 1 as columns. Conjugates
   * stand side by side. For a symmetric matrix, `eigh` is quicker and gives real results.
   * @example
   * const { values, vectors } = mat([[4, 1], [2, 3]]).eig()
   */
  eig(): { values: ComplexVector; vectors: ComplexMatrix } {
    const { values, vectors } = generalEigen(this.grid);
    return { values: new ComplexVector(values), vectors: new ComplexMatrix(vectors) };
  }

  /**
   * The eigenvalues alone of any square matrix, by descending real part.
   * @example
   * mat([[0, -1], [1, 0]]).eigvals()
   */
  eigvals(): ComplexVector {
    return new ComplexVector(generalEigenvalues(this.grid));
  }

  /**
   * The Moore–Penrose pseudo-inverse, of a matrix of any shape and rank.
   * @example
   * mat([[0, 1, 1], [0, 0, 2]]).pinv()
   */
  pinv(options: RankOptions = {}): Matrix {
    return new Matrix(subspaces.pseudoInverse(this.grid, options.tolerance));
  }

  /**
   * The number of singular values that are not as good as zero.
   * @example
   * mat([[1, 2], [2, 4]]).rank()
   */
  rank(options: RankOptions = {}): number {
    return subspaces.rank(this.grid, options.tolerance);
  }

  /**
   * The condition number. In the default norm, 2, it is the largest singular value divided by the smallest. In the
   * others of `norm` it is ‖A‖‖A⁻¹‖, or Infinity if the matrix is singular to working precision.
   * @example
   * mat([[1, 1], [1, 1.001]]).cond(Infinity)
   */
  cond(kind: "frobenius" | number = 2): number {
    return subspaces.condition(this.grid, kind);
  }

  /**
   * The Frobenius norm (the default), or an operator norm: 1 is the largest sum of magnitudes in a column, Infinity
   * that in a row, and 2 the largest singular value.
   * @example
   * mat([[1, 2], [3, 4]]).norm(Infinity)
   */
  norm(kind: "frobenius" | number = "frobenius"): number {
    return subspaces.matrixNorm(this.grid, kind);
  }

  /**
   * Orthonormal columns that span the solutions of Ax = 0.
   * @example
   * mat([[1, 2], [2, 4]]).nullSpace()
   */
  nullSpace(options: RankOptions = {}): Matrix {
    return new Matrix(subspaces.nullSpace(this.grid, options.tolerance));
  }

  /**
   * Orthonormal columns that span what the columns of this matrix do.
   * @example
   * mat([[1, 2], [2, 4]]).columnSpace()
   */
  columnSpace(options: RankOptions = {}): Matrix {
    return new Matrix(subspaces.columnSpace(this.grid, options.tolerance));
  }

  /**
   * Orthonormal columns that span everything at right angles to the columns of this matrix.
   * @example
   * mat([[1], [1], [0]]).orthogonalComplement()
   */
  orthogonalComplement(options: RankOptions = {}): Matrix {
    return new Matrix(subspaces.orthogonalComplement(this.grid, options.tolerance));
  }

  /**
   * The rows as plain arrays.
   * @example
   * mat([[1, 2], [3, 4]]).toArray()
   */
  toArray(): number[][] {
    reserve(this.rows * ARRAY_OVERHEAD_BYTES);
    return Array.from(this, (row) => row.toArray());
  }

  /**
   * The matrix as text to paste into MATLAB or Octave, with all its digits.
   * @example
   * mat([[1, 2], [3, 4.5]]).toMatlab()
   */
  toMatlab(): string {
    return matlabLiteral(this.grid);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Matrix.fromJSON(JSON.stringify(mat([[1, 2]])))
   */
  static fromJSON(json: unknown): Matrix {
    return restore("Matrix", json, [[0]], Matrix.from);
  }

  /**
   * What `JSON.stringify` writes: the rows as arrays.
   * @example
   * JSON.stringify(mat([[1, 2], [3, 4]]))
   */
  toJSON(): number[][] {
    return this.toArray();
  }

  /** Goes through views of the rows. */
  *[Symbol.iterator](): Iterator<Vector> {
    for (let row = 0; row < this.rows; row++) yield this.row(row);
  }

  /** @internal */
  protected override format(width?: number): string {
    return formatTable(this.constructor.name, this.type === "f64" ? "" : this.type, tableOf(this.grid), width);
  }

  /** @internal */
  protected override over(grid: Grid): this {
    return new Matrix(grid) as this;
  }

  /**
   * A subclass stands for one element type, so only a plain matrix widens.
   * @internal
   */
  protected override resultTypeWith(other: Operand): ElementType {
    return this.constructor === Matrix ? super.resultTypeWith(other) : this.resultType;
  }

  /** @internal */
  protected override maskOver(marks: Marks): Mask<Matrix> {
    return new Mask(marks, false);
  }

  /** @internal */
  protected override storageOf(other: MatrixLike): Grid {
    return gridOf(other);
  }

  /** @internal */
  protected override matching(action: string, other: MatrixLike): Grid {
    return matchingGrid(action, this.grid, other);
  }

  /** @internal */
  protected override broadcast(action: string, other: MatrixLike | VectorLike): Grid {
    if (!isVectorLike(other)) {
      const grid = gridOf(other);
      const rows = this.rows === 1 ? grid.rows : this.rows;
      const cols = this.cols === 1 ? grid.cols : this.cols;
      const fits = (grid.rows === rows || grid.rows === 1) && (grid.cols === cols || grid.cols === 1);
      if (fits) return stretched(grid, { rows, cols });
      throw mismatch(action, shapeOf(this), shapeOf(grid), "the shapes differ");
    }
    const line = lineOf(other);
    if (line.cols === this.cols) return repeatedRow(line, this.rows);
    throw mismatch(action, shapeOf(this), shapeOf(line, true), "the vector needs one element for each column");
  }

  /** @internal */
  protected override vectorOf(line: Grid): Vector {
    return vectorOver(line);
  }

  /** @internal */
  protected override plainOf(grid: Grid): Matrix {
    return new Matrix(grid);
  }

  /** @internal */
  protected override placeOf(index: number): { row: number; col: number } {
    return { row: Math.floor(index / this.cols), col: index % this.cols };
  }

  private crossing(rows: Selector | Mask | number, cols?: Selector | number): [Uint32Array, Uint32Array | undefined] {
    const shape = shapeOf(this);
    return [indicesOf(rows, "Row", shape), cols === undefined ? undefined : indicesOf(cols, "Column", shape)];
  }
}

function mappedLines(
  grid: Grid,
  axis: 0 | 1,
  fn: (line: Vector, index: number) => VectorLike | number,
): Vector | Matrix {
  const { results, areNumbers } = applyToLines(grid, axis, (line, index) => {
    const result = fn(vectorOver(line), index);
    return typeof result === "number" ? result : lineOf(result);
  });
  return areNumbers ? vectorOver(results) : new Matrix(results);
}

/** `columns` as a vector if `model` is one, and otherwise as a matrix. Solvers work on columns. */
export function shapedLike(model: MatrixLike | VectorLike, columns: Grid): Matrix | Vector {
  return isVectorLike(model) ? vectorOver(transposeOf(columns)) : new Matrix(columns);
}

/**
 * A matrix of f64 with a copy of the given rows.
 * @example
 * mat([[4, 1], [2, 3]]).det()
 */
export function mat(rows: MatrixLike): Matrix {
  return Matrix.from(rows);
}

arrayOver.matrix = (grid: Grid): Matrix => new Matrix(grid);
