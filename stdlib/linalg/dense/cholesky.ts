import { SingularMatrixError } from "../../core/errors.ts";
import { blockOf, indexAt, transposeOf } from "../../core/grid.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { addProduct } from "./multiply.ts";
import { LEAF, solveTriangle, splitOf } from "./triangular.ts";

/** A symmetric update goes in strips of this many columns, each of which stops at the diagonal. */
const STRIP = 64;

/** Overwrites the upper triangle of A with the U of A = UᵀU, by halves. `first` is where A starts, for messages. */
export function factorCholesky(space: Arena, a: Block, first: number = 0): void {
  if (a.rows <= LEAF) {
    factorByColumns(space, a, first);
    return;
  }
  const half = splitOf(a.rows);
  const rest = a.rows - half;
  const corner = blockOf(a, 0, 0, half, half);
  const side = blockOf(a, 0, half, half, rest);
  factorCholesky(space, corner, first);
  solveTriangle(space, transposeOf(corner), "lower", "stored", side);
  for (let col = 0; col < rest; col += STRIP) {
    const width = Math.min(STRIP, rest - col);
    const target = blockOf(a, half, half + col, col + width, width);
    const left = transposeOf(blockOf(side, 0, 0, half, col + width));
    addProduct(space, target, -1, left, blockOf(side, 0, col, half, width));
  }
  factorCholesky(space, blockOf(a, half, half, rest, rest), first + half);
}

function factorByColumns({ heap, kernels }: Arena, a: Block, first: number): void {
  for (let j = 0; j < a.cols; j++) {
    const column = indexAt(a, 0, j);
    for (let i = 0; i < j; i++) {
      const earlier = indexAt(a, 0, i);
      heap[column + i] = (heap[column + i] - kernels.dot(i, earlier, column)) / heap[earlier + i];
    }
    const pivot = heap[column + j] - kernels.dot(j, column, column);
    if (!(pivot > 0)) {
      const size = first + j + 1;
      throw new SingularMatrixError(`The matrix is not positive definite: its leading ${size}×${size} block is not`);
    }
    heap[column + j] = Math.sqrt(pivot);
  }
}
