import { type Grid, indexAt } from "../../core/grid.ts";
import { checkInterrupt, pollAt } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import type { Rect } from "../../core/rectangle.ts";
import { sortedIndices } from "../../linalg/arrays/order.ts";

/** A set of pixels as triples (y, first x, last x) in reading order. No two runs of a row overlap or touch. */
export type Runs = Int32Array;

export function pushRun(list: IntegerList, y: number, first: number, last: number): void {
  list.push(y);
  list.push(first);
  list.push(last);
}

/** The pixels that are neither zero nor NaN. With `byValue`, a run also ends where the value changes, so runs may touch. */
export function runsOfMask(mask: Grid, byValue: boolean = false): Runs {
  const runs = new IntegerList();
  const { data } = mask;
  const isBytes = data.BYTES_PER_ELEMENT === 1 && mask.colStride === 1;
  const words = isBytes ? new DataView(data.buffer, data.byteOffset, data.length) : undefined;
  for (let y = 0; y < mask.rows; y++) {
    checkInterrupt();
    pushRunsOfRow(runs, mask, y, byValue, words);
  }
  return runs.values();
}

/** With `words`, a view of a mask of bytes, it crosses the background eight pixels at a time. */
function pushRunsOfRow(runs: IntegerList, mask: Grid, y: number, byValue: boolean, words?: DataView): void {
  const { data, cols, colStride } = mask;
  let at = indexAt(mask, y, 0);
  for (let x = 0; ; ) {
    if (words) for (; x + 8 <= cols && (words.getInt32(at, true) | words.getInt32(at + 4, true)) === 0; x += 8) at += 8;
    for (; x < cols && !data[at]; x++) at += colStride;
    if (x === cols) return;
    const first = x;
    const value = data[at];
    if (byValue) for (; x < cols && data[at] === value; x++) at += colStride;
    else for (; x < cols && data[at]; x++) at += colStride;
    pushRun(runs, y, first, x - 1);
  }
}

/** Sets each run of a packed grid to its value, and gives the grid. */
export function paintRuns<Target extends Grid>(target: Target, runs: Runs, valueAt: (run: number) => number): Target {
  const { data, cols } = target;
  for (let run = 0; 3 * run < runs.length; run++) {
    checkInterrupt();
    const row = runs[3 * run] * cols;
    data.fill(valueAt(run), row + runs[3 * run + 1], row + runs[3 * run + 2] + 1);
  }
  return target;
}

/** The offsets of records of `size` numbers, sorted by the field at `yField` and then by that at `xField`. */
export function readingOrder(records: ArrayLike<number>, size: number, xField: number, yField: number): Int32Array {
  const lead = (i: number, j: number, field: number): number => records[j * size + field] - records[i * size + field];
  const order = sortedIndices(records.length / size, (i, j) => (lead(i, j, yField) || lead(i, j, xField)) > 0);
  for (let i = 0; i < order.length; i++) order[i] *= size;
  return order;
}

/** The union of triples that may come in any order and overlap. */
export function mergeRuns(triples: Int32Array): Runs {
  const runs = new IntegerList();
  const order = readingOrder(triples, 3, 1, 0);
  for (let i = 0; i < order.length; ) {
    const y = triples[order[i]];
    const first = triples[order[i] + 1];
    let last = first;
    for (; i < order.length && triples[order[i]] === y && triples[order[i] + 1] <= last + 1; i++) {
      last = Math.max(last, triples[order[i] + 2]);
    }
    pushRun(runs, y, first, last);
  }
  return runs.values();
}

/** Adds a run from each even point to the next, in reading order. */
export function pairUp(points: ArrayLike<number>, runs: IntegerList): void {
  const order = readingOrder(points, 2, 0, 1);
  for (let i = 0; i < order.length; i += 2) {
    const y = points[order[i] + 1];
    if (i + 1 === order.length || points[order[i + 1] + 1] !== y) {
      throw new RangeError(`Row ${y} has an odd number of in/out points; a run of one pixel needs that pixel twice`);
    }
    pushRun(runs, y, points[order[i]], points[order[i + 1]]);
  }
}

/** The index of the run that holds the pixel, or -1, by binary search. */
export function runAt(runs: Runs, x: number, y: number): number {
  let low = 0;
  let high = runs.length / 3 - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const row = runs[3 * middle];
    if (row < y || (row === y && runs[3 * middle + 2] < x)) low = middle + 1;
    else if (row > y || runs[3 * middle + 1] > x) high = middle - 1;
    else return middle;
  }
  return -1;
}

/** All zeros where there are no runs. */
export function boundingBoxOf(runs: Runs): Rect {
  if (runs.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, right] = [Infinity, -Infinity];
  for (let i = 0; i < runs.length; i += 3) {
    pollAt(i);
    left = Math.min(left, runs[i + 1]);
    right = Math.max(right, runs[i + 2]);
  }
  return { x: left, y: runs[0], width: right - left + 1, height: runs[runs.length - 3] - runs[0] + 1 };
}
