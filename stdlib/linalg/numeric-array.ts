import { ELEMENT_TRAITS, type ElementType } from "../core/element-type.ts";
import { ShapeError } from "../core/errors.ts";
import { type Grid, shapeText } from "../core/grid.ts";
import { isZero } from "./arrays/compare.ts";
import { copyOf, fillGrid } from "./arrays/copy.ts";
import {
  type BinaryLoop,
  combinedResult,
  combineInto,
  type Operand,
  transform,
  type UnaryLoop,
} from "./arrays/elementwise.ts";
import type { InspectOptions } from "./arrays/format.ts";
import * as loops from "./arrays/loops.ts";
import { largestMagnitude } from "./arrays/reductions.ts";
import { isSmall, smallCopy, smallTransform } from "./arrays/small.ts";
import { stretched } from "./arrays/views.ts";

/**
 * What vectors and matrices have in common: the functions that treat each element alone.
 * @example
 * vec(1, 4, 9).sqrt() instanceof NumericArray
 */
export abstract class NumericArray {
  /**
   * Only declared, since defining a field on each of many classes is slow.
   * @internal
   */
  declare readonly grid: Grid;

  /** @internal */
  constructor(grid: Grid) {
    this.grid = grid;
  }

  /** How the elements are stored. */
  get type(): ElementType {
    return this.grid.type;
  }

  /**
   * A copy that shares nothing with this one.
   * @example
   * const A = Matrix.identity(2), first = A.row(0).clone()
   */
  clone(): this {
    const { grid } = this;
    return this.over(isSmall(grid) ? smallCopy(grid) : copyOf(grid));
  }

  /**
   * Sets every element to `value`.
   * @example
   * Matrix.zeros(2, 3).fill(7)
   */
  fill(value: number): this {
    fillGrid(this.grid, value);
    return this;
  }

  /**
   * Multiplies every element by `factor`.
   * @example
   * vec(1, 2).scaleInPlace(10)
   */
  scaleInPlace(factor: number): this {
    return this.update(factor, loops.multiply);
  }

  /**
   * Each element with its sign changed.
   * @operator unary -
   * @example
   * -vec(1, -2)
   */
  neg(): this {
    return this.transformed(loops.negate);
  }

  /**
   * The absolute value of each element.
   * @example
   * vec(-1, 2).abs()
   */
  abs(): this {
    return this.transformed(loops.abs);
  }

  /**
   * -1, 0 or 1 for each element.
   * @example
   * vec(-3, 0, 5).sign()
   */
  sign(): this {
    return this.transformed(loops.sign);
  }

  /**
   * Each element rounded down.
   * @example
   * vec(1.5, -1.5).floor()
   */
  floor(): this {
    return this.transformed(loops.floor);
  }

  /**
   * Each element rounded up.
   * @example
   * vec(1.5, -1.5).ceil()
   */
  ceil(): this {
    return this.transformed(loops.ceil);
  }

  /**
   * Each element rounded to the nearest whole number. Halves go up, as with `Math.round`.
   * @example
   * vec(1.4, 2.5).round()
   */
  round(): this {
    return this.transformed(loops.round);
  }

  /**
   * The square root of each element.
   * @example
   * vec(4, 9).sqrt()
   */
  sqrt(): this {
    return this.transformed(loops.sqrt);
  }

  /**
   * e to the power of each element.
   * @example
   * vec(0, 1).exp()
   */
  exp(): this {
    return this.transformed(loops.calling(Math.exp));
  }

  /**
   * The natural logarithm of each element.
   * @example
   * vec(1, Math.E).log()
   */
  log(): this {
    return this.transformed(loops.calling(Math.log));
  }

  /**
   * The base-2 logarithm of each element.
   * @example
   * vec(1, 8).log2()
   */
  log2(): this {
    return this.transformed(loops.calling(Math.log2));
  }

  /**
   * The base-10 logarithm of each element.
   * @example
   * vec(1, 1000).log10()
   */
  log10(): this {
    return this.transformed(loops.calling(Math.log10));
  }

