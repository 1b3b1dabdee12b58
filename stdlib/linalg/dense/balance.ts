// Similarity transforms that round nothing and make the eigenvalues of a general matrix more accurate.

import { indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { swap } from "./blocks.ts";
import { normOf } from "./scaling.ts";

/** A scaling must shrink the norms of its row and column at least to this share. */
const WORTHWHILE = 0.95;
/** An element may be multiplied by two scales, and must not overflow. */
const LARGEST_SCALE = 2 ** 200;

/** Element k of a balanced matrix's eigenvector, times `scales[k]`, is element `order[k]` of the original's. */
export interface Balance {
  order: Int32Array;
  scales: Float64Array;
}

/**
 * Parlett and Reinsch's balancing, with the norms of James, Langou and Lowery. Without `mayScale` it only permutes. It
 * takes one vector.
 */
export function balance(space: Arena, a: Block, mayScale: boolean): Balance {
  const order = allocate(Int32Array, a.rows).map((_, k) => k);
  const [first, end] = isolateEigenvalues(a, order);
  const scales = allocate(Float64Array, a.rows).fill(1);
  const { heap, kernels } = space;
  const rowCopy = space.vector(a.rows);
  for (let changed = mayScale; changed; ) {
    changed = false;
    for (let k = first; k < end; k++) {
      checkInterrupt();
      for (let j = first; j < end; j++) heap[rowCopy + j] = heap[indexAt(a, k, j)];
      const rowNorm = normOf(space, end - first, rowCopy + first);
      const columnNorm = normOf(space, end - first, indexAt(a, first, k));
      const factor = powerOfTwoNear(Math.sqrt(rowNorm) / Math.sqrt(columnNorm));
      const helps = columnNorm * factor + rowNorm / factor < WORTHWHILE * (columnNorm + rowNorm);
      if (!helps || Math.max(scales[k] * factor, 1 / (scales[k] * factor)) > LARGEST_SCALE) continue;
      kernels.divide(a.rows, 1 / factor, indexAt(a, 0, k));
      for (let j = 0; j < a.cols; j++) heap[indexAt(a, k, j)] /= factor;
      scales[k] *= factor;
      changed = true;
    }
  }
  return { order, scales };
}

/** Permutes A until it is upper triangular outside the rows and columns first..end, and gives those two. */
function isolateEigenvalues(a: Block, order: Int32Array): [first: number, end: number] {
  const { data: heap } = a;
  let first = 0;
  let end = a.rows;
  const isAlone = (k: number, start: number, step: number): boolean => {
    for (let i = first; i < end; i++) if (i !== k && heap[start + i * step] !== 0) return false;
    return true;
  };
  const exchange = (i: number, j: number): void => {
    swap(heap, a.rows, indexAt(a, 0, i), indexAt(a, 0, j));
    swap(heap, a.cols, indexAt(a, i, 0), indexAt(a, j, 0), a.colStride);
    swap(order, 1, i, j);
  };
  for (let size = Infinity; end - first < size; ) {
    size = end - first;
    checkInterrupt();
    for (let k = end - 1; k >= first; k--) if (isAlone(k, indexAt(a, k, 0), a.colStride)) exchange(k, --end);
    for (let k = first; k < end; k++) if (isAlone(k, indexAt(a, 0, k), 1)) exchange(k, first++);
  }
  return [first, end];
}
