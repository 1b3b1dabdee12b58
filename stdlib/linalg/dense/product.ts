import { blockOf, type Grid, sizeOf, transposeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { allocateResult } from "../arrays/small.ts";
import { type Block, transfer } from "../arrays/transfer.ts";
import { roomFor, withArena } from "./arena.ts";
import { addProduct } from "./multiply.ts";

/** Operands pass through the arena in tiles of this many rows and columns, so it stays small. */
const TILE = 768;
/** Up to this many multiplications, copying the operands would cost more than the kernels save. */
const MOST_DIRECT_STEPS = 1000;

/** AB in f64. The caller checks the shapes. */
export function product(a: Grid, b: Grid): Block {
  const c = allocateResult(a.rows, b.cols);
  if (sizeOf(c) === 0) return c;
  const isThin = a.rows === 1 || a.cols === 1 || b.cols === 1;
  const isDirect = isThin || sizeOf(c) * a.cols <= MOST_DIRECT_STEPS;
  if (isDirect && a.type === "f64" && b.type === "f64") {
    multiplyDirectly(c, a as Block, b as Block);
  } else {
    // Rows here are columns in the arena, so Cᵀ = BᵀAᵀ needs no transposing copy.
    multiplyByTiles(transposeOf(c), transposeOf(b), transposeOf(a));
  }
  return c;
}

function multiplyByTiles(c: Block, a: Grid, b: Grid): void {
  const [height, width, depth] = [c.rows, c.cols, a.cols].map((size) => Math.ceil(size / Math.ceil(size / TILE)) || 0);
  withArena(roomFor(height, depth) + roomFor(depth, width) + roomFor(height, width), (space) => {
    const fillTile = (row: number, col: number, rows: number, cols: number): void => {
      const sum = space.zeros(rows, cols);
      for (let p = 0; p < a.cols; p += depth) {
        const inner = Math.min(depth, a.cols - p);
        const [left, right] = [blockOf(a, row, p, rows, inner), blockOf(b, p, col, inner, cols)];
        space.borrow(() => addProduct(space, sum, 1, space.load(left), space.load(right)));
      }
      transfer(blockOf(c, row, col, rows, cols), sum);
    };
    for (let col = 0; col < c.cols; col += width) {
      for (let row = 0; row < c.rows; row += height) {
        space.borrow(() => fillTile(row, col, Math.min(height, c.rows - row), Math.min(width, c.cols - col)));
      }
    }
  });
}

/** Four elements of a row of C at a time, whose sums the processor can work on side by side. */
function multiplyDirectly(c: Block, a: Block, b: Block): void {
  const { data: left, cols: depth, colStride: leftStep } = a;
  const { data: right, rowStride: down, colStride: across } = b;
  const { data: result, cols } = c;
  for (let row = 0; row < c.rows; row++) {
    if (row % 256 === 255) checkInterrupt();
    const start = a.offset + row * a.rowStride;
    const first = c.offset + row * cols;
    let col = 0;
    for (; col + 4 <= cols; col += 4) {
      if (col % 256 === 252) checkInterrupt();
      let sum0 = 0;
      let sum1 = 0;
      let sum2 = 0;
      let sum3 = 0;
      for (let p = 0, at = b.offset + col * across; p < depth; p++, at += down) {
        const factor = left[start + p * leftStep];
        sum0 += factor * right[at];
        sum1 += factor * right[at + across];
        sum2 += factor * right[at + 2 * across];
        sum3 += factor * right[at + 3 * across];
      }
      result[first + col] = sum0;
      result[first + col + 1] = sum1;
      result[first + col + 2] = sum2;
      result[first + col + 3] = sum3;
    }
    for (; col < cols; col++) {
      let sum = 0;
      for (let p = 0, at = b.offset + col * across; p < depth; p++, at += down) {
        sum += left[start + p * leftStep] * right[at];
      }
      result[first + col] = sum;
    }
  }
}
