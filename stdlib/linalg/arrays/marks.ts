// The loops behind masks. Marks are hard to predict, so the loops count and index with them instead of branching.
import { allocateUncleared, type Grid, sizeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { BinaryLoop, Operand } from "./elementwise.ts";
import { readRun, readRuns, withRunBuffer } from "./runs.ts";

/** Zeros and ones, row after row, that fill their `data`. */
export type Marks = Grid<Uint8Array>;

/** Marks the places from `start` by the first `count` elements of `x` and `y`. */
type Comparison = (marks: Uint8Array, start: number, x: Float64Array, y: Float64Array, count: number) => void;

export const COMPARISONS: Record<"eq" | "ne" | "lt" | "le" | "gt" | "ge", Comparison> = {
  eq: (marks, start, x, y, count) => {
    for (let i = 0; i < count; i++) marks[start + i] = +(x[i] === y[i]);
  },
  ne: (marks, start, x, y, count) => {
    for (let i = 0; i < count; i++) marks[start + i] = +(x[i] !== y[i]);
  },
  lt: (marks, start, x, y, count) => {
    for (let i = 0; i < count; i++) marks[start + i] = +(x[i] < y[i]);
  },
  le: (marks, start, x, y, count) => {
    for (let i = 0; i < count; i++) marks[start + i] = +(x[i] <= y[i]);
  },
  gt: (marks, start, x, y, count) => COMPARISONS.lt(marks, start, y, x, count),
  ge: (marks, start, x, y, count) => COMPARISONS.le(marks, start, y, x, count),
};

/** How many marks are handled between two polls of the interrupt. */
const STRETCH = 2 ** 18;

export function allocateMarks(rows: number, cols: number): Marks {
  return allocateUncleared("u8", rows, cols) as Marks;
}

export function compared(left: Grid, right: Operand, compare: Comparison): Marks {
  const marks = allocateMarks(left.rows, left.cols);
  withRunBuffer(sizeOf(left), (others) => {
    readRuns(left, (values, count, start) => {
      if (typeof right !== "number") readRun(right, start, count, others);
      else if (start === 0) others.fill(left.type === "f32" ? asSingle(right) : right, 0, count);
      compare(marks.data, start, values, others, count);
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
  const [a, b, marks] = [left.data, right.data, result.data];
  inStretches(marks.length, (start, end) => {
    for (let i = start; i < end; i++) marks[i] = (table >> (2 * a[i] + b[i])) & 1;
  });
  return result;
}

export function countOf({ data }: Marks): number {
  let count = 0;
  inStretches(data.length, (start, end) => {
    let part = 0;
    for (let i = start; i < end; i++) part += data[i];
    count += part;
  });
  return count;
}

/** The marked places in row order, as a grid of one row. */
export function placesOf(marks: Marks): Grid {
  const result = allocateUncleared("u32", 1, countOf(marks));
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
  const pair = new Float64Array(2);
  let done = 0;
  return (x, y, count) => {
    const start = done;
    for (let i = 0; i < count; i++) {
      pair[0] = x[i];
      pair[1] = y[i];
      x[i] = pair[data[start + i] ^ kept];
    }
    done += count;
  };
}

function inStretches(length: number, visit: (start: number, end: number) => void): void {
  for (let start = 0; start < length; start += STRETCH) {
    checkInterrupt();
    visit(start, Math.min(length, start + STRETCH));
  }
}
