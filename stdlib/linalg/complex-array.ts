import type { ElementType } from "../core/element-type.ts";
import type { Grid } from "../core/grid.ts";
import { isZero } from "./arrays/compare.ts";
import { copyOf } from "./arrays/copy.ts";
import { type BinaryLoop, combine, transform } from "./arrays/elementwise.ts";
import type { InspectOptions } from "./arrays/format.ts";
import * as realLoops from "./arrays/loops.ts";
import { elementNorm, largestMagnitude, sum } from "./arrays/reductions.ts";
import { shapeOf } from "./arrays/shapes.ts";
import * as loops from "./complex/loops.ts";
import { combinePairs, conjugateOf, copyPairInto, magnitudesOf, mapParts, type Pair } from "./complex/pair.ts";
import type { Complex, ComplexLike } from "./complex.ts";
import { type ComplexArrayLike, imagOf, matchingParts, partsOf, realOf } from "./complex-operands.ts";
import type { NumericArray } from "./numeric-array.ts";

/** What complex vectors and matrices have in common. `Real` is the class of their parts. */
export abstract class ComplexArray<Real extends NumericArray> {
  /** @internal */
  readonly parts: Pair;

  /** @internal */
  constructor(parts: Pair) {
    this.parts = parts;
  }

  /**
   * A view of the real parts. It writes through.
   * @example
   * mat([[4, 1], [2, 3]]).eig().values.real()
   */
  real(): Real {
    return this.realOver(this.parts.real);
  }

  /** A view of the imaginary parts. It writes through. */
  imag(): Real {
    return this.realOver(this.parts.imag);
  }

  /**
   * The magnitude of each element.
   * @example
   * ComplexVector.from([3, 0], [4, 1]).abs()
   */
  abs(): Real {
    return this.realOver(magnitudesOf(this.parts, this.type));
  }

  /** The squared magnitude of each element. */
  absSquared(): Real {
    return this.realFrom(this.parts.real, this.parts.imag, realLoops.sumOfSquares);
  }

  /** The angle of each element from the real axis, from -π to π. */
  arg(): Real {
    return this.realFrom(this.parts.imag, this.parts.real, realLoops.atan2);
  }

  /** The complex conjugate of each element. */
  conj(): this {
    return this.over(conjugateOf(this.parts));
  }

  /**
   * Each element with its sign changed.
   * @operator unary -
   */
  neg(): this {
    return this.over(mapParts(this.parts, (part) => transform(part, realLoops.negate, part.type)));
  }

  /**
   * e to the power of each element.
   * @example
   * (complex(0, 1) * Vector.linspace(0, Math.PI, 3)).exp()
   */
  exp(): this {
    return this.over(combinePairs(this.parts, this.parts, loops.exp, this.type));
  }

  /** A copy that shares nothing with this one. */
  clone(): this {
    return this.over(mapParts(this.parts, (part) => copyOf(part)));
  }

  /** Sets every element to `value`. */
  fill(value: ComplexLike): this {
    this.real().fill(realOf(value));
    this.imag().fill(imagOf(value));
    return this;
  }

  /** The sum of all elements, with compensation for round-off. */
  sum(): Complex {
    return this.numberOf(sum(this.parts.real), sum(this.parts.imag));
  }

  /** The root of the sum of the squared magnitudes: the length of a vector, the Frobenius norm of a matrix. */
  norm(): number {
    return Math.hypot(elementNorm(this.parts.real), elementNorm(this.parts.imag));
  }

  /** Whether no part of any element is NaN or infinite. */
  isFinite(): boolean {
    return Number.isFinite(largestMagnitude(this.parts.real)) && Number.isFinite(largestMagnitude(this.parts.imag));
  }

  /** The text that the console shows: six significant digits, and only the ends of a large array. */
  toString(): string {
    return this.format();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options?: InspectOptions): string {
    return this.format(options?.breakLength);
  }

  /** @internal */
  protected abstract format(width?: number): string;

  /**
   * A value of this class over other storage.
   * @internal
   */
  protected abstract over(parts: Pair): this;

  /**
   * A value of the parts' class over `grid`.
   * @internal
   */
  protected abstract realOver(grid: Grid): Real;

  /**
   * A `Complex`. Its module needs the subclasses, so it cannot be loaded before this one.
   * @internal
   */
  protected abstract numberOf(real: number, imag: number): Complex;

  /** @internal */
  protected get type(): ElementType {
    return this.parts.real.type;
  }

  private realFrom(first: Grid, second: Grid, loop: BinaryLoop): Real {
    return this.realOver(combine(first, second, loop, this.type));
  }
}

/** The arithmetic of both ranks. It is not exported, so each class shows these members as its own. */
export abstract class ComplexOperations<
  Real extends NumericArray,
  Like extends ComplexArrayLike,
> extends ComplexArray<Real> {
  /** Copies `values` over the elements. The two may be overlapping views. */
  setAll(values: Like): this {
    copyPairInto(this.parts, this.matching("copy between", values));
    return this;
  }

  /**
   * The sum, element by element.
   * @operator +
   * @operator reflected +
   */
  add(other: Like | ComplexLike): this {
    return this.combined("add", other, loops.add);
  }

  /**
   * The difference, element by element.
   * @operator -
   */
  sub(other: Like | ComplexLike): this {
    return this.combined("subtract", other, loops.subtract);
  }

  /**
   * `other` minus this, element by element.
   * @operator reflected -
   */
  subFrom(other: Like | ComplexLike): this {
    return this.reflected("subtract", other, loops.subtract);
  }

  /** The product, element by element. */
  mulElements(other: Like | ComplexLike): this {
    return this.combined("multiply the elements of", other, loops.multiply);
  }

  /**
   * The quotient, element by element.
   * @operator /
   */
  div(other: Like | ComplexLike): this {
    return this.combined("divide", other, loops.divide);
  }

  /**
   * `other` divided by each element.
   * @operator reflected /
   */
  divInto(other: Like | ComplexLike): this {
    return this.reflected("divide", other, loops.divide);
  }

  /** Whether the shapes agree and no two elements are further apart than `tolerance` (default 0). */
  equals(other: Like, tolerance: number = 0): boolean {
    const parts = partsOf(other);
    if (parts.real.rows !== this.parts.real.rows || parts.real.cols !== this.parts.real.cols) return false;
    return isZero(magnitudesOf(combinePairs(this.parts, parts, loops.gap, "f64")), tolerance);
  }

  /** @internal */
  protected combined(action: string, other: Like | ComplexLike, loop: loops.ComplexLoop): this {
    return this.over(combinePairs(this.parts, this.matching(action, other), loop, this.type));
  }

  /** With `other` on the left. */
  private reflected(action: string, other: Like | ComplexLike, loop: loops.ComplexLoop): this {
    return this.over(combinePairs(this.matching(action, other), this.parts, loop, this.type));
  }

  private matching(action: string, other: Like | ComplexLike): Pair {
    return matchingParts(action, { parts: this.parts, shape: shapeOf(this.parts.real, "length" in this) }, other);
  }
}
