import { checkIndex } from "../../core/checks.ts";
import type { ElementType } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, blockOf, type Grid, rowOf, shapeText, sizeOf, transposeOf } from "../../core/grid.ts";
import { copyInto, copyOf, fillGrid } from "./copy.ts";

/** Which lines of a matrix an operation is about. The words begin error messages. */
export type Lines = "Row" | "Column";

/** The grid, turned so that those lines are its rows. */
function along(lines: Lines, grid: Grid): Grid {
  return lines === "Row" ? grid : transposeOf(grid);
}

/** A copy with the same elements in row order. One of the two sizes may be -1, for whatever fits. */
export function reshaped(grid: Grid, rows: number, cols: number, type: ElementType = grid.type): Grid {
  const size = sizeOf(grid);
  const [height, width] = rows === -1 ? [size / cols, cols] : [rows, cols === -1 ? size / rows : cols];
  if (!Number.isInteger(height) || !Number.isInteger(width) || height * width !== size) {
    throw new ShapeError(`Cannot arrange ${size} elements (${shapeText(grid)}) as ${rows}×${cols}`);
  }
  return copyInto(allocateGrid(type, height, width), grid);
}

/** A copy, cut or padded at the bottom and on the right. */
export function resized(grid: Grid, rows: number, cols: number, padding: number): Grid {
  const result = fillGrid(allocateGrid(grid.type, rows, cols), padding);
  const [keptRows, keptCols] = [Math.min(rows, grid.rows), Math.min(cols, grid.cols)];
  copyInto(blockOf(result, 0, 0, keptRows, keptCols), blockOf(grid, 0, 0, keptRows, keptCols));
  return result;
}

export function swapLines(grid: Grid, lines: Lines, first: number, second: number): void {
  const turned = along(lines, grid);
  checkIndex(lines, first, turned.rows);
  checkIndex(lines, second, turned.rows);
  const saved = copyOf(rowOf(turned, first));
  copyInto(rowOf(turned, first), rowOf(turned, second));
  copyInto(rowOf(turned, second), saved);
}

/** The lines of all parts, one after another. The element type is kept where the parts agree on it. */
export function stacked(parts: readonly Grid[], lines: Lines): Grid {
  if (parts.length === 0) throw new RangeError("There is nothing to stack");
  const breadth = along(lines, parts[0]).cols;
  const misfit = parts.find((part) => along(lines, part).cols !== breadth);
  if (misfit) {
    const rule = lines === "Row" ? "vertically: the numbers of columns" : "horizontally: the numbers of rows";
    throw new ShapeError(`Cannot stack ${shapeText(parts[0])} and ${shapeText(misfit)} ${rule} differ`);
  }
  const total = parts.reduce((count, part) => count + along(lines, part).rows, 0);
  const type = parts.every((part) => part.type === parts[0].type) ? parts[0].type : "f64";
  const result = lines === "Row" ? allocateGrid(type, total, breadth) : allocateGrid(type, breadth, total);
  let next = 0;
  for (const part of parts) {
    const count = along(lines, part).rows;
    copyInto(along(lines, blockOf(along(lines, result), next, 0, count, breadth)), part);
    next += count;
  }
  return result;
}

/** Sets everything below the k-th diagonal to zero, and gives the grid. */
export function keepUpperTriangle(grid: Grid, k: number = 0): Grid {
  for (let row = 0; row < grid.rows && grid.cols > 0; row++) {
    fillGrid(blockOf(grid, row, 0, 1, Math.max(0, Math.min(grid.cols, row + k))), 0);
  }
  return grid;
}

/** Sets everything above the k-th diagonal to zero, and gives the grid. */
export function keepLowerTriangle(grid: Grid, k: number = 0): Grid {
  keepUpperTriangle(transposeOf(grid), -k);
  return grid;
}
