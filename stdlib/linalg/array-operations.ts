import type { Grid } from "../core/grid.ts";
import { ArrayStatistics } from "./array-statistics.ts";
import { areClose } from "./arrays/compare.ts";
import { copyInto } from "./arrays/copy.ts";
import { combine, type Operand } from "./arrays/elementwise.ts";
import { FUSE, fused, type OperatorTree } from "./arrays/fusion.ts";
import * as loops from "./arrays/loops.ts";
import { COMPARISONS, type Comparison, choosing, compared, type Marks } from "./arrays/marks.ts";
import * as reductions from "./arrays/reductions.ts";
import { shapeOf } from "./arrays/shapes.ts";
import type { Mask } from "./mask.ts";
import type { Matrix } from "./matrix.ts";
import type { AxisOptions } from "./solvers/options.ts";
import type { Vector } from "./vector.ts";

/**
 * The arithmetic of vectors and matrices, written once. It is not exported, so each class shows
 * these members as its own, with its own types: `Like` is an array of the same rank, `Other` whatever array may be the
 * second operand, and `Place` where an element is. A vector's `Axis` is `never`, which takes those overloads away.
 * `Plain` is `Vector` or `Matrix`.
 */
export abstract class ArrayOperations<
  Like extends Other,
  Other,
  Place,
  Axis extends AxisOptions,
  Plain extends Vector | Matrix,
