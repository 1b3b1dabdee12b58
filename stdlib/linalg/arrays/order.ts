// Operations on a grid of one row that depend on the order of its elements. NaN sorts last.

import type { ElementType } from "../../core/element-type.ts";
import { type Grid, packedGrid } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { copyOf } from "./copy.ts";
import { transform } from "./elementwise.ts";
import { sortPlaces } from "./quicksort.ts";
import { largestMagnitude } from "./reductions.ts";
import { stored } from "./transfer.ts";

/** The indices from 0 to `count - 1`, by a stable merge sort that can be interrupted. */
export function sortedIndices(count: number, isBefore: (i: number, j: number) => boolean): Int32Array {
  let from = allocate(Int32Array, count);
  let to = allocate(Int32Array, count);
  for (let i = 0; i < count; i++) from[i] = i;
  for (let width = 1; width < count; width *= 2, [from, to] = [to, from]) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      for (let at = start, left = start, right = middle; at < end; at++) {
        if (at % 4096 === 0) checkInterrupt();
        const takesRight = right < end && (left === middle || isBefore(from[right], from[left]));
        to[at] = takesRight ? from[right++] : from[left++];
      }
    }
  }
  return from;
}

export function sortingIndices(line: Grid): Grid {
  const { data } = copyOf(line, "f64");
  const isBefore = (i: number, j: number): boolean => !(data[i] >= data[j] || Number.isNaN(data[i]));
  return packedGrid("i32", sortedIndices(data.length, isBefore), 1, data.length);
}

export function sorted(line: Grid): Grid {
  const values = stored(line);
  sortPlaces(values.data, 0, line.cols);
  return line.type === "f64" ? values : copyOf(values, line.type);
}

export function median(line: Grid): number {
  if (line.cols === 0) throw new RangeError("There is no median of zero elements");
  if (Number.isNaN(largestMagnitude(line))) return NaN;
  const { data } = stored(line);
  const [lower, upper] = [(data.length - 1) >> 1, data.length >> 1];
  sortPlaces(data, lower, upper + 1);
  return data[lower] === data[upper] ? data[lower] : data[lower] / 2 + data[upper] / 2;
}

export function runningSums(line: Grid, type: ElementType): Grid {
  let total = 0;
  const accumulate = (values: Float64Array, count: number): void => {
    for (let i = 0; i < count; i++) {
      total += values[i];
      values[i] = total;
    }
  };
  return transform(line, accumulate, type);
}
