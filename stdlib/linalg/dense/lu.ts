import { blockOf, indexAt, transposeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import type { Kernels } from "./kernels.ts";
import { addProduct } from "./multiply.ts";
import { LEAF, solveTriangle, splitOf } from "./triangular.ts";

/**
 * Overwrites A with L (below the diagonal, whose ones are implied) and U, by Toledo's recursive elimination with
 * partial pivoting. Step k exchanged row k with row `pivots[k]`. A singular matrix leaves a zero on the diagonal.
 */
export function factorLu(space: Arena, a: Block): Int32Array {
  const steps = Math.min(a.rows, a.cols);
  const pivots = allocate(Int32Array, steps);
  factorColumns(space, a, pivots, 0, steps);
  if (a.cols > steps) updateColumns(space, a, pivots, 0, steps, a.cols);
  return pivots;
}

/** As `factorLu`, by Doolittle's elimination, which exchanges no rows. */
export function factorLuInOrder({ heap, kernels }: Arena, a: Block): Int32Array {
  const pivots = allocate(Int32Array, Math.min(a.rows, a.cols)).map((_, k) => k);
  for (const k of pivots) {
    checkInterrupt();
    const diagonal = indexAt(a, k, k);
    if (heap[diagonal] !== 0) eliminateBelow(heap, kernels, a, k, a.cols);
    else if (kernels.largestMagnitude(a.rows - k, diagonal) > 0) {
      throw new RangeError(`The pivot at (${k}, ${k}) is zero, so the elimination cannot go on without pivoting`);
    }
  }
  return pivots;
}

function factorColumns(space: Arena, a: Block, pivots: Int32Array, from: number, to: number): void {
  if (to - from <= LEAF) {
    eliminate(space, a, pivots, from, to);
    return;
  }
  const middle = from + splitOf(to - from);
  factorColumns(space, a, pivots, from, middle);
  updateColumns(space, a, pivots, from, middle, to);
  factorColumns(space, a, pivots, middle, to);
  exchangeRows(blockOf(a, 0, from, a.rows, middle - from), pivots, middle, to);
}

/** Applies the steps from..middle to the columns middle..to. */
function updateColumns(space: Arena, a: Block, pivots: Int32Array, from: number, middle: number, to: number): void {
  const done = middle - from;
  const below = a.rows - middle;
  const width = to - middle;
  const top = blockOf(a, from, middle, done, width);
  exchangeRows(blockOf(a, 0, middle, a.rows, width), pivots, from, middle);
  solveTriangle(space, blockOf(a, from, from, done, done), "lower", "unit", top);
  addProduct(space, blockOf(a, middle, middle, below, width), -1, blockOf(a, middle, from, below, done), top);
}

function eliminate({ heap, kernels }: Arena, a: Block, pivots: Int32Array, from: number, to: number): void {
  const panel = blockOf(a, 0, from, a.rows, to - from);
  for (let k = from; k < to; k++) {
    const diagonal = indexAt(a, k, k);
    const below = a.rows - k - 1;
    const largest = kernels.largestMagnitude(below + 1, diagonal);
    let distance = 0;
    while (distance < below && Math.abs(heap[diagonal + distance]) !== largest) distance++;
    pivots[k] = k + distance;
    if (largest === 0) continue;
    exchangeRows(panel, pivots, k, k + 1);
    eliminateBelow(heap, kernels, a, k, to);
  }
}

/** Step k of the elimination, in the columns before `end`. */
function eliminateBelow(heap: Float64Array, kernels: Kernels, a: Block, k: number, end: number): void {
  const diagonal = indexAt(a, k, k);
  const below = a.rows - k - 1;
  kernels.divide(below, heap[diagonal], diagonal + 1);
  for (let j = k + 1; j < end; j++) {
    const top = indexAt(a, k, j);
    kernels.addScaled(below, -heap[top], diagonal + 1, top + 1);
  }
}

const COLUMNS_PER_POLL = 64;

/** Makes the exchanges of the steps from `from` up or down to, but without, `to`. */
function exchangeRows(block: Block, pivots: Int32Array, from: number, to: number): void {
  const { data: heap } = block;
  const step = to < from ? -1 : 1;
  for (let col = 0; col < block.cols; col++) {
    if (col % COLUMNS_PER_POLL === 0) checkInterrupt();
    const top = indexAt(block, 0, col);
    for (let k = from; k !== to; k += step) {
      const other = top + pivots[k];
      const value = heap[top + k];
      heap[top + k] = heap[other];
      heap[other] = value;
    }
  }
}

/** B = A⁻¹B or A⁻ᵀB, by the factors of a square matrix. */
export function solveLu(space: Arena, factors: Block, pivots: Int32Array, b: Block, transpose: boolean): void {
  if (transpose) {
    solveTriangle(space, transposeOf(factors), "lower", "stored", b);
    solveTriangle(space, transposeOf(factors), "upper", "unit", b);
    exchangeRows(b, pivots, pivots.length - 1, -1);
  } else {
    exchangeRows(b, pivots, 0, pivots.length);
    solveTriangle(space, factors, "lower", "unit", b);
    solveTriangle(space, factors, "upper", "stored", b);
  }
}