> extends ArrayStatistics<Place, Axis> {
  /**
   * Copies `values` over the elements. The two may be overlapping views.
   * @example
   * const v = Vector.range(5)
   * v.slice(1).setAll(v.slice(0, -1))
   * const A = mat([[1, 2, 3], [4, 5, 6]])
   * A.block(0, 1, 2, 2).setAll(A.block(0, 0, 2, 2))
   */
  setAll(values: Like): this {
    copyInto(this.grid, this.matching("copy between", values));
    return this;
  }

  /**
   * The sum, element by element.
   * @operator +
   * @operator reflected +
   * @example
   * vec(1, 2) + [10, 20]
   * mat([[1, 2], [3, 4]]) + Matrix.identity(2)
   */
  add(other: Other | number): this {
    return this.combined(this.operand("add", other), loops.add);
  }

  /**
   * The difference, element by element.
   * @operator -
   * @example
   * vec(1, 2) - 1
   * const A = mat([[1, 2], [3, 4]]); A - A.mean({ axis: 0 })
   */
  sub(other: Other | number): this {
    return this.combined(this.operand("subtract", other), loops.subtract);
  }

  /**
   * `other` minus this array.
   * @operator reflected -
   * @example
   * 1 - vec(1, 2)
   * 1 - mat([[1, 2], [3, 4]])
   */
  subFrom(other: Other | number): this {
    return this.combined(this.operand("subtract", other), loops.subtractFrom);
  }

  /**
   * The product, element by element. A mask counts as ones and zeros.
   * @example
   * vec(1, 2).mulElements([3, 4])
   * mat([[1, 2], [3, 4]]).mulElements([[1, 0], [0, 1]])
   */
  mulElements(other: Other | Mask | number): this {
    if (!isMask(other)) return this.combined(this.operand("multiply the elements of", other), loops.multiply);
    other.checkFits("multiply the elements of", shapeOf(this.grid, "length" in this));
    return this.combined(other.grid, loops.multiply);
  }

  /**
   * The quotient, element by element. To divide by a matrix in the algebraic sense, use `solve`.
   * @operator /
   * @example
   * vec(2, 4) / 2
   * mat([[1, 2], [3, 4]]) / 2
   */
  div(other: Other | number): this {
    return this.combined(this.operand("divide", other), loops.divide);
  }

  /**
   * `other` divided by each element.
   * @operator reflected /
   * @example
   * 1 / vec(2, 4)
   * 1 / mat([[1, 2], [3, 4]])
   */
  divInto(other: Other | number): this {
    return this.combined(this.operand("divide", other), loops.divideInto);
  }

  /**
   * Each element to a power.
   * @example
   * vec(2, 3) ** 2
   * mat([[1, 2], [3, 4]]).powElements(2)
   */
  powElements(other: Other | number): this {
    return this.combined(this.operand("combine", other), loops.power);
  }

  /**
   * The remainder of each element, with the element's sign, as `%` gives it for numbers. NumPy's `%` is `mod`.
   * @operator %
   * @example
   * vec(7, -7) % 3
   * mat([[1, 2], [3, 4]]) % 2
   */
  rem(other: Other | number): this {
    return this.combined(this.operand("divide", other), loops.remainder);
  }

  /**
   * The remainder of `other` divided by each element.
   * @operator reflected %
   * @example
   * 10 % vec(3, 4)
   * 10 % mat([[1, 2], [3, 4]])
   */
  remFrom(other: Other | number): this {
    return this.combined(this.operand("divide", other), loops.remainderFrom);
  }

  /**
   * Each element modulo `other`, with the sign of `other`, as in NumPy and MATLAB. It wraps angles and indices.
   * @example
   * vec(7, -7).mod(3)
   * mat([[1, 2], [3, 4]]).mod(2)
   */
  mod(other: Other | number): this {
    return this.combined(this.operand("divide", other), loops.modulo);
  }

  /**
   * The angle from -π to π of each point whose y is in this array and whose x is in `other`.
   * @example
   * vec(1, -1).atan2([1, -1])
   * mat([[1, 2], [3, 4]]).atan2(1)
   */
  atan2(other: Other | number): this {
    return this.combined(this.operand("combine", other), loops.atan2);
  }

  /**
   * The root of the sum of the two squares at each place, free of overflow.
   * @example
   * vec(3, 5).hypot([4, 12])
   * mat([[1, 2], [3, 4]]).hypot(1)
   */
  hypot(other: Other | number): this {
    return this.combined(this.operand("combine", other), loops.hypot);
  }

  /**
   * The smaller of the two at each place.
   * @example
   * vec(1, 5).minElements([3, 3])
   * mat([[1, 2], [3, 4]]).minElements(2)
   */
  minElements(other: Other | number): this {
    return this.combined(this.operand("compare", other), loops.minimum);
  }

  /**
   * The larger of the two at each place.
   * @example
   * vec(-1, 5).maxElements(0)
   * mat([[1, 2], [3, 4]]).maxElements(2)
   */
  maxElements(other: Other | number): this {
    return this.combined(this.operand("compare", other), loops.maximum);
  }

  /**
   * Adds `other` to this array.
   * @example
   * vec(1, 2).addInPlace([10, 20])
   * mat([[1, 2], [3, 4]]).addInPlace(1)
   */
  addInPlace(other: Other | number): this {
    return this.update(this.operand("add", other), loops.add);
  }

  /**
   * Subtracts `other` from this array.
   * @example
   * vec(1, 2).subInPlace(1)
   * mat([[1, 2], [3, 4]]).subInPlace([1, 2])
   */
  subInPlace(other: Other | number): this {
    return this.update(this.operand("subtract", other), loops.subtract);
  }

  /**
   * Multiplies this array by `other`, element by element.
   * @example
   * vec(1, 2).mulElementsInPlace([3, 4])
   * mat([[1, 2], [3, 4]]).mulElementsInPlace([[1, 0], [0, 1]])
   */
  mulElementsInPlace(other: Other): this {
    return this.update(this.operand("multiply the elements of", other), loops.multiply);
  }

  /**
   * Divides this array by `other`, element by element.
   * @example
   * vec(2, 4).divInPlace(2)
   * mat([[1, 2], [3, 4]]).divInPlace(2)
   */
  divInPlace(other: Other | number): this {
    return this.update(this.operand("divide", other), loops.divide);
  }

  /**
   * This array plus `factor` times `other`, in one pass.
   * @example
   * vec(1, 2).addScaled([10, 20], 0.5)
   * mat([[1, 2], [3, 4]]).addScaled(Matrix.identity(2), -5)
   */
  addScaled(other: Like, factor: number): this {
    return this.combined(this.operand("add", other), loops.addScaled(factor));
  }

  /**
   * Adds `factor` times `other` to this array.
   * @example
   * vec(1, 2).addScaledInPlace([10, 20], 0.5)
   * mat([[1, 2], [3, 4]]).addScaledInPlace(Matrix.identity(2), -5)
   */
  addScaledInPlace(other: Like, factor: number): this {
    return this.update(this.operand("add", other), loops.addScaled(factor));
  }

  /**
   * The p-norm of the elements of the difference. The default, 2, is the Euclidean or Frobenius distance.
   * @example
   * vec(1, 1).distance([4, 5])
   * mat([[1, 2], [3, 4]]).distance(Matrix.identity(2))
   */
  distance(other: Like, p: number = 2): number {
    return reductions.elementNorm(combine(this.grid, this.matching("compare", other), loops.subtract, "f64"), p);
  }

  /**
   * Whether the shapes agree and no two elements differ by more than `tolerance` (default 0). NaN equals nothing.
   * @example
   * vec(0.1 + 0.2, 1).equals([0.3, 1], 1e-12)
   * mat([[0.1 + 0.2]]).equals([[0.3]], 1e-12)
   */
  equals(other: Like, tolerance: number = 0): boolean {
    return areClose(this.grid, this.storageOf(other), tolerance);
  }

  /**
   * Which elements are equal to `other`. NaN equals nothing. For one answer about the whole array, use `equals`.
   * @example
   * vec(3, 1, 4).eq(3)
   */
  eq(other: Other | number): Mask<Plain> {
    return this.comparedWith(other, COMPARISONS.eq);
  }

  /**
   * Which elements are not equal to `other`.
   * @example
   * vec(3, 1, 4).ne(3)
   */
  ne(other: Other | number): Mask<Plain> {
    return this.comparedWith(other, COMPARISONS.ne);
  }

  /**
   * Which elements are less than `other`.
   * @operator <
   * @example
   * vec(3, 1, 4) < 3
   */
  lt(other: Other | number): Mask<Plain> {
    return this.comparedWith(other, COMPARISONS.lt);
  }

  /**
   * Which elements are at most `other`.
   * @operator <=
   * @example
   * vec(3, 1, 4) <= 3
   */
  le(other: Other | number): Mask<Plain> {
    return this.comparedWith(other, COMPARISONS.le);
  }

  /**
   * Which elements are greater than `other`.
   * @operator >
   * @example
   * vec(3, 1, 4) > [0, 2, 5]
   */
  gt(other: Other | number): Mask<Plain> {
    return this.comparedWith(other, COMPARISONS.gt);
  }

  /**
   * Which elements are at least `other`.
   * @operator >=
   * @example
   * vec(3, 1, 4) >= 3
   */
  ge(other: Other | number): Mask<Plain> {
    return this.comparedWith(other, COMPARISONS.ge);
  }

  /**
   * Which elements are NaN.
   * @example
   * vec(3, NaN, 4).isNaN()
   */
  isNaN(): Mask<Plain> {
    return this.maskOver(compared(this.grid, this.grid, COMPARISONS.ne));
  }

  /**
   * This array's elements where the mark is `kept`, and those of `other` elsewhere.
   * @internal
   */
  keptWhere(marks: Marks, kept: 0 | 1, other: Other | number): this {
    return this.combined(this.noLarger(this.operand("choose between", other)), choosing(marks, kept));
  }

  /**
   * This array is the tree's first. Subclasses from elsewhere may compute in their own way, so they are not fused.
   * @internal
   */
  [FUSE](tree: OperatorTree): this | undefined {
    const plain = Object.getPrototypeOf(this.over(this.grid));
    const result = fused(tree, this.grid, (leaf) =>
      Object.getPrototypeOf(leaf) === plain ? (leaf as this).grid : undefined,
    );
    return result && this.over(result);
  }

  /** @internal */
  protected abstract maskOver(marks: Marks): Mask<Plain>;

  /** @internal */
  protected abstract storageOf(other: Like): Grid;

  /**
   * The storage of `other`, which must have this array's shape. `action` is a verb for the error, such as "add".
   * @internal
   */
  protected abstract matching(action: string, other: Like): Grid;

  /**
   * As `matching`, with `other` repeated where that makes it fit.
   * @internal
   */
  protected abstract broadcast(action: string, other: Other): Grid;

  /** @internal */
  protected operand(action: string, other: Other | number): Operand {
    return typeof other === "number" ? other : this.broadcast(action, other);
  }

  private comparedWith(other: Other | number, comparison: Comparison): Mask<Plain> {
    const operand = this.operand("compare", other);
    return this.maskOver(compared(this.beside(operand), operand, comparison));
  }
}

/** `Mask` needs the classes that extend this one, so it cannot be imported here. */
function isMask(value: unknown): value is Mask {
  return typeof value === "object" && value !== null && "checkFits" in value;
}
