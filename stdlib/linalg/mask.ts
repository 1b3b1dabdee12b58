import { ShapeError } from "../core/errors.ts";
import { allocateGrid, type Grid, shapeText, sizeOf, stridedView } from "../core/grid.ts";
import { pollAt, reserve } from "../core/host.ts";
import { restore } from "../core/json.ts";
import { formatLine, formatTable, type InspectOptions } from "./arrays/format.ts";
import { allocateMarks, countOf, joined, type Marks, placesOf, TRUTH_TABLES } from "./arrays/marks.ts";
import { describeShape, type Shape } from "./arrays/shapes.ts";
import type { Matrix, MatrixLike } from "./matrix.ts";
import { NumericArray } from "./numeric-array.ts";
import { isVectorLike } from "./operands.ts";
import type { Vector, VectorLike } from "./vector.ts";

/** Filled in by `vector.ts` and `matrix.ts`, which import this file. */
export const arrayOver = {} as { vector(grid: Grid): Vector; matrix(grid: Grid): Matrix };

/** What an array in V8 takes besides its elements. */
const ARRAY_OVERHEAD_WORDS = 6;

/**
 * A yes or no for each element of a vector, a matrix or a channel, as comparisons give. It never changes. `Of` is the
 * kind of array that has its shape.
 * @example
 * const x = vec(3, -1, 4, -5)
 * x[x < 0] = 0
 */
export class Mask<Of extends Vector | Matrix = Vector | Matrix> {
  /**
   * A vector's mask is one row.
   * @internal
   */
  readonly grid: Marks;
  /** @internal */
  readonly isVector: boolean;

  /** @internal */
  constructor(grid: Marks, isVector: boolean) {
    this.grid = grid;
    this.isVector = isVector;
  }

  /**
   * The mask with these booleans, or rows of them. For numbers, compare: `channel.ne(0)`.
   * @example
   * Mask.from(["a", "b", "a"].map((name) => name === "a"))
   */
  static from(values: readonly boolean[]): Mask<Vector>;
  static from(values: readonly (readonly boolean[])[]): Mask<Matrix>;
  static from(values: readonly boolean[] | readonly (readonly boolean[])[]): Mask {
    const isVector = !Array.isArray(values[0]);
    const rows = (isVector ? [values] : values) as boolean[][];
    const marks = allocateMarks(rows.length, rows[0].length);
    rows.forEach((row, index) => {
      if (row.length !== marks.cols) {
        throw new ShapeError(`Row ${index} has ${row.length} elements, but row 0 has ${marks.cols}`);
      }
      for (let col = 0, place = index * marks.cols; col < marks.cols; col++, place++) {
        pollAt(place);
        marks.data[place] = +row[col];
      }
    });
    return new Mask(marks, isVector);
  }

  /** `[length]` for the mask of a vector, and otherwise `[rows, cols]`. */
  get shape(): number[] {
    return this.isVector ? [this.grid.cols] : [this.grid.rows, this.grid.cols];
  }

  /**
   * How many elements are true.
   * @example
   * vec(3, -1, 4).gt(0).count()
   */
  count(): number {
    return countOf(this.grid);
  }

  /**
   * Whether some element is true.
   * @example
   * vec(3, NaN).isNaN().any()
   */
  any(): boolean {
    return this.grid.data.includes(1);
  }

  /**
   * Whether no element is false.
   * @example
   * vec(3, 4).gt(0).all()
   */
  all(): boolean {
    return !this.grid.data.includes(0);
  }

  /**
   * The indices of the true elements. Those of a matrix are counted row by row, as in `flatten`.
   * @example
   * vec(3, -1, 4).gt(0).indices()
   */
  indices(): number[] {
    return arrayOver.vector(placesOf(this.grid)).toArray();
  }

  /**
   * True where both masks are.
   * @operator &
   * @example
   * const x = Vector.range(5); (x > 0) & (x < 3)
   */
  and(other: Mask): this {
    return this.joinedWith(other, TRUTH_TABLES.and);
  }

  /**
   * True where either mask is.
   * @operator |
   * @example
   * const x = Vector.range(5); (x < 1) | (x > 3)
   */
  or(other: Mask): this {
    return this.joinedWith(other, TRUTH_TABLES.or);
  }

  /**
   * True where the masks differ.
   * @operator ^
   * @example
   * const x = Vector.range(5); (x > 0) ^ (x > 3)
   */
  xor(other: Mask): this {
    return this.joinedWith(other, TRUTH_TABLES.xor);
  }

  /**
   * True where this mask is false.
   * @operator unary ~
   * @example
   * ~vec(3, NaN).isNaN()
   */
  not(): this {
    return this.joinedWith(this, TRUTH_TABLES.nor);
  }