  /**
   * The sine of each element.
   * @example
   * vec(0, Math.PI / 2).sin()
   */
  sin(): this {
    return this.transformed(loops.calling(Math.sin));
  }

  /**
   * The cosine of each element.
   * @example
   * vec(0, Math.PI).cos()
   */
  cos(): this {
    return this.transformed(loops.calling(Math.cos));
  }

  /**
   * The tangent of each element.
   * @example
   * vec(0, Math.PI / 4).tan()
   */
  tan(): this {
    return this.transformed(loops.calling(Math.tan));
  }

  /**
   * The arcsine of each element.
   * @example
   * vec(0, 1).asin()
   */
  asin(): this {
    return this.transformed(loops.calling(Math.asin));
  }

  /**
   * The arccosine of each element.
   * @example
   * vec(0, 1).acos()
   */
  acos(): this {
    return this.transformed(loops.calling(Math.acos));
  }

  /**
   * The arctangent of each element.
   * @example
   * vec(0, 1).atan()
   */
  atan(): this {
    return this.transformed(loops.calling(Math.atan));
  }

  /**
   * The hyperbolic tangent of each element.
   * @example
   * vec(0, 1).tanh()
   */
  tanh(): this {
    return this.transformed(loops.calling(Math.tanh));
  }

  /**
   * Each element limited to the range from `min` to `max`, either of which may be infinite. NaN stays NaN.
   * @example
   * vec(-1, 0.5, 2).clamp(0, 1)
   */
  clamp(min: number, max: number): this {
    return this.transformed(loops.clamp(min, max));
  }

  /**
   * Whether no element is further than `tolerance` (default 0) from zero.
   * @example
   * vec(1e-12, 0).isZero(1e-9)
   */
  isZero(tolerance: number = 0): boolean {
    return isZero(this.grid, tolerance);
  }

  /**
   * Whether no element is NaN or infinite.
   * @example
   * vec(1, NaN).isFinite()
   */
  isFinite(): boolean {
    return Number.isFinite(largestMagnitude(this.grid));
  }

  /**
   * The text that the console shows: six significant digits, and only the ends of a large array.
   * @example
   * `x = ${vec(1, 2)}`
   */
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
   * A value of this class over other storage. Channels override it, so that their views and results stay channels.
   * @internal
   */
  protected abstract over(grid: Grid): this;

  /**
   * The element type of computed results. Integer arrays compute in f64; channels keep their type and saturate.
   * @internal
   */
  protected get resultType(): ElementType {
    return ELEMENT_TRAITS[this.type].isInteger ? "f64" : this.type;
  }

  /**
   * The element type of a result computed with a second operand: f32 widens to hold what the other holds.
   * @internal
   */
  protected resultTypeWith(other: Operand): ElementType {
    return typeof other === "number" || !["f64", "i32", "u32"].includes(other.type) ? this.resultType : "f64";
  }

  /** @internal */
  protected combined(other: Operand, loop: BinaryLoop): this {
    return this.over(combinedResult(this.beside(other), other, loop, this.resultTypeWith(other)));
  }

  /** @internal */
  protected update(other: Operand, loop: BinaryLoop): this {
    combineInto(this.grid, this.grid, this.noLarger(other), loop);
    return this;
  }

  /**
   * The storage, repeated where the other operand is larger.
   * @internal
   */
  protected beside(other: Operand): Grid {
    return typeof other === "number" ? this.grid : stretched(this.grid, other);
  }

  /**
   * For a result that has to keep this array's shape.
   * @internal
   */
  protected noLarger(other: Operand): Operand {
    const { grid } = this;
    if (typeof other === "number" || this.beside(other) === grid) return other;
    throw new ShapeError(`A ${shapeText(other)} result does not fit in a ${shapeText(grid)} matrix`);
  }

  private transformed(loop: UnaryLoop): this {
    const { grid } = this;
    return this.over(isSmall(grid) ? smallTransform(grid, loop) : transform(grid, loop, this.resultType));
  }
}
