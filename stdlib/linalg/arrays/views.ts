import { checkIndex, checkInteger } from "../../core/checks.ts";
import { blockOf, type Grid, rowOf, shapeText, stridedView, transposeOf } from "../../core/grid.ts";

export function checkedRow(grid: Grid, index: number): Grid {
  checkIndex("Row", index, grid.rows);
  return rowOf(grid, index);
}

/** The column as a grid of one row, which is how vectors are stored. */
export function checkedColumn(grid: Grid, index: number): Grid {
  checkIndex("Column", index, grid.cols);
  return rowOf(transposeOf(grid), index);
}

export function checkedBlock(grid: Grid, row: number, col: number, rows: number, cols: number): Grid {
  checkInteger("row", row);
  checkInteger("col", col);
  checkInteger("rows", rows);
  checkInteger("cols", cols);
  if (row + rows > grid.rows || col + cols > grid.cols) {
    throw new RangeError(`A ${rows}×${cols} block at (${row}, ${col}) does not fit in a ${shapeText(grid)} matrix`);
  }
  return blockOf(grid, row, col, rows, cols);
}

/** The k-th diagonal as a grid of one row. Positive `k` is above the main diagonal. */
export function diagonalOf(grid: Grid, k: number = 0): Grid {
  checkInteger("The diagonal", k, -grid.rows, grid.cols);
  const [row, col] = k < 0 ? [-k, 0] : [0, k];
  const length = Math.min(grid.rows - row, grid.cols - col);
  return stridedView(grid, row, col, 1, length, 0, grid.rowStride + grid.colStride);
}

/** A view whose rows are the lines along `axis`: the columns for 0, the rows for 1. */
export function linesAlong(grid: Grid, axis: 0 | 1): Grid {
  if (axis !== 0 && axis !== 1) throw new RangeError(`axis must be 0 or 1, not ${axis}`);
  return axis === 0 ? transposeOf(grid) : grid;
}

export function withRowsReversed(grid: Grid): Grid {
  return stridedView(grid, grid.rows - 1, 0, grid.rows, grid.cols, -grid.rowStride, grid.colStride);
}

export function withColumnsReversed(grid: Grid): Grid {
  return transposeOf(withRowsReversed(transposeOf(grid)));
}

/** A view turned anticlockwise, as it is printed or shown. */
export function turnedByQuarters(grid: Grid, turns: number): Grid {
  checkInteger("The number of quarter turns", turns, -Infinity);
  let turned = grid;
  for (let left = ((turns % 4) + 4) % 4; left > 0; left--) turned = withRowsReversed(transposeOf(turned));
  return turned;
}

/** A grid of one row, seen as `rows` equal rows. */
export function repeatedRow(line: Grid, rows: number): Grid {
  return stridedView(line, 0, 0, rows, line.cols, 0, line.colStride);
}

/** The grid with its sides of length 1 repeated to fit `shape`. */
export function stretched(grid: Grid, { rows, cols }: { rows: number; cols: number }): Grid {
  if (grid.rows === rows && grid.cols === cols) return grid;
  const [rowStride, colStride] = [grid.rows === rows ? grid.rowStride : 0, grid.cols === cols ? grid.colStride : 0];
  return stridedView(grid, 0, 0, rows, cols, rowStride, colStride);
}

/** Part of a grid of one row, by the rules of Python's slices. */
export function sliceOf(line: Grid, start: number | undefined, end: number | undefined, step: number): Grid {
  checkInteger("step", step, -Infinity);
  if (step === 0) throw new RangeError("step must not be 0");
  const [lowest, highest] = step > 0 ? [0, line.cols] : [-1, line.cols - 1];
  const resolve = (name: string, index: number): number => {
    checkInteger(name, index, -Infinity);
    return Math.max(lowest, Math.min(highest, index < 0 ? index + line.cols : index));
  };
  const first = start === undefined ? (step > 0 ? lowest : highest) : resolve("start", start);
  const stop = end === undefined ? (step > 0 ? highest : lowest) : resolve("end", end);
  const length = Math.max(0, Math.ceil((stop - first) / step));
  return stridedView(line, 0, first, 1, length, 0, line.colStride * step);
}
