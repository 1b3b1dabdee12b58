import { blockOf, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { addProduct } from "./multiply.ts";

export type Triangle = "lower" | "upper";
/** With "unit", the diagonal is taken as ones and is not read. */
export type Diagonal = "unit" | "stored";

/** The recursive algorithms do this many rows or columns without splitting them. */
export const LEAF = 8;

/** Where a recursive algorithm splits `size`: near the middle, on the edge of a kernel's tile. */
export function splitOf(size: number): number {
  return Math.ceil(size / (2 * LEAF)) * LEAF;
}

/** B = T⁻¹B, by halves, so that nearly all the work is matrix products. T may be a transposed view. */
export function solveTriangle(space: Arena, t: Block, triangle: Triangle, diagonal: Diagonal, b: Block): void {
  const n = t.rows;
  if (n <= LEAF) {
    substitute(space, t, triangle, diagonal, b);
    return;
  }
  const half = splitOf(n);
  const isLower = triangle === "lower";
  const first = isLower ? 0 : half;
  const firstSize = isLower ? half : n - half;
  const second = half - first;
  const secondSize = n - firstSize;
  const solved = blockOf(b, first, 0, firstSize, b.cols);
  const rest = blockOf(b, second, 0, secondSize, b.cols);
  solveTriangle(space, blockOf(t, first, first, firstSize, firstSize), triangle, diagonal, solved);
  addProduct(space, rest, -1, blockOf(t, second, first, secondSize, firstSize), solved);
  solveTriangle(space, blockOf(t, second, second, secondSize, secondSize), triangle, diagonal, rest);
}

/** Back substitution is forward substitution from the far corner, with every step reversed. */
function substitute({ kernels }: Arena, t: Block, triangle: Triangle, diagonal: Diagonal, b: Block): void {
  checkInterrupt();
  const step = triangle === "lower" ? 1 : -1;
  const start = triangle === "lower" ? 0 : t.rows - 1;
  const [corner, x] = [indexAt(t, start, start), indexAt(b, start, 0)];
  kernels.substitute(
    t.rows,
    b.cols,
    corner,
    step * t.rowStride,
    step * t.colStride,
    diagonal === "unit",
    x,
    step,
    b.colStride,
  );
}
