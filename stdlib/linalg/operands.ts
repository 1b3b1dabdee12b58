// Turns what callers pass (vectors, matrices, plain and typed arrays) into grids.
import { copyInSteps } from "../../common/copy-in-steps.ts";
import { ShapeError } from "../core/errors.ts";
import { type Grid, rowOf, transposeOf } from "../core/grid.ts";
import { checkInterrupt } from "../core/host.ts";
import { copyInto } from "./arrays/copy.ts";
import { SHORTEST_BULK_COPY } from "./arrays/runs.ts";
import { mismatch, shapeOf } from "./arrays/shapes.ts";
import { allocateResult } from "./arrays/small.ts";
import type { Mask } from "./mask.ts";
import type { MatrixLike } from "./matrix.ts";
import type { VectorLike } from "./vector.ts";

/** The storage of a vector as it is, or a copy of an array, as a grid of one row. */
export function lineOf(vector: VectorLike): Grid {
  if ("grid" in vector) return vector.grid;
  const line = allocateResult(1, vector.length);
  setNumbers(line.data, vector, line.offset);
  return line;
}

/** The storage of a matrix or a mask as it is, or a copy of rows given as arrays. */
export function gridOf(matrix: MatrixLike | Mask | readonly { grid: Grid; length: number }[]): Grid {
  if ("grid" in matrix) return matrix.grid;
  const grid = allocateResult(matrix.length, matrix[0]?.length ?? 0);
  for (let index = 0; index < matrix.length; index++) {
    const row = matrix[index];
    checkInterrupt();
    if (typeof row !== "object") throw new TypeError(`Row ${index} must be an array of numbers, not ${row}`);
    if (row.length !== grid.cols) {
      throw new ShapeError(`Row ${index} has ${row.length} elements, but row 0 has ${grid.cols}`);
    }
    if ("grid" in row) copyInto(rowOf(grid, index), row.grid);
    else setNumbers(grid.data, row, grid.offset + index * grid.cols);
  }
  return grid;
}

function setNumbers(data: Float64Array, values: ArrayLike<number>, first: number): void {
  if (values.length < SHORTEST_BULK_COPY) for (let i = 0; i < values.length; i++) data[first + i] = values[i];
  else if (ArrayBuffer.isView(values)) copyInSteps(data, values as Float64Array, first, checkInterrupt);
  else data.set(values, first);
}

/** The storage of a matrix, or of a vector as one column. */
export function columnsOf(value: MatrixLike | VectorLike): Grid {
  return isVectorLike(value) ? transposeOf(lineOf(value)) : gridOf(value);
}

/** An empty array counts as a vector. */
export function isVectorLike(value: VectorLike | MatrixLike): value is VectorLike {
  return "length" in value && ("grid" in value || typeof value[0] !== "object");
}

/** The storage of `other`, which must be as long as `line`. */
export function matchingLine(action: string, line: Grid, other: VectorLike): Grid {
  const grid = lineOf(other);
  if (grid.cols !== line.cols) throw mismatch(action, shapeOf(line, true), shapeOf(grid, true), "the lengths differ");
  return grid;
}

/** The storage of `other`, which must have the shape of `grid`. */
export function matchingGrid(action: string, grid: Grid, other: MatrixLike | Mask): Grid {
  const match = gridOf(other);
  if (match.rows !== grid.rows || match.cols !== grid.cols) {
    throw mismatch(action, shapeOf(grid), shapeOf(match), "the shapes differ");
  }
  return match;
}
