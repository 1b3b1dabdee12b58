// Residuals as if computed in twice the precision (Ogita, Rump and Oishi), from error-free sums and products.

import { indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";

/** Veltkamp's constant: multiplying by it splits a number into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from the product of `x` and `y` (Dekker). */
function productError(x: number, y: number, product: number): number {
  const xSpread = SPLITTER * x;
  const xHigh = xSpread - (xSpread - x);
  const xLow = x - xHigh;
  const ySpread = SPLITTER * y;
  const yHigh = ySpread - (ySpread - y);
  const yLow = y - yHigh;
  return xHigh * yHigh - product + xHigh * yLow + xLow * yHigh + xLow * yLow;
}

/** What rounding took from the sum of `x` and `y` (Knuth). */
function sumError(x: number, y: number, sum: number): number {
  const added = sum - x;
  return x - (sum - added) + (y - added);
}

/** Y = Y − AX − Z, rounded once at the end. A may be a transposed view; no Z stands for zeros. */
export function subtractExactly({ heap }: Arena, y: Block, a: Block, x: Block, z?: Block): void {
  const { cols: depth, colStride: step } = a;
  for (let col = 0; col < y.cols; col++) {
    const factors = indexAt(x, 0, col);
    for (let row = 0; row < y.rows; row++) {
      if (row % 16 === 0) checkInterrupt();
      const at = indexAt(y, row, col);
      const offset = z ? -heap[indexAt(z, row, col)] : 0;
      let sum = heap[at] + offset;
      let lost = sumError(heap[at], offset, sum);
      for (let p = 0, element = indexAt(a, row, 0); p < depth; p++, element += step) {
        const term = -heap[element] * heap[factors + p];
        const next = sum + term;
        lost += productError(-heap[element], heap[factors + p], term) + sumError(sum, term, next);
        sum = next;
      }
      // Splitting overflows a little before the product does.
      heap[at] = Number.isFinite(lost) ? sum + lost : sum;
    }
  }
}
