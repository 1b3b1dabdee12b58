import { checkNumber } from "../core/checks.ts";
import { ELEMENT_TRAITS, type ElementType } from "../core/element-type.ts";
import { type Grid, packedGrid, sizeOf } from "../core/grid.ts";
import { omittingNaN, placeAmongNumbers, withoutNaN } from "./arrays/missing.ts";
import * as order from "./arrays/order.ts";
import * as reductions from "./arrays/reductions.ts";
import { differences, running } from "./arrays/running.ts";
import type { Matrix } from "./matrix.ts";
import { NumericArray } from "./numeric-array.ts";
import { lineOf } from "./operands.ts";
import type { AxisOptions, DirectionOptions, KeepDimsOptions, NaNOptions, SpreadOptions } from "./solvers/options.ts";
import type { Vector, VectorLike } from "./vector.ts";

type ByRank<Axis, ForVector, ForMatrix> = [Axis] extends [never] ? ForVector : ForMatrix;
type Kept<Axis> = ByRank<Axis, never, KeepDimsOptions>;
type Reduced = number | Vector | Matrix;

/**
 * The reductions of vectors and matrices, and what depends on the order of their elements, written once. It is not
 * exported. `Place` is where an element is. A vector's `Axis` is `never`, which takes those overloads away.
 */
export abstract class ArrayStatistics<Place, Axis extends AxisOptions> extends NumericArray {
  /**
   * The sum of all elements, or of each column or row of a matrix, with compensation for round-off.
   * @example
   * vec(3, 1, NaN).sum({ omitNaN: true })
   * const A = mat([[1, 2], [3, 4]]); A.sum({ axis: 0 }); A.sum({ axis: 1, keepDims: true })
   */
  sum(options: Kept<Axis>): Matrix;
  sum(options: Axis): Vector;
  sum(options?: NaNOptions): number;
  sum(options?: Partial<AxisOptions>): Reduced {
    return this.statistic(reductions.sum, options, 0);
  }

  /**
   * The product of all elements, or of each column or row of a matrix.
   * @example
   * vec(3, 1, 2).product()
   * mat([[1, 2], [3, 4]]).product({ axis: 0 })
   */
  product(options: Kept<Axis>): Matrix;
  product(options: Axis): Vector;
  product(options?: NaNOptions): number;
  product(options?: Partial<AxisOptions>): Reduced {
    return this.statistic(reductions.product, options, 0);
  }

  /**
   * The mean of all elements, or of each column or row of a matrix.
   * @example
   * vec(3, 1, 2).mean()
   * mat([[1, 2], [3, 4]]).mean({ axis: 0 })
   */
  mean(options: Kept<Axis>): Matrix;
  mean(options: Axis): Vector;
  mean(options?: NaNOptions): number;
  mean(options?: Partial<AxisOptions>): Reduced {
    return this.statistic(reductions.mean, options);
  }

  /**
   * The root of the mean square of all elements, or of each column or row of a matrix.
   * @example
   * vec(3, 1, 2).rms()
   * mat([[1, 2], [3, 4]]).rms({ axis: 0 })
   */
  rms(options: Kept<Axis>): Matrix;
  rms(options: Axis): Vector;
  rms(options?: NaNOptions): number;
  rms(options?: Partial<AxisOptions>): Reduced {
    return this.statistic(reductions.rootMeanSquare, options);
  }

  /**
   * The smallest element of all, or of each column or row of a matrix. NaN wins, unless it is omitted.
   * @example
   * vec(3, 1, 2).min()
   * mat([[1, 2], [3, 4]]).min({ axis: 0 })
   */
  min(options: Kept<Axis>): Matrix;
  min(options: Axis): Vector;
  min(options?: NaNOptions): number;
  min(options?: Partial<AxisOptions>): Reduced {
    return this.statistic(reductions.min, options);
  }

  /**
   * The largest element of all, or of each column or row of a matrix. NaN wins, unless it is omitted.
   * @example
   * vec(3, 1, 2).max()
   * mat([[1, 2], [3, 4]]).max({ axis: 0 })
   */
  max(options: Kept<Axis>): Matrix;
  max(options: Axis): Vector;
  max(options?: NaNOptions): number;
  max(options?: Partial<AxisOptions>): Reduced {
    return this.statistic(reductions.max, options);
  }

