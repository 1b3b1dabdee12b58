import { blockOf, indexAt } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { swap, trailing } from "./blocks.ts";
import { applyPanel, makeReflector, PANEL, type Reflectors, reflectRows } from "./householder.ts";
import { normOf } from "./scaling.ts";

/** A column norm that has shrunk this far by updates has too few digits left, and is computed again. */
const LEAST_TRUSTED_SHRINKAGE = 1e-4;

/** Overwrites A with R and, below it, the reflectors of Q. It takes one vector, as long as the diagonal. */
export function factorQr(space: Arena, a: Block): Reflectors {
  const q = reflectorsIn(space, a);
  for (let first = 0; first < q.vectors.cols; first += PANEL) {
    const end = Math.min(first + PANEL, q.vectors.cols);
    for (let k = first; k < end; k++) clearColumn(space, blockOf(a, 0, 0, a.rows, end), q, k);
    applyPanel(space, q, first, trailing(a, first, end), true);
  }
  return q;
}

/** The same with the longest remaining column first (Businger and Golub). Column k came from `order[k]`. */
export function factorPivotedQr(space: Arena, a: Block): { q: Reflectors; order: Int32Array } {
  const { heap } = space;
  const q = reflectorsIn(space, a);
  const order = allocate(Int32Array, a.cols).map((_, col) => col);
  // Both are indexed by a column's first place.
  const norms = allocate(Float64Array, a.cols).map((_, col) => normOf(space, a.rows, indexAt(a, 0, col)));
  const computedNorms = norms.slice();
  for (let k = 0; k < q.vectors.cols; k++) {
    let longest = k;
    for (let col = k + 1; col < a.cols; col++) if (norms[order[col]] > norms[order[longest]]) longest = col;
    swap(heap, a.rows, indexAt(a, 0, k), indexAt(a, 0, longest));
    swap(order, 1, k, longest);
    clearColumn(space, a, q, k);
    for (let col = k + 1; col < a.cols; col++) {
      const id = order[col];
      if (norms[id] === 0) continue;
      norms[id] *= Math.sqrt(Math.max(0, 1 - (heap[indexAt(a, k, col)] / norms[id]) ** 2));
      if (norms[id] > LEAST_TRUSTED_SHRINKAGE * computedNorms[id]) continue;
      norms[id] = normOf(space, a.rows - k - 1, indexAt(a, k + 1, col));
      computedNorms[id] = norms[id];
    }
  }
  return { q, order };
}

function reflectorsIn(space: Arena, a: Block): Reflectors {
  const count = Math.min(a.rows, a.cols);
  return { vectors: blockOf(a, 0, 0, a.rows, count), taus: space.vector(count) };
}

export function clearColumn(space: Arena, a: Block, q: Reflectors, k: number): void {
  const v = indexAt(a, k, k);
  const tau = makeReflector(space, a.rows - k, v);
  space.heap[q.taus + k] = tau;
  reflectRows(space, v, tau, trailing(a, k, k + 1));
}
