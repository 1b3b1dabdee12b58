import { type Grid, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { sortedIndices } from "../arrays/order.ts";
import { allocateBlock, type Block } from "../arrays/transfer.ts";

/**
 * Applies a function of matrices with the variables ordered by descending diagonal. Householder reduction then keeps the
 * small eigenvalues of a graded matrix, such as the covariance of variables in very different units.
 */
export function withLargestFirst(a: Grid, fn: (ordered: Grid) => Grid): Block {
  const sizeAt = (k: number): number => Math.abs(a.data[indexAt(a, k, k)]);
  const order = sortedIndices(a.rows, (i, j) => sizeAt(i) > sizeAt(j));
  const inverseOrder = sortedIndices(a.rows, (i, j) => order[i] < order[j]);
  return permuted(fn(permuted(a, order)), inverseOrder);
}

function permuted(a: Grid, order: Int32Array): Block {
  const n = a.rows;
  const result = allocateBlock(n, n);
  for (let row = 0; row < n; row++) {
    checkInterrupt();
    for (let col = 0; col < n; col++) result.data[row * n + col] = a.data[indexAt(a, order[row], order[col])];
  }
  return result;
}
