import { checkInteger } from "./checks.ts";
import { allocateElements, ELEMENT_TRAITS, type Elements, type ElementType } from "./element-type.ts";
import { reserve } from "./host.ts";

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

/** Clearing less takes no time, and more comes as fresh pages, which are clear anyway. */
const FEWEST_UNCLEARED_BYTES = 2 ** 16;
const MOST_UNCLEARED_BYTES = 2 ** 25;

/** Tells storage from the vectors, matrices and arrays that a constructor also takes. */
export function isGrid(value: object): value is Grid {
  return !("length" in value || "grid" in value);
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
  // Loops run along the sides of an empty grid too, so its sides are bounded as if they held elements.
  if (rows === 0 || cols === 0) reserve((rows + cols) * Float64Array.BYTES_PER_ELEMENT);
  return packedGrid(type, allocateElements(type, rows * cols), rows, cols);
}

/** For a caller that sets every element before anything else can see them: a large one holds what memory held. */
export function allocateUncleared(type: ElementType, rows: number, cols: number): Grid {
  const { array } = ELEMENT_TRAITS[type];
  const bytes = rows * cols * array.BYTES_PER_ELEMENT;
  if (bytes < FEWEST_UNCLEARED_BYTES || bytes > MOST_UNCLEARED_BYTES) return allocateGrid(type, rows, cols);
  reserve(bytes);
  return packedGrid(type, new array(Buffer.allocUnsafeSlow(bytes).buffer), rows, cols);
}

export function indexAt(grid: Grid, row: number, col: number): number {
  return grid.offset + row * grid.rowStride + col * grid.colStride;
}

/** The element that is number `place` in row order. */
export function valueAtPlace(grid: Grid, place: number): number {
  return grid.data[indexAt(grid, Math.floor(place / grid.cols), place % grid.cols)];
}

/** A view of `rows` × `cols` elements from (row, col). The caller checks the bounds. */
export function blockOf<Data extends Elements>(
  grid: Grid<Data>,
  row: number,
  col: number,
  rows: number,
  cols: number,
): Grid<Data> {
  const { type, data, rowStride, colStride } = grid;
  return { type, data, offset: indexAt(grid, row, col), rows, cols, rowStride, colStride };
}

export function transposeOf<Data extends Elements>(grid: Grid<Data>): Grid<Data> {
  const { type, data, offset, rows, cols, rowStride, colStride } = grid;
  return { type, data, offset, rows: cols, cols: rows, rowStride: colStride, colStride: rowStride };
}

/** A view that starts at (row, col) and takes steps of its own through the storage. The caller checks the bounds. */
export function stridedView(
  grid: Grid,
  row: number,
  col: number,
  rows: number,
  cols: number,
  rowStride: number,
  colStride: number,
): Grid {
  return { type: grid.type, data: grid.data, offset: indexAt(grid, row, col), rows, cols, rowStride, colStride };
}

export function rowOf<Data extends Elements>(grid: Grid<Data>, row: number): Grid<Data> {
  return blockOf(grid, row, 0, 1, grid.cols);
}

export function columnOf<Data extends Elements>(grid: Grid<Data>, col: number): Grid<Data> {
  return blockOf(grid, 0, col, grid.rows, 1);
}

export function sizeOf(grid: Grid): number {
  return grid.rows * grid.cols;
}

/** Such as "2×3". */
export function shapeText({ rows, cols }: { rows: number; cols: number }): string {
  return `${rows}×${cols}`;
}
