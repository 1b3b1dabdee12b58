// Every scale is a power of two, so scaling rounds nothing.

import { indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";

/** Squares of magnitudes between this and its reciprocal are far from overflow and underflow. */
const LARGEST_SAFE = 2 ** 460;
const SMALLEST_UNSCALED = 2 ** -100;
/** Rows closer in size than this stay as they are, so that ordinary matrices get the textbook's pivots. */
export const WIDEST_ROW_SPREAD = 2 ** 10;
const WIDEST_COLUMN_SPREAD = 2 ** 3;

/** What each row or column was divided by. Nothing stands for all ones. */
export type Units = Float64Array | undefined;

export function isSafeMagnitude(magnitude: number): boolean {
  return magnitude < LARGEST_SAFE && magnitude > 1 / LARGEST_SAFE;
}

/** The length of a vector, free of overflow and underflow. */
export function normOf({ heap, kernels }: Arena, n: number, x: number): number {
  const norm = Math.sqrt(kernels.dot(n, x, x));
  if (isSafeMagnitude(norm)) return norm;
  const largest = kernels.largestMagnitude(n, x);
  if (largest === 0) return 0;
  let sum = 0;
  for (let i = 0; i < n; i++) sum += (heap[x + i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** Divides a matrix whose largest magnitude is extreme by a unit, and gives the unit. */
export function bringIntoRange({ kernels }: Arena, a: Block, magnitude: number): number {
  if (magnitude < LARGEST_SAFE && (magnitude === 0 || magnitude > SMALLEST_UNSCALED)) return 1;
  // A large matrix shrinks no more than it must, or its small elements would underflow.
  const unit = powerOfTwoNear(magnitude) / (magnitude > 1 ? LARGEST_SAFE : 1);
  for (let col = 0; col < a.cols; col++) kernels.divide(a.rows, unit, indexAt(a, 0, col));
  return unit;
}

/** Brings the largest element of each row near 1, if the rows differ much. It borrows one column. */
export function equilibrateRows(space: Arena, a: Block): Units {
  const units = space.borrow(() => {
    const largest = space.vector(a.rows);
    for (let col = 0; col < a.cols; col++) space.kernels.raiseToMagnitudes(a.rows, indexAt(a, 0, col), largest);
    return unitsFor(space.heap, largest, a.rows, WIDEST_ROW_SPREAD);
  });
  divideRows(a, units);
  return units;
}

/** Brings the largest element of each column near 1, if the columns differ much. It borrows one row. */
export function equilibrateColumns(space: Arena, a: Block): Units {
  const { heap, kernels } = space;
  const units = space.borrow(() => {
    const largest = space.vector(a.cols);
    for (let col = 0; col < a.cols; col++) heap[largest + col] = kernels.largestMagnitude(a.rows, indexAt(a, 0, col));
    return unitsFor(heap, largest, a.cols, WIDEST_COLUMN_SPREAD);
  });
  for (let col = 0; units && col < a.cols; col++) kernels.divide(a.rows, units[col], indexAt(a, 0, col));
  return units;
}

function unitsFor(heap: Float64Array, magnitudes: number, count: number, widestSpread: number): Units {
  let least = Infinity;
  let most = 0;
  for (let i = magnitudes; i < magnitudes + count; i++) {
    if (heap[i] > 0) least = Math.min(least, heap[i]);
    most = Math.max(most, heap[i]);
  }
  if (most === 0 || (most <= least * widestSpread && isSafeMagnitude(most))) return undefined;
  return allocate(Float64Array, count).map((_, i) => powerOfTwoNear(heap[magnitudes + i]));
}

export function divideRows(a: Block, units: Units): void {
  const { data, rowStride } = a;
  for (let col = 0; units && col < a.cols; col++) {
    checkInterrupt();
    const top = indexAt(a, 0, col);
    for (let row = 0; row < a.rows; row++) data[top + row * rowStride] /= units[row];
  }
}
