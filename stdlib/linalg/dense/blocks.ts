// Views of blocks, and the simplest changes to them.
import { blockOf, indexAt } from "../../core/grid.ts";
import type { Block } from "../arrays/transfer.ts";

/** What is left of a matrix without its first `row` rows and `col` columns. */
export function trailing(a: Block, row: number, col: number): Block {
  return blockOf(a, row, col, a.rows - row, a.cols - col);
}

export function leadingRows(a: Block, count: number): Block {
  return blockOf(a, 0, 0, count, a.cols);
}

export function leadingColumns(a: Block, count: number): Block {
  return blockOf(a, 0, 0, a.rows, count);
}

/** Any two columns, as one view. */
export function pairOfColumns(a: Block, first: number, second: number): Block {
  return { ...blockOf(a, 0, first, a.rows, 2), colStride: (second - first) * a.colStride };
}

/** Sets everything below the k-th diagonal of a matrix in the arena to zero, and gives the matrix. */
export function clearBelow(a: Block, k: number = 0): Block {
  for (let col = 0; col < Math.min(a.cols, a.rows + k); col++) {
    a.data.fill(0, indexAt(a, col + 1 - k, col), indexAt(a, a.rows, col));
  }
  return a;
}

/** Exchanges `count` elements, `step` apart. */
export function swap(data: Float64Array | Int32Array, count: number, x: number, y: number, step: number = 1): void {
  for (let i = 0; i < count * step; i += step) {
    const value = data[x + i];
    data[x + i] = data[y + i];
    data[y + i] = value;
  }
}