  /**
   * The standard deviation of all elements, or of each column or row of a matrix.
   * @example
   * vec(1, 2, 3, 4).std({ ddof: 1 })
   * mat([[1, 2], [3, 4]]).std({ axis: 0, ddof: 1 })
   */
  std(options: Kept<Axis> & SpreadOptions): Matrix;
  std(options: Axis & SpreadOptions): Vector;
  std(options?: SpreadOptions): number;
  std(options?: Partial<AxisOptions> & SpreadOptions): Reduced {
    return this.spread(reductions.standardDeviation, options);
  }

  /**
   * The variance of all elements, or of each column or row of a matrix.
   * @example
   * vec(1, 2, 3, 4).variance({ ddof: 1 })
   * mat([[1, 2], [3, 4]]).variance({ axis: 0 })
   */
  variance(options: Kept<Axis> & SpreadOptions): Matrix;
  variance(options: Axis & SpreadOptions): Vector;
  variance(options?: SpreadOptions): number;
  variance(options?: Partial<AxisOptions> & SpreadOptions): Reduced {
    return this.spread(reductions.variance, options);
  }

  /**
   * The middle in sorted order of all elements, or of each column or row of a matrix. Of two in the middle, it is their
   * mean.
   * @example
   * vec(3, 1, 2, 10).median()
   * mat([[1, 2], [3, 4]]).median({ axis: 0 })
   */
  median(options: Kept<Axis>): Matrix;
  median(options: Axis): Vector;
  median(options?: NaNOptions): number;
  median(options?: Partial<AxisOptions>): Reduced {
    return this.statistic(order.median, options);
  }

  /**
   * The value that a share `q`, from 0 to 1, of the elements lies below: of all, or of each column or row of a matrix.
   * It interpolates linearly, as NumPy does by default. A list of shares gives a vector.
   * @example
   * vec(3, 1, 2, 10).quantile([0.25, 0.75])
   * mat([[1, 2], [3, 4]]).quantile(0.9, { axis: 0 })
   */
  quantile(q: number, options: Kept<Axis>): Matrix;
  quantile(q: number, options: Axis): Vector;
  quantile(q: number, options?: NaNOptions): number;
  quantile(q: VectorLike, options?: NaNOptions): Vector;
  quantile(q: number | VectorLike, options?: Partial<AxisOptions>): Reduced {
    const shares = order.checkedShares(lineOf(typeof q === "number" ? [q] : q));
    if (typeof q === "number") return this.statistic((grid) => order.quantiles(grid, shares).data[0], options);
    const numbers = options?.omitNaN ? withoutNaN(this.grid) : this.grid;
    return this.vectorOf(order.quantiles(numbers.cols > 0 ? numbers : this.grid, shares));
  }

  /**
   * The index or place of the first smallest element (or NaN), or its index in each column or row of a matrix.
   * @example
   * vec(3, 1, 2).argmin()
   * const { row, col } = mat([[1, 2], [3, 4]]).argmin()
   */
  argmin(options: Kept<Axis>): Matrix;
  argmin(options: Axis): Vector;
  argmin(options?: NaNOptions): Place;
  argmin(options?: Partial<AxisOptions>): Place | Vector | Matrix {
    return this.located(reductions.placeOfMin, options);
  }

  /**
   * The index or place of the first largest element (or NaN), or its index in each column or row of a matrix.
   * @example
   * vec(3, 1, 2).argmax()
   * const { row, col } = mat([[1, 2], [3, 4]]).argmax()
   */
  argmax(options: Kept<Axis>): Matrix;
  argmax(options: Axis): Vector;
  argmax(options?: NaNOptions): Place;
  argmax(options?: Partial<AxisOptions>): Place | Vector | Matrix {
    return this.located(reductions.placeOfMax, options);
  }

  /**
   * The sum of the elements up to and with each one. Without an axis, a matrix gives one vector, row after row.
   * @example
   * vec(3, 1, 2).cumsum()
   * mat([[1, 2], [3, 4]]).cumsum({ axis: 0 })
   */
  cumsum(): ByRank<Axis, this, Vector>;
  cumsum(options: ByRank<Axis, never, DirectionOptions>): Matrix;
  cumsum(options?: DirectionOptions): this | Vector | Matrix {
    return this.accumulated("sum", options);
  }

  /**
   * The product of the elements up to and with each one. Without an axis, a matrix gives one vector, row after row.
   * @example
   * vec(3, 1, 2).cumprod()
   * mat([[1, 2], [3, 4]]).cumprod({ axis: 0 })
   */
  cumprod(): ByRank<Axis, this, Vector>;
  cumprod(options: ByRank<Axis, never, DirectionOptions>): Matrix;
  cumprod(options?: DirectionOptions): this | Vector | Matrix {
    return this.accumulated("product", options);
  }

