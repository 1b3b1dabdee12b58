import { checkInteger } from "../runtime/checks.ts";
import { allocateElements, type Elements, type ElementType } from "./element-type.ts";

/**
 * The storage of every vector, matrix and channel: element (r, c) is `data[offset + r * rowStride + c * colStride]`.
 * Grids that share `data` are views of each other. Algorithms take grids, so they need not know the classes.
 * A vector is a grid of one row; a complex value is a pair of grids.
 */
export interface Grid<Data extends Elements = Elements> {
  readonly type: ElementType;
  readonly data: Data;
  readonly offset: number;
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
}

/** A grid over `data`, which holds the rows one after another. */
export function packedGrid<Data extends Elements>(
  type: ElementType,
  data: Data,
  rows: number,
  cols: number,
): Grid<Data> {
  return { type, data, offset: 0, rows, cols, rowStride: cols, colStride: 1 };
}

export function allocateGrid(type: ElementType, rows: number, cols: number): Grid {
  checkInteger("The number of rows", rows);
  checkInteger("The number of columns", cols);
  return packedGrid(type, allocateElements(type, rows * cols), rows, cols);
}

export function indexAt(grid: Grid, row: number, col: number): number {
  return grid.offset + row * grid.rowStride + col * grid.colStride;
}

/** A view of `rows` × `cols` elements from (row, col). The caller checks the bounds. */
export function blockOf(grid: Grid, row: number, col: number, rows: number, cols: number): Grid {
  const { type, data, rowStride, colStride } = grid;
  return { type, data, offset: indexAt(grid, row, col), rows, cols, rowStride, colStride };
}

export function transposeOf({ type, data, offset, rows, cols, rowStride, colStride }: Grid): Grid {
  return { type, data, offset, rows: cols, cols: rows, rowStride: colStride, colStride: rowStride };
}
