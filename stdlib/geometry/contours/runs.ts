import { type Grid, indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";

/** A set of pixels as triples (y, first x, last x) in reading order. No two runs of a row overlap or touch. */
export type Runs = Int32Array;

export function pushRun(list: IntegerList, y: number, first: number, last: number): void {
  list.push(y);
  list.push(first);
  list.push(last);
}

export function runsOfMask(mask: Grid): Runs {
  const runs = new IntegerList();
  const { data, cols, colStride } = mask;
  for (let y = 0; y < mask.rows; y++) {
    checkInterrupt();
    const row = indexAt(mask, y, 0);
    for (let x = 0; x < cols; x++) {
      if (!data[row + x * colStride]) continue;
      const first = x;
      while (x + 1 < cols && data[row + (x + 1) * colStride]) x++;
      pushRun(runs, y, first, x);
    }
  }
  return runs.values();
}

/** The offsets of records of `size` numbers, sorted by the field at `yField` and then by that at `xField`. */
export function readingOrder(records: ArrayLike<number>, size: number, xField: number, yField: number): Int32Array {
  const offsets = allocate(Int32Array, records.length / size);
  for (let i = 0; i < offsets.length; i++) offsets[i] = i * size;
  return offsets.sort((first, second) => {
    checkInterrupt();
    return records[first + yField] - records[second + yField] || records[first + xField] - records[second + xField];
  });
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