  /**
   * Each element minus the one before it, which gives one fewer. A matrix goes along each row unless `axis` is 0.
   * @example
   * vec(1, 4, 9).diff()
   * mat([[1, 2], [3, 4]]).diff({ axis: 0 })
   */
  diff(options?: ByRank<Axis, never, DirectionOptions>): ByRank<Axis, Vector, Matrix> {
    return this.plainOf(differences(this.grid, options?.axis ?? 1, this.floatType));
  }

  /**
   * A copy in ascending order, with NaN last. A matrix has each row sorted, or each column if `axis` is 0.
   * @example
   * vec(3, 1, 2).sorted()
   * mat([[4, 1], [2, 3]]).sorted({ axis: 0 })
   */
  sorted(options?: ByRank<Axis, never, DirectionOptions>): this {
    return this.over(order.sortedAlong(this.grid, options?.axis ?? 1));
  }

  /**
   * The indices that sort a vector, or each row of a matrix, or each column if `axis` is 0. Equal elements keep their
   * order.
   * @example
   * const x = vec(3, 1, 2), y = vec(30, 10, 20); y.pick(x.argsort())
   * mat([[4, 1], [2, 3]]).argsort({ axis: 0 })
   */
  argsort(options?: ByRank<Axis, never, DirectionOptions>): ByRank<Axis, Vector, Matrix> {
    return this.plainOf(order.sortingIndicesAlong(this.grid, options?.axis ?? 1));
  }

  /**
   * The different values in ascending order, with one NaN last if there is any. Of a matrix, `axis` 0 gives the
   * different rows and 1 the different columns.
   * @example
   * vec(3, 1, 3, 2).unique()
   * mat([[1, 2], [0, 5], [1, 2]]).unique({ axis: 0 })
   */
  unique(): Vector;
  unique(options: ByRank<Axis, never, DirectionOptions>): this;
  unique(options?: DirectionOptions): Vector | this {
    return options ? this.over(order.uniqueLines(this.grid, options.axis)) : this.vectorOf(order.unique(this.grid));
  }

  /** @internal */
  protected abstract vectorOf(line: Grid): Vector;

  /**
   * A vector or a matrix, as this array is, but never a channel: these results are no pictures.
   * @internal
   */
  protected abstract plainOf(grid: Grid): ByRank<Axis, Vector, Matrix>;

  /**
   * The place of the element that is number `index` in row order.
   * @internal
   */
  protected abstract placeOf(index: number): Place;

  /**
   * One result for all elements, or one for each line along an axis. Where omitting NaN leaves fewer elements than the
   * `fewest` that `reduce` needs, the result is NaN.
   * @internal
   */
  protected statistic(reduce: reductions.Reduction, options?: Partial<AxisOptions>, fewest: number = 1): Reduced {
    return this.reduced(options?.omitNaN ? omittingNaN(reduce, fewest) : reduce, options);
  }

  /** Sums and differences leave the range of an integer type, so channels too compute them in floats. */
  private get floatType(): ElementType {
    return ELEMENT_TRAITS[this.type].isInteger ? "f64" : this.type;
  }

  private reduced(reduce: reductions.Reduction, options?: Partial<AxisOptions>): Reduced {
    if (options?.axis === undefined) return reduce(this.grid);
    const line = reductions.reduceAlong(this.grid, options.axis, reduce);
    if (!options.keepDims) return this.vectorOf(line);
    return this.plainOf(options.axis === 0 ? line : packedGrid(line.type, line.data, line.cols, 1));
  }

  private spread(measure: typeof reductions.variance, options?: Partial<AxisOptions> & SpreadOptions): Reduced {
    const ddof = options?.ddof ?? 0;
    checkNumber("ddof", ddof, 0);
    return this.statistic((grid) => measure(grid, ddof), options, Math.floor(ddof) + 1);
  }

  private located(findIndex: reductions.Reduction, options?: Partial<AxisOptions>): Place | Vector | Matrix {
    const index = this.reduced(options?.omitNaN ? placeAmongNumbers(findIndex) : findIndex, options);
    return typeof index === "number" ? this.placeOf(index) : index;
  }

  private accumulated(operation: "sum" | "product", options?: DirectionOptions): Vector | Matrix {
    const totals = running(operation, this.grid, options?.axis, this.floatType);
    return options ? this.plainOf(totals) : this.vectorOf(packedGrid(totals.type, totals.data, 1, sizeOf(totals)));
  }
}
