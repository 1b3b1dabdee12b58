// The conquering half of divide and conquer: two solved halves and the weights that join them become one solution.

import { blockOf, columnOf, indexAt } from "../../core/grid.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import { type Block, transfer } from "../arrays/transfer.ts";
import { type Arena, roomFor } from "./arena.ts";
import { pairOfColumns } from "./blocks.ts";
import { addProduct } from "./multiply.ts";
import { sortingOrder } from "./ordering.ts";
import { Rotation } from "./rotations.ts";
import { SecularEquation } from "./secular.ts";

/** How many new vectors are formed by one product. */
const PANEL = 128;
/** Beside the largest value or weight, a change this small is round-off. */
const NEGLIGIBLE = 4 * Number.EPSILON;

/** Where a column of the bases is not zero. In this order, the columns that reach either half lie together. */
const UPPER = 0;
const BOTH = 1;
const LOWER = 2;

/** The eigenproblem of diag(values) + wwᵀ; with `left`, the SVD of diag(values) whose row `split - 1` is w. */
export interface Halves {
  values: Float64Array;
  weights: Float64Array;
  /** The first row and column of the second half. */
  split: number;
  right: Block;
  left?: Block;
}

export function mergeRoom(size: number): number {
  return roomFor(size + 1, size) + roomFor(size, PANEL);
}

/** Overwrites the values, in any order, and the bases. */
export function merge(space: Arena, halves: Halves): void {
  const { values, weights, split, left, right } = halves;
  const unit = normalize(halves);
  if (unit === 0) return;
  const reach = Int8Array.from(values, (_, k) => (left && k === split - 1 ? BOTH : k < split ? UPPER : LOWER));
  const kept = deflate(halves, reach);
  const pick = (source: Float64Array): Float64Array => Float64Array.from(kept, (k) => source[k]);
  const equation = new SecularEquation(pick(values), pick(weights), left !== undefined);
  const roots = Float64Array.from(kept, (_, j) => equation.value(j));

  // The new vectors fill the first columns, so deflated ones there move to the places that those leave.
  const isKept = new Set(kept);
  const vacated = kept.filter((k) => k >= kept.length);
  const moves = kept
    .map((_, k) => k)
    .filter((k) => !isKept.has(k))
    .map((from, i) => [from, vacated[i]]);
  const layout = { kept, reach, split, moves };
  space.borrow(() => transformBasis(space, right, "right", equation, layout));
  if (left) space.borrow(() => transformBasis(space, left, "left", equation, layout));
  for (const [from, to] of moves) values[to] = values[from];
  values.set(roots);
  for (let k = 0; k < values.length; k++) values[k] *= unit;
}

/** Divides the problem by a unit near its norm, and gives the unit; 0 if all of it is zero. */
function normalize({ values, weights, left }: Halves): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) {
    largest = Math.max(largest, Math.abs(values[k]), left ? Math.abs(weights[k]) : weights[k] ** 2);
  }
  if (largest === 0) return 0;
  const root = powerOfTwoNear(Math.sqrt(largest));
  for (let k = 0; k < values.length; k++) {
    values[k] = values[k] / root / root;
    weights[k] = weights[k] / root / (left ? root : 1);
  }
  return root * root;
}

/**
 * Gives the columns that the weights really mix, by ascending value. The rest are solved already: their weight is
 * negligible, or a rotation has passed it on to a column of the same value.
 */
function deflate({ values, weights, split, left, right }: Halves, reach: Int8Array): number[] {
  const kept: number[] = [];
  const rotation = new Rotation();
  const pivot = left ? split - 1 : -1;
  for (const k of sortingOrder(values, "ascending")) {
    if (k === pivot || Math.abs(weights[k]) <= NEGLIGIBLE) continue;
    const previous = kept.at(-1);
    if (previous !== undefined && values[k] - values[previous] <= NEGLIGIBLE) {
      weights[k] = rotation.aim(weights[k], weights[previous]);
      for (const basis of left ? [left, right] : [right]) rotation.applyTo(pairOfColumns(basis, k, previous));
      if (reach[k] !== reach[previous]) reach[k] = BOTH;
      kept.pop();
    }
    kept.push(k);
  }
  if (!left) return kept;
  // The row of weights has the value zero and must stay, so it is kept apart from the others by round-off.
  if (Math.abs(weights[pivot]) < NEGLIGIBLE / 4) weights[pivot] = NEGLIGIBLE / 4;
  if (kept.length > 0) values[kept[0]] = Math.max(values[kept[0]], NEGLIGIBLE / 4);
  return [pivot, ...kept];
}

/** Multiplies the kept columns by the equation's vectors, skipping the quarters that are known to be zero. */
function transformBasis(
  space: Arena,
  basis: Block,
  side: "left" | "right",
  equation: SecularEquation,
  { kept, reach, split, moves }: { kept: number[]; reach: Int8Array; split: number; moves: number[][] },
): void {
  const { heap, kernels } = space;
  const count = kept.length;
  const firstBoth = kept.filter((k) => reach[k] === UPPER).length;
  const firstLower = kept.filter((k) => reach[k] !== LOWER).length;
  const nextPlace = [0, firstBoth, firstLower];
  const places = Int32Array.from(kept, (k) => nextPlace[reach[k]]++);
  const old = space.uncleared(basis.rows, count);
  for (const [i, k] of kept.entries()) transfer(columnOf(old, places[i]), columnOf(basis, k));
  for (const [from, to] of moves) transfer(columnOf(basis, to), columnOf(basis, from));

  const vectors = space.uncleared(count, Math.min(PANEL, count));
  for (let first = 0; first < count; first += PANEL) {
    const width = Math.min(PANEL, count - first);
    for (let j = 0; j < width; j++) {
      const vector = indexAt(vectors, 0, j);
      equation.writeVector(first + j, side, heap, vector, places);
      kernels.divide(count, Math.sqrt(kernels.dot(count, vector, vector)), vector);
      heap.fill(0, indexAt(basis, 0, first + j), indexAt(basis, basis.rows, first + j));
    }
    const addPart = (row: number, rows: number, col: number, cols: number): void =>
      addProduct(
        space,
        blockOf(basis, row, first, rows, width),
        1,
        blockOf(old, row, col, rows, cols),
        blockOf(vectors, col, 0, cols, width),
      );
    addPart(0, split, 0, firstLower);
    addPart(split, basis.rows - split, firstBoth, count - firstBoth);
  }
}
