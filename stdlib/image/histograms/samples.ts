import { type Grid, indexAt } from "../../core/grid.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, isVectorLike, lineOf } from "../../linalg/operands.ts";
import type { VectorLike } from "../../linalg/vector.ts";
import { forEachRun } from "../pixels/pixel-runs.ts";

/** The values that a histogram is given, however they come. */
export function samplesOf(values: number | VectorLike | MatrixLike): Grid {
  if (typeof values === "number") return lineOf([values]);
  return isVectorLike(values) ? lineOf(values) : gridOf(values);
}

/** How often each value occurs in a grid of unsigned bytes. */
export function countBytes(grid: Grid): Uint32Array {
  const counts = new Uint32Array(256);
  forEachRun(grid, (row, col, count) => {
    const { data, colStride } = grid;
    const first = indexAt(grid, row, col);
    for (let i = 0; i < count; i++) counts[data[first + i * colStride]]++;
  });
  return counts;
}
