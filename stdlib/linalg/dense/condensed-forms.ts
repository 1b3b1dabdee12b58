// Householder reductions of a square matrix to the forms on which the QR iteration is cheap.

import { blockOf, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { trailing } from "./blocks.ts";
import { makeReflector, type Reflectors, reflectColumns, reflectRows } from "./householder.ts";
import { allocateChain, type Chain } from "./implicit-qr.ts";
import { clearColumn } from "./qr.ts";

/** Reflectors that leave the first row alone: they make the trailing block of an orthogonal matrix. */
function reflectorsBelowDiagonal(space: Arena, a: Block): Reflectors {
  return { vectors: blockOf(a, 1, 0, a.rows - 1, a.rows - 1), taus: space.vector(a.rows) };
}

/** A = QTQᵀ, from the lower triangle of a symmetric matrix that is not empty. It takes two vectors. */
export function tridiagonalize(space: Arena, a: Block): { chain: Chain; q: Reflectors } {
  const { heap, kernels } = space;
  const n = a.rows;
  const chain = allocateChain(n);
  const q = reflectorsBelowDiagonal(space, a);
  const w = space.vector(n);
  for (let k = 0; k < n - 1; k++) {
    checkInterrupt();
    const size = n - k - 1;
    const v = indexAt(a, k + 1, k);
    const tau = makeReflector(space, size, v);
    heap[q.taus + k] = tau;
    chain.couplings[k] = heap[v];
    if (tau === 0) continue;
    // HAH = A − vwᵀ − wvᵀ, with w = p − (τ/2)(pᵀv)v and p = τAv.
    const rest = indexAt(a, k + 1, k + 1);
    heap[v] = 1;
    heap.fill(0, w, w + size);
    kernels.addSymmetricProduct(size, tau, rest, a.colStride, v, w);
    kernels.addScaled(size, (-tau / 2) * kernels.dot(size, w, v), v, w);
    kernels.subtractSymmetricOuterProduct(size, v, w, rest, a.colStride);
  }
  for (let k = 0; k < n; k++) chain.diagonal[k] = heap[indexAt(a, k, k)];
  return { chain, q };
}

/**
 * A = QBPᵀ with B upper bidiagonal, for a matrix that is not empty. The reflectors of P's trailing block go into
 * `store` if there is one. It takes four vectors.
 */
export function bidiagonalize(space: Arena, a: Block, store?: Block): { chain: Chain; q: Reflectors; p?: Reflectors } {
  const { heap } = space;
  const n = a.rows;
  const chain = allocateChain(n);
  const q = { vectors: a, taus: space.vector(n) };
  const p = store && reflectorsBelowDiagonal(space, store);
  const [spare, scratch] = [space.vector(n), space.vector(n)];
  for (let k = 0; k < n - 1; k++) {
    clearColumn(space, a, q, k);
    const v = p ? indexAt(p.vectors, k, k) : spare;
    for (let j = k + 1; j < n; j++) heap[v + j - k - 1] = heap[indexAt(a, k, j)];
    const tau = makeReflector(space, n - k - 1, v);
    if (p) heap[p.taus + k] = tau;
    chain.couplings[k] = heap[v];
    reflectColumns(space, v, tau, trailing(a, k + 1, k + 1), scratch);
  }
  for (let k = 0; k < n; k++) chain.diagonal[k] = heap[indexAt(a, k, k)];
  return { chain, q, p };
}

/** Overwrites A, which is not empty, with the Hessenberg matrix QᵀAQ and the reflectors. It takes two vectors. */
export function reduceToHessenberg(space: Arena, a: Block): Reflectors {
  const q = reflectorsBelowDiagonal(space, a);
  const scratch = space.vector(a.rows);
  for (let k = 0; k < a.rows - 2; k++) {
    const v = indexAt(a, k + 1, k);
    const tau = makeReflector(space, a.rows - k - 1, v);
    space.heap[q.taus + k] = tau;
    reflectColumns(space, v, tau, trailing(a, 0, k + 1), scratch);
    reflectRows(space, v, tau, trailing(a, k + 1, k + 1));
  }
  return q;
}
