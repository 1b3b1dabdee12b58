import { indexAt } from "../../core/grid.ts";
import { sortedIndices } from "../arrays/order.ts";
import { allocateBlock, type Block } from "../arrays/transfer.ts";
import { swap } from "./blocks.ts";

/** The indices of `values`, in the order that sorts them. */
export function sortingOrder(values: Float64Array, direction: "ascending" | "descending"): Int32Array {
  const sign = direction === "ascending" ? 1 : -1;
  return sortedIndices(values.length, (i, j) => sign * values[i] < sign * values[j]);
}

/** Sorts the values, and the columns of each matrix with them. Gives the values, times `unit`, as one row. */
export function sortSpectrum(
  values: Float64Array,
  direction: "ascending" | "descending",
  unit: number,
  matrices: readonly (Block | undefined)[],
): Block {
  const order = sortingOrder(values, direction);
  const sorted = allocateBlock(1, values.length);
  for (let k = 0; k < values.length; k++) sorted.data[k] = values[order[k]] * unit;
  // Each cycle of the permutation is walked once.
  for (let start = 0; start < order.length; start++) {
    for (let k = start; order[k] !== k; ) {
      const source = order[k];
      order[k] = k;
      if (source === start) break;
      for (const a of matrices) if (a) swap(a.data, a.rows, indexAt(a, 0, k), indexAt(a, 0, source));
      k = source;
    }
  }
  return sorted;
}
