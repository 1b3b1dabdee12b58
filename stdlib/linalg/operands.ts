// Turns what callers pass (vectors, matrices, plain and typed arrays) into grids, and checks that shapes fit.
import { ShapeError } from "../runtime/errors.ts";
import { checkInterrupt } from "../runtime/host.ts";
import { copyInto } from "./arrays/copy.ts";
import { allocateGrid, type Grid, rowOf, shapeText } from "./grid.ts";
import type { MatrixLike } from "./matrix.ts";
import type { VectorLike } from "./vector.ts";

/** A shape as error messages describe it. Vectors are stored as one row. */
export interface Shape {
  rows: number;
  cols: number;
  isVector: boolean;
}

/** The storage of a vector as it is, or a copy of an array, as a grid of one row. */
export function lineOf(vector: VectorLike): Grid {
  if ("grid" in vector) return vector.grid;
  const line = allocateGrid("f64", 1, vector.length);
  line.data.set(vector);
  return line;
}

/** The storage of a matrix as it is, or a copy of rows given as arrays. */
export function gridOf(matrix: MatrixLike | readonly { grid: Grid; length: number }[]): Grid {
  if ("grid" in matrix) return matrix.grid;
  const grid = allocateGrid("f64", matrix.length, matrix[0]?.length ?? 0);
  for (const [index, row] of matrix.entries()) {
    checkInterrupt();
    if (typeof row !== "object") throw new TypeError(`Row ${index} must be an array of numbers, not ${row}`);
    if (row.length !== grid.cols) {
      throw new ShapeError(`Row ${index} has ${row.length} elements, but row 0 has ${grid.cols}`);
    }
    if ("grid" in row) copyInto(rowOf(grid, index), row.grid);
    else grid.data.set(row, index * grid.cols);
  }
  return grid;
}

/** An empty array counts as a vector. */
export function isVectorLike(value: VectorLike | MatrixLike): value is VectorLike {
  return "length" in value && ("grid" in value || typeof value[0] !== "object");
}

export function shapeOf({ rows, cols }: { rows: number; cols: number }, isVector: boolean = false): Shape {
  return { rows, cols, isVector };
}

function describeShape(shape: Shape): string {
  return shape.isVector ? `a vector of length ${shape.cols}` : `a ${shapeText(shape)} matrix`;
}

/** `action` is a verb, such as "add". */
export function mismatch(action: string, left: Shape, right: Shape, rule: string): ShapeError {
  return new ShapeError(`Cannot ${action} ${describeShape(left)} and ${describeShape(right)}: ${rule}`);
}

/** The storage of `other`, which must be as long as `line`. */
export function matchingLine(action: string, line: Grid, other: VectorLike): Grid {
  const grid = lineOf(other);
  if (grid.cols !== line.cols) throw mismatch(action, shapeOf(line, true), shapeOf(grid, true), "the lengths differ");
  return grid;
}

/** The storage of `other`, which must have the shape of `grid`. */
export function matchingGrid(action: string, grid: Grid, other: MatrixLike): Grid {
  const match = gridOf(other);
  if (match.rows !== grid.rows || match.cols !== grid.cols) {
    throw mismatch(action, shapeOf(grid), shapeOf(match), "the shapes differ");
  }
  return match;
}

/** In a product, a vector is a row on the left and a column on the right. */
export function checkProduct(left: Shape, right: Shape): void {
  const inner = right.isVector ? right.cols : right.rows;
  if (left.cols !== inner) throw mismatch("multiply", left, right, `the inner sizes ${left.cols} and ${inner} differ`);
}

export function checkSquare(action: string, shape: { rows: number; cols: number }, advice: string = ""): void {
  if (shape.rows === shape.cols) return;
  throw new ShapeError(`${action} needs a square matrix, not a ${shapeText(shape)} one${advice}`);
}
