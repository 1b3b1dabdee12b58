// Running totals and their opposite, differences. Both read in row order, whatever the axis.

import type { ElementType } from "../../core/element-type.ts";
import { blockOf, type Grid } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import { combine, transform } from "./elementwise.ts";
import { subtract } from "./loops.ts";
import { linesAlong } from "./views.ts";

/** A packed grid of the totals down each column (axis 0), along each row (axis 1), or through all in row order. */
export function running(operation: "sum" | "product", grid: Grid, axis: 0 | 1 | undefined, type: ElementType): Grid {
  const isSum = operation === "sum";
  const neutral = isSum ? 0 : 1;
  const lineLength = axis === undefined ? Infinity : linesAlong(grid, axis).cols;
  let col = 0;
  if (axis === 0) {
    const totals = allocate(Float64Array, grid.cols).fill(neutral);
    const accumulateColumns = (values: Float64Array, count: number): void => {
      for (let i = 0; i < count; i++) {
        totals[col] = isSum ? totals[col] + values[i] : totals[col] * values[i];
        values[i] = totals[col];
        if (++col === totals.length) col = 0;
      }
    };
    return transform(grid, accumulateColumns, type);
  }
  let carried = neutral;
  const accumulateRows = (values: Float64Array, count: number): void => {
    let total = carried;
    for (let i = 0; i < count; i++) {
      total = isSum ? total + values[i] : total * values[i];
      values[i] = total;
      if (++col < lineLength) continue;
      col = 0;
      total = neutral;
    }
    carried = total;
  };
  return transform(grid, accumulateRows, type);
}

/** Lines of one element, or of none, give lines of none. */
export function differences(grid: Grid, axis: 0 | 1, type: ElementType): Grid {
  const length = Math.max(0, linesAlong(grid, axis).cols - 1);
  const [rows, cols] = axis === 0 ? [length, grid.cols] : [grid.rows, length];
  const later = blockOf(grid, grid.rows - rows, grid.cols - cols, rows, cols);
  return combine(later, blockOf(grid, 0, 0, rows, cols), subtract, type);
}