  /**
   * The elements of `then` where the mask is true, and of `otherwise` elsewhere. They are repeated to fit, and give the
   * result its class and type, as in arithmetic: a channel gives a channel.
   * @example
   * const x = vec(3, -1, 4); (x > 0).where(x, 0)
   */
  where<Kind extends Of>(then: Kind, otherwise: VectorLike | MatrixLike | number): Kind;
  where<Kind extends Of>(then: number, otherwise: Kind): Kind;
  where(then: VectorLike | MatrixLike | number, otherwise: VectorLike | MatrixLike | number): Of;
  where(then: VectorLike | MatrixLike | number, otherwise: VectorLike | MatrixLike | number): Of {
    if (this.isVector && [then, otherwise].some((value) => typeof value !== "number" && !isVectorLike(value))) {
      throw new ShapeError(`Cannot choose from a matrix with ${this.description}`);
    }
    const isModel = (value: unknown): boolean =>
      value instanceof NumericArray && "length" in value === this.isVector && this.fits(value.grid);
    // A vector gets nothing but vectors and numbers here, so it can pass for a matrix.
    const choose = (model: unknown, other: typeof then, kept: 0 | 1): Of =>
      (model as Matrix).keptWhere(this.grid, kept, other) as Of;
    if (isModel(then)) return choose(then, otherwise, 1);
    return choose(isModel(otherwise) ? otherwise : choose(this.blank(), otherwise, 1), then, 0);
  }

  /**
   * The booleans as an array, or as an array of rows.
   * @example
   * vec(3, -1).gt(0).toArray()
   */
  toArray(): boolean[] | boolean[][] {
    const { rows, cols, data } = this.grid;
    reserve((sizeOf(this.grid) + ARRAY_OVERHEAD_WORDS * rows) * Float64Array.BYTES_PER_ELEMENT);
    const listOf = (row: number): boolean[] => {
      const list: boolean[] = new Array(cols);
      for (let col = 0; col < cols; col++) {
        pollAt(col);
        list[col] = data[row * cols + col] === 1;
      }
      return list;
    };
    return this.isVector ? listOf(0) : Array.from({ length: rows }, (_, row) => listOf(row));
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Mask.fromJSON(JSON.stringify(vec(3, -1).gt(0)))
   */
  static fromJSON(json: unknown): Mask {
    const hasRows = typeof json === "string" ? /^\s*\[\s*\[/.test(json) : Array.isArray(json) && Array.isArray(json[0]);
    return hasRows
      ? restore("Mask", json, [[true]], (rows) => Mask.from(rows))
      : restore("Mask", json, [true], (values) => Mask.from(values));
  }

  /**
   * What `JSON.stringify` writes: the same as `toArray`.
   * @example
   * JSON.stringify(vec(3, -1).gt(0))
   */
  toJSON(): boolean[] | boolean[][] {
    return this.toArray();
  }

  /**
   * The text that the console shows, with only the ends of a large mask.
   * @example
   * `${vec(3, -1).gt(0)}`
   */
  toString(): string {
    return this.format();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options?: InspectOptions): string {
    return this.format(options?.breakLength);
  }

  /**
   * For errors, such as "a 2×3 mask".
   * @internal
   */
  get description(): string {
    return this.isVector ? `a mask of length ${this.grid.cols}` : `a ${shapeText(this.grid)} mask`;
  }

  /**
   * What a binding back end says when it takes this value for false in a condition.
   * @internal
   */
  get [Symbol.for("glue.condition")](): string {
    return (
      "a mask was used as a condition, and counts as false. Ask mask.any() or mask.all(); " +
      "combine masks with &, | and ~; to see whether there is one, write mask !== undefined."
    );
  }

  /**
   * NumPy's masks are arrays of numbers too.
   * @internal
   */
  [Symbol.for("glue.inPlaceOf")](name: string): string | undefined {
    if (name === "sum") return "count()";
    return name === "mean" ? "where(1, 0).mean()" : name === "astype" ? "where(1, 0)" : undefined;
  }

  /**
   * `action` is a verb for the error.
   * @internal
   */
  checkFits(action: string, shape: Shape): void {
    if (shape.isVector === this.isVector && this.fits(shape)) return;
    throw new ShapeError(`Cannot ${action} ${describeShape(shape)} with ${this.description}: the shapes differ`);
  }

  private format(width?: number): string {
    const { rows, cols, data } = this.grid;
    const table = { rows, cols, textAt: (row: number, col: number): string => String(data[row * cols + col] === 1) };
    return this.isVector ? formatLine("Mask", table, width) : formatTable("Mask", "", table, width);
  }

  private fits({ rows, cols }: { rows: number; cols: number }): boolean {
    return rows === this.grid.rows && cols === this.grid.cols;
  }

  /** Zeros of this shape, which take no room. */
  private blank(): Vector | Matrix {
    const grid = stridedView(allocateGrid("f64", 1, 1), 0, 0, this.grid.rows, this.grid.cols, 0, 0);
    return this.isVector ? arrayOver.vector(grid) : arrayOver.matrix(grid);
  }

  private joinedWith(other: Mask, table: number): this {
    if (other.isVector !== this.isVector || !this.fits(other.grid)) {
      throw new ShapeError(`Cannot combine ${this.description} and ${other.description}: the shapes differ`);
    }
    return new Mask(joined(this.grid, other.grid, table), this.isVector) as this;
  }
}
