// A reflector is I − τvvᵀ. The first element of v is 1 and is not stored: its place holds what the column became.

import { blockOf, indexAt, transposeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import { type Block, transfer } from "../arrays/transfer.ts";
import { type Arena, roomFor } from "./arena.ts";
import { trailing } from "./blocks.ts";
import { addProduct } from "./multiply.ts";
import { isSafeMagnitude, normOf } from "./scaling.ts";
import { solveTriangle } from "./triangular.ts";

/** How many reflectors are gathered into matrix products. */
export const PANEL = 32;
const FEWEST_BLOCKED_ROWS = 96;
const FEWEST_BLOCKED_COLUMNS = 16;

/** The orthogonal matrix Q = H₀H₁…, where the vector of Hₖ starts at element (k, k). */
export interface Reflectors {
  vectors: Block;
  /** The index of the τ of each column. */
  taus: number;
}

/** What applying reflectors to a matrix of this shape borrows. */
export function reflectorRoom(rows: number, cols: number): number {
  return rows < FEWEST_BLOCKED_ROWS ? 0 : 2 * roomFor(PANEL, PANEL) + roomFor(PANEL, cols);
}

/** Overwrites `x` with the reflector that clears all but its first element, and gives τ. */
export function makeReflector(space: Arena, n: number, x: number): number {
  const { heap, kernels } = space;
  const tail = normOf(space, n - 1, x + 1);
  if (tail === 0) return 0;
  const head = heap[x];
  const length = Math.sqrt(head * head + tail * tail);
  if (!isSafeMagnitude(length)) {
    // The squares overflowed, or have too few digits to make the reflector orthogonal.
    const unit = powerOfTwoNear(Math.max(Math.abs(head), tail));
    kernels.divide(n, unit, x);
    const tau = makeReflector(space, n, x);
    heap[x] *= unit;
    return tau;
  }
  const image = head < 0 ? length : -length;
  kernels.divide(n - 1, head - image, x + 1);
  heap[x] = image;
  return (image - head) / image;
}

/** C = HC, for the reflector stored at `v`. */
export function reflectRows({ heap, kernels }: Arena, v: number, tau: number, c: Block): void {
  if (tau === 0) return;
  checkInterrupt();
  const kept = heap[v];
  heap[v] = 1;
  kernels.reflect(c.rows, c.cols, tau, v, c.offset, c.colStride);
  heap[v] = kept;
}

/** C = CH. `scratch` is a vector as long as a column. */
export function reflectColumns({ heap, kernels }: Arena, v: number, tau: number, c: Block, scratch: number): void {
  if (tau === 0) return;
  checkInterrupt();
  const kept = heap[v];
  heap[v] = 1;
  heap.fill(0, scratch, scratch + c.rows);
  kernels.addProduct(c.rows, c.cols, 1, c.offset, c.colStride, v, scratch);
  kernels.addOuterProduct(c.rows, c.cols, -tau, scratch, v, c.offset, c.colStride);
  heap[v] = kept;
}

/** C = QC or QᵀC. */
export function applyReflectors(space: Arena, q: Reflectors, c: Block, transpose: boolean): void {
  const panels = Math.ceil(q.vectors.cols / PANEL);
  for (let i = 0; i < panels; i++) {
    const first = PANEL * (transpose ? i : panels - 1 - i);
    applyPanel(space, q, first, trailing(c, first, 0), transpose);
  }
}

/** Turns the first columns of an identity matrix into those of Q. */
export function expandReflectors(space: Arena, q: Reflectors, identity: Block): void {
  for (let first = PANEL * (Math.ceil(q.vectors.cols / PANEL) - 1); first >= 0; first -= PANEL) {
    applyPanel(space, q, first, trailing(identity, first, first), false);
  }
}

/** Applies the panel of reflectors that starts at `first` to C, which holds the rows from `first` on. */
export function applyPanel(space: Arena, q: Reflectors, first: number, c: Block, transpose: boolean): void {
  const count = Math.min(PANEL, q.vectors.cols - first);
  const v = blockOf(q.vectors, first, first, c.rows, count);
  if (c.rows >= FEWEST_BLOCKED_ROWS && c.cols >= FEWEST_BLOCKED_COLUMNS) {
    space.borrow(() => applyAsProducts(space, { vectors: v, taus: q.taus + first }, c, transpose));
    return;
  }
  for (let i = 0; i < count; i++) {
    const k = transpose ? i : count - 1 - i;
    reflectRows(space, indexAt(v, k, k), space.heap[q.taus + first + k], trailing(c, k, 0));
  }
}

/** By the UT transform: Q = I − VT⁻¹Vᵀ, where T is the upper triangle of VᵀV with 1/τ on its diagonal. */
function applyAsProducts(space: Arena, { vectors: v, taus }: Reflectors, c: Block, transpose: boolean): void {
  const { heap } = space;
  const count = v.cols;
  const top = blockOf(v, 0, 0, count, count);
  const kept = space.load(top);
  for (let k = 0; k < count; k++) heap.fill(0, indexAt(v, 0, k), indexAt(v, k, k))[indexAt(v, k, k)] = 1;

  const t = space.zeros(count, count);
  addProduct(space, t, 1, transposeOf(v), v);
  for (let k = 0; k < count; k++) heap[indexAt(t, k, k)] = 1 / heap[taus + k];
  const weights = space.zeros(count, c.cols);
  addProduct(space, weights, 1, transposeOf(v), c);
  solveTriangle(space, t, transpose ? "lower" : "upper", "stored", weights);
  addProduct(space, c, -1, v, weights);
  transfer(top, kept);
}
