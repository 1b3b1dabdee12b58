// The loops behind masks. Marks are hard to predict, so the loops count and index with them instead of branching.

import { allocateUncleared, type Grid, sizeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { BinaryLoop, Operand } from "./elementwise.ts";
import { readRun, readRuns, withRunBuffer } from "./runs.ts";
import { simdOf } from "./simd-runs.ts";

/** Zeros and ones, row after row, that fill their `data`. */
export type Marks = Grid<Uint8Array>;

/** The kernels' code for a relation, and the same in plain code. */
export type Comparison = [relation: number, holds: (x: number, y: number) => boolean];

export const COMPARISONS: Record<"eq" | "ne" | "lt" | "le" | "gt" | "ge", Comparison> = {
  eq: [0, (x, y) => x === y],
  ne: [1, (x, y) => x !== y],
  lt: [2, (x, y) => x < y],
  le: [3, (x, y) => x <= y],
  gt: [4, (x, y) => x > y],
  ge: [5, (x, y) => x >= y],
};

/** How many marks are handled between two polls of the interrupt. */
const STRETCH = 2 ** 18;
const ONE_IN_EACH_BYTE = 0x01010101;

export function allocateMarks(rows: number, cols: number): Marks {
  return allocateUncleared("u8", rows, cols) as Marks;
}

export function compared(left: Grid, right: Operand, [relation, holds]: Comparison): Marks {
  const marks = allocateMarks(left.rows, left.cols);
  const other = typeof right === "number" && left.type === "f32" ? asSingle(right) : right;
  const isNumber = typeof other === "number";
  withRunBuffer(sizeOf(left), (others) => {
    readRuns(left, (values, count, start) => {
      if (!isNumber) readRun(other, start, count, others);
      const simd = simdOf(others) && simdOf(values);
      if (simd) {
        const x = values.byteOffset;
        if (isNumber) simd.kernels.compareWithNumber(relation, x, other, count, x);
        else simd.kernels.compare(relation, x, others.byteOffset, count, x);
        marks.data.set(new Uint8Array(simd.heap, x, count), start);
      } else for (let i = 0; i < count; i++) marks.data[start + i] = +holds(values[i], isNumber ? other : others[i]);
    });
  });
  return marks;
}

/** What f32 stores for `value`, so that an element that was set to 0.1 equals 0.1. Values out of its range stay. */
function asSingle(value: number): number {
  const single = Math.fround(value);
  return Math.abs(single - value) <= Math.abs(value) * 2 ** -24 ? single : value;
}

/** Bit `2a + b` of each is the result for the marks `a` and `b`. */
export const TRUTH_TABLES = { and: 0b1000, or: 0b1110, xor: 0b0110, nor: 0b0001 };

export function joined(left: Marks, right: Marks, table: number): Marks {
  const result = allocateMarks(left.rows, left.cols);
  const [neither, second, first, both] = [0, 1, 2, 3].map((bit) => ((table >> bit) & 1) * ONE_IN_EACH_BYTE);
  const [a, b, words] = [left, right, result].map(wordsOf);
  inStretches(words.length, (start, end) => {
    for (let i = start; i < end; i++) {
      words[i] = (a[i] & ((b[i] & both) | (~b[i] & first))) | (~a[i] & ((b[i] & second) | (~b[i] & neither)));
    }
  });
  for (let i = 4 * words.length; i < result.data.length; i++) {
    result.data[i] = (table >> (2 * left.data[i] + right.data[i])) & 1;
  }
  return result;
}

export function countOf(marks: Marks): number {
  const words = wordsOf(marks);
  let count = marks.data.subarray(4 * words.length).reduce((sum, mark) => sum + mark, 0);
  inStretches(words.length, (start, end) => {
    let part = 0;
    // The product has the sum of the four bytes in its highest one.
    for (let i = start; i < end; i++) part += Math.imul(words[i], ONE_IN_EACH_BYTE) >> 24;
    count += part;
  });
  return count;
}

/** The marked elements of a grid of the same size, as a grid of one row. */
export function markedElements(grid: Grid, marks: Marks): Grid {
  const result = allocateUncleared(grid.type, 1, countOf(marks));
  let found = 0;
  readRuns(grid, (values, count, start) => {
    const kept = moveMarkedToFront(values, count, marks.data, start);
    result.data.set(values.subarray(0, kept), found);
    found += kept;
  });
  return result;
}

function moveMarkedToFront(values: Float64Array, count: number, marks: Uint8Array, start: number): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    values[kept] = values[i];
    kept += marks[start + i];
  }
  return kept;
}

/** The marked places in row order, as a grid of one row. */
export function placesOf(marks: Marks): Grid<Uint32Array> {
  const result = allocateUncleared("u32", 1, countOf(marks)) as Grid<Uint32Array>;
  const [data, places] = [marks.data, result.data];
  let found = 0;
  inStretches(data.length, (start, end) => {
    let next = found;
    for (let i = start; i < end && next < places.length; i++) {
      places[next] = i;
      next += data[i];
    }
    found = next;
  });
  return result;
}

/** A loop for one pass in row order, which keeps `x` where the mark is `kept` and takes `y` elsewhere. */
export function choosing({ data }: Marks, kept: 0 | 1): BinaryLoop {
  let start = 0;
  return (x, y, count) => {
    const marks = data.subarray(start, start + count);
    const simd = simdOf(y) && simdOf(x);
    if (simd) simd.kernels.choose(x.byteOffset, y.byteOffset, count, simd.stage(marks), kept);
    else for (let i = 0; i < count; i++) if (marks[i] !== kept) x[i] = y[i];
    start += count;
  };
}

/** The marks four at a time, without the last few. */
function wordsOf({ data }: Marks): Int32Array {
  return new Int32Array(data.buffer, data.byteOffset, Math.floor(data.length / 4));
}

function inStretches(length: number, visit: (start: number, end: number) => void): void {
  for (let start = 0; start < length; start += STRETCH) {
    checkInterrupt();
    visit(start, Math.min(length, start + STRETCH));
  }
}
