import { indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";

/** One call of the kernel takes at most TILE × TILE × DEPTH steps: a few milliseconds. */
const TILE = 512;
const DEPTH = 256;
/** Up to this many columns of B, packing A would cost more than it saves. */
const MOST_SINGLE_COLUMNS = 2;

/** C += αAB within an arena. A and B may be transposed views; C must overlap neither. */
export function addProduct(space: Arena, c: Block, alpha: number, a: Block, b: Block): void {
  if (b.cols <= MOST_SINGLE_COLUMNS && b.rowStride === 1) {
    for (let j = 0; j < b.cols; j++) addVectorProduct(space, indexAt(c, 0, j), alpha, a, indexAt(b, 0, j));
    return;
  }
  for (let j = 0; j < c.cols; j += TILE) {
    for (let p = 0; p < a.cols; p += DEPTH) {
      for (let i = 0; i < c.rows; i += TILE) {
        checkInterrupt();
        space.kernels.multiply(
          Math.min(TILE, c.rows - i),
          Math.min(TILE, c.cols - j),
          Math.min(DEPTH, a.cols - p),
          alpha,
          indexAt(a, i, p),
          a.rowStride,
          a.colStride,
          indexAt(b, p, j),
          b.rowStride,
          b.colStride,
          indexAt(c, i, j),
          c.colStride,
        );
      }
    }
  }
}

/** y += αAx, where `x` and `y` are indices of vectors. A may be a transposed view. */
function addVectorProduct({ kernels }: Arena, y: number, alpha: number, a: Block, x: number): void {
  checkInterrupt();
  if (a.rowStride === 1) kernels.addProduct(a.rows, a.cols, alpha, a.offset, a.colStride, x, y);
  else kernels.addTransposedProduct(a.cols, a.rows, alpha, a.offset, a.rowStride, x, y);
}
