import { blockOf, type Grid, shapeText, transposeOf } from "../core/grid.ts";
import { warn } from "../core/host.ts";
import { refuseJSON } from "../core/json.ts";
import { identityGrid } from "./arrays/build.ts";
import { keepLowerTriangle, keepUpperTriangle } from "./arrays/rearrange.ts";
import { largestMagnitude } from "./arrays/reductions.ts";
import { checkSquare } from "./arrays/shapes.ts";
import { type Block, stored } from "./arrays/transfer.ts";
import { roomFor, withArena } from "./dense/arena.ts";
import { factorLu, factorLuInOrder } from "./dense/lu.ts";
import { Matrix, type MatrixLike, shapedLike } from "./matrix.ts";
import { columnsOf } from "./operands.ts";
import { checkRightSides } from "./solvers/checks.ts";
import type { SolveOptions } from "./solvers/options.ts";
import * as square from "./solvers/square.ts";
import type { Vector, VectorLike } from "./vector.ts";

/** Elements that grow beyond this during the elimination cost half the digits. */
const HARMLESS_GROWTH = 1e8;

/**
 * The pivoted LU factors of a matrix, from `Matrix.lu`: `A.pickRows(permutation)` is LU. It solves for one right-hand
 * side after another without factorising again. Where rows differ in size more than a thousandfold, the pivots are
 * chosen as if they did not.
 * @example
 * const lu = mat([[1, 2], [3, 4]]).lu()
 * lu.solve([1, 0]); lu.solve([0, 1]); lu.L * lu.U
 */
export class LuFactorization {
  private readonly scaled: square.ScaledLu;
  private readonly condition: number;

  /** @internal */
  constructor(a: Grid, mayPivot: boolean) {
    [this.scaled, this.condition] = withArena(square.luRoom(a), (space) => {
      const lu = square.scaledLu(space, a, mayPivot ? factorLu : factorLuInOrder);
      if (!mayPivot && !(largestMagnitude(keepUpperTriangle(stored(lu.factors))) <= HARMLESS_GROWTH * lu.norm)) {
        warn("A pivot is tiny, so these factors and their solutions may be far off. lu() with pivoting is accurate");
      }
      // Kept column after column, as the arena will want them again.
      const factors = transposeOf(stored(transposeOf(lu.factors)));
      return [{ ...lu, factors }, a.rows === a.cols ? square.conditionOf(space, lu) : Infinity];
    });
  }

  /** The lower triangular factor, with ones on its diagonal. */
  get L(): Matrix {
    const { factors, pivots } = this.scaled;
    const lower = stored(blockOf(factors, 0, 0, factors.rows, pivots.length));
    const units = this.pivotUnits();
    keepLowerTriangle(this.rescaled(lower, (row, col) => units[row] / units[col]));
    const result = new Matrix(lower);
    result.diagonal().fill(1);
    return result;
  }

  /** The upper triangular factor. */
  get U(): Matrix {
    const { factors, pivots, colUnits } = this.scaled;
    const upper = stored(blockOf(factors, 0, 0, pivots.length, factors.cols));
    const units = this.pivotUnits();
    return new Matrix(keepUpperTriangle(this.rescaled(upper, (row, col) => units[row] * (colUnits?.[col] ?? 1))));
  }

  /** Row k of LU is row `permutation[k]` of the matrix. */
  get permutation(): number[] {
    const order = Array.from({ length: this.scaled.factors.rows }, (_, row) => row);
    for (const [k, pivot] of this.scaled.pivots.entries()) [order[k], order[pivot]] = [order[pivot], order[k]];
    return order;
  }

  /** The x with Ax = b, as from `Matrix.solve`. */
  solve(b: VectorLike, options?: SolveOptions): Vector;
  solve(b: MatrixLike, options?: SolveOptions): Matrix;
  solve(b: MatrixLike | VectorLike, options: SolveOptions = {}): Matrix | Vector {
    return shapedLike(b, this.solved("solve", columnsOf(b), options.transpose ?? false));
  }

  /** The inverse of the matrix. */
  inv(): Matrix {
    return new Matrix(this.solved("inv", identityGrid(this.scaled.pivots.length), false));
  }

  /** The determinant of the matrix. */
  det(): number {
    return square.narrowed(square.determinantOf(this.scaled));
  }

  /** The sign of the determinant (-1, 0 or 1) and the natural logarithm of its magnitude. */
  logDet(): { sign: number; log: number } {
    return square.logarithmOf(square.determinantOf(this.scaled));
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `LuFactorization ${shapeText(this.scaled.factors)} { L, U, permutation }`;
  }

  private solved(action: string, b: Grid, transpose: boolean): Block {
    const { factors } = this.scaled;
    checkSquare(action, factors);
    checkRightSides(factors, b);
    square.checkSolvable(this.condition);
    return withArena(roomFor(factors.rows, factors.cols) + roomFor(b.rows, b.cols), (space) =>
      stored(square.solveScaled(space, { ...this.scaled, factors: space.load(factors) }, space.load(b), transpose)),
    );
  }

  /** What the rows were divided by, in the order of the factors. */
  private pivotUnits(): number[] {
    return this.permutation.map((row) => this.scaled.rowUnits?.[row] ?? 1);
  }

  private rescaled(factor: Block, scaleAt: (row: number, col: number) => number): Block {
    const { data, cols } = factor;
    for (let i = 0; i < data.length; i++) if (data[i] !== 0) data[i] *= scaleAt(Math.floor(i / cols), i % cols);
    return factor;
  }

  /** A `TypeError`, since there is no JSON form: take its `L`, `U` and `permutation`. */
  toJSON(): never {
    return refuseJSON("A LuFactorization", "take its L, U and permutation");
  }
}
