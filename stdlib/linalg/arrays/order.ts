// Operations that depend on the sorted order of the elements. NaN sorts last.

import { checkNumber } from "../../core/checks.ts";
import type { ElementType } from "../../core/element-type.ts";
import { allocateGrid, type Grid, indexAt, packedGrid, rowOf, transposeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt, pollAt } from "../../core/host.ts";
import { copyInto, copyOf } from "./copy.ts";
import { sortPlaces } from "./quicksort.ts";
import { checkNotEmpty, largestMagnitude } from "./reductions.ts";
import { allocateBlock, type Block, stored } from "./transfer.ts";
import { linesAlong } from "./views.ts";

/** The indices from 0 to `count - 1`, by a stable merge sort that can be interrupted. */
export function sortedIndices(count: number, isBefore: (i: number, j: number) => boolean): Int32Array {
  let from = allocate(Int32Array, count);
  let to = allocate(Int32Array, count);
  for (let i = 0; i < count; i++) {
    pollAt(i);
    from[i] = i;
  }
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

function isBelow(a: number, b: number): boolean {
  return !(a >= b || Number.isNaN(a));
}

export function sortingIndicesAlong(grid: Grid, axis: 0 | 1): Grid {
  return mapLines(grid, axis, "i32", (line) => {
    const { data } = stored(line);
    const indices = sortedIndices(data.length, (i, j) => isBelow(data[i], data[j]));
    return packedGrid("i32", indices, 1, data.length);
  });
}

export function sortedAlong(grid: Grid, axis: 0 | 1): Grid {
  return mapLines(grid, axis, grid.type, (line) => {
    const values = stored(line);
    sortPlaces(values.data, 0, line.cols);
    return values;
  });
}

/** `change` makes a new line as long as the one that it is given. */
function mapLines(grid: Grid, axis: 0 | 1, type: ElementType, change: (line: Grid) => Grid): Grid {
  const lines = linesAlong(grid, axis);
  if (axis === 1 && grid.rows === 1) {
    const only = change(grid);
    return only.type === type ? only : copyOf(only, type);
  }
  const result = allocateGrid(type, grid.rows, grid.cols);
  const targets = linesAlong(result, axis);
  for (let i = 0; i < lines.rows && lines.cols > 0; i++) copyInto(rowOf(targets, i), change(rowOf(lines, i)));
  return result;
}

export function median(grid: Grid): number {
  checkNotEmpty(grid, "median");
  if (Number.isNaN(largestMagnitude(grid))) return NaN;
  const { data } = stored(grid);
  const [lower, upper] = [(data.length - 1) >> 1, data.length >> 1];
  sortPlaces(data, lower, upper + 1);
  return data[lower] === data[upper] ? data[lower] : data[lower] / 2 + data[upper] / 2;
}

export function checkedShares(line: Grid): Float64Array {
  const { data } = stored(line);
  for (let i = 0; i < data.length; i++) {
    pollAt(i);
    checkNumber("q", data[i], 0, 1);
  }
  return data;
}

/** Hyndman and Fan's definition 7, as a grid of one row. Only the places between the outermost shares are sorted. */
export function quantiles(grid: Grid, shares: Float64Array): Block {
  const last = checkNotEmpty(grid, "quantile") - 1;
  const results = allocateBlock(1, shares.length);
  if (Number.isNaN(largestMagnitude(grid))) return { ...results, data: results.data.fill(NaN) };
  const { data } = stored(grid);
  let [least, greatest] = [1, 0];
  for (let i = 0; i < shares.length; i++) {
    least = Math.min(least, shares[i]);
    greatest = Math.max(greatest, shares[i]);
  }
  sortPlaces(data, Math.floor(least * last), Math.ceil(greatest * last) + 1);
  for (let i = 0; i < shares.length; i++) {
    pollAt(i);
    const place = shares[i] * last;
    results.data[i] = between(data[Math.floor(place)], data[Math.ceil(place)], place % 1);
  }
  return results;
}

/** Measured from the nearer end, so that the result never passes either. */
function between(low: number, high: number, share: number): number {
  if (low === high) return low;
  const gap = high - low;
  if (gap === Infinity) return low * (1 - share) + high * share;
  return share < 0.5 ? low + gap * share : high - gap * (1 - share);
}

/** The different values, ascending, as a grid of one row. */
export function unique(grid: Grid): Grid {
  const { data } = stored(grid);
  sortPlaces(data, 0, data.length);
  let count = 0;
  for (let i = 0; i < data.length; i++) {
    pollAt(i);
    if (count === 0 || isBelow(data[count - 1], data[i])) data[count++] = data[i];
  }
  return copyOf(packedGrid("f64", data, 1, count), grid.type);
}

/** The different rows (axis 0) or columns (axis 1), in dictionary order. */
export function uniqueLines(grid: Grid, axis: 0 | 1): Grid {
  const lines = transposeOf(linesAlong(grid, axis));
  let steps = 0;
  const isBefore = (i: number, j: number): boolean => {
    for (let k = 0; k < lines.cols; k++) {
      pollAt(steps++);
      const a = lines.data[indexAt(lines, i, k)];
      const b = lines.data[indexAt(lines, j, k)];
      if (isBelow(a, b)) return true;
      if (isBelow(b, a)) return false;
    }
    return false;
  };
  const order = sortedIndices(lines.rows, isBefore);
  let count = 0;
  for (const line of order) if (count === 0 || isBefore(order[count - 1], line)) order[count++] = line;
  const result = axis === 0 ? allocateGrid(grid.type, count, grid.cols) : allocateGrid(grid.type, grid.rows, count);
  const targets = transposeOf(linesAlong(result, axis));
  for (let i = 0; i < count; i++) copyInto(rowOf(targets, i), rowOf(lines, order[i]));
  return result;
}
