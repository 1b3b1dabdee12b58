import { type Grid, indexAt } from "../../core/grid.ts";
import { type Border, borderIndex } from "../rows/border.ts";

/** Bilinear interpolation at a finite (x, y) of a grid that is not empty. */
export function sampleBilinear(grid: Grid, x: number, y: number, border: Border): number {
  const left = Math.floor(x);
  const top = Math.floor(y);
  const upper = sampleRow(grid, top, left, x - left, border);
  // A neighbour of weight zero is not read, so that its NaN does not spread.
  return y === top ? upper : upper + (y - top) * (sampleRow(grid, top + 1, left, x - left, border) - upper);
}

function sampleRow(grid: Grid, y: number, left: number, fraction: number, border: Border): number {
  const first = pixelAt(grid, left, y, border);
  return fraction === 0 ? first : first + fraction * (pixelAt(grid, left + 1, y, border) - first);
}

/** The pixel at whole (x, y), inside the grid or beyond its edge, where a border of zeros gives `blank`. */
export function pixelAt(grid: Grid, x: number, y: number, border: Border, blank: number = 0): number {
  const row = borderIndex(y, grid.rows, border);
  const col = borderIndex(x, grid.cols, border);
  return row < 0 || col < 0 ? blank : grid.data[indexAt(grid, row, col)];
}
