// Whole-array work goes through short runs of f64, in row order. One loop then serves every element type and layout
// at full speed, and nothing is ever converted as a whole.

import { ELEMENT_TRAITS, type ElementType } from "../../core/element-type.ts";
import { type Grid, indexAt, sizeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { RUN_LENGTH, simdOf, spareSimdBuffers } from "./simd-runs.ts";

/** Smaller arrays never go through Wasm. */
export const FEWEST_FOR_SIMD = 256;
/** Below this length a loop is quicker than making a subarray. */
export const SHORTEST_BULK_COPY = 48;

/** Works on the first `count` elements of `values`, which start at element `start` of the grid. */
export type RunVisitor = (values: Float64Array, count: number, start: number) => void;

const spareShortBuffers: Float64Array[] = [];

/**
 * Lends a buffer for the runs of `size` elements. Calls may nest, as they do when a callback computes with other
 * arrays; where that uses up the buffers in Wasm memory, ordinary ones serve.
 */
export function withRunBuffer(size: number, job: (buffer: Float64Array) => void): void {
  const spare = size < FEWEST_FOR_SIMD ? spareShortBuffers : spareSimdBuffers();
  if (size >= FEWEST_FOR_SIMD && spare.length === 0) {
    job(allocate(Float64Array, Math.min(size, RUN_LENGTH)));
    return;
  }
  const buffer = spare.pop() ?? new Float64Array(FEWEST_FOR_SIMD);
  try {
    job(buffer);
  } finally {
    spare.push(buffer);
  }
}

/** Shows every run of the grid to `visit`, as a copy. */
export function readRuns(grid: Grid, visit: RunVisitor): void {
  forEachRun(sizeOf(grid), (values, count, start) => {
    readRun(grid, start, count, values);
    visit(values, count, start);
  });
}

/** Stores the runs that `produce` leaves in `values`. */
export function writeRuns(grid: Grid, produce: RunVisitor): void {
  forEachRun(sizeOf(grid), (values, count, start) => {
    produce(values, count, start);
    writeRun(grid, start, count, values);
  });
}

export function forEachRun(size: number, visit: RunVisitor): void {
  withRunBuffer(size, (values) => {
    for (let start = 0; start < size; start += RUN_LENGTH) {
      checkInterrupt();
      visit(values, Math.min(RUN_LENGTH, size - start), start);
    }
  });
}

/** Copies `count` elements into `values`, from the element whose place in row order is `start`. */
export function readRun(grid: Grid, start: number, count: number, values: Float64Array): void {
  const { data, type } = grid;
  const step = stepOf(grid);
  const simd = type === "f64" ? undefined : simdOf(values);
  for (let done = 0; done < count; ) {
    const length = Math.min(count - done, evenlySpacedFrom(grid, start + done));
    const first = indexOfPlace(grid, start + done);
    if (step === 0 && length >= SHORTEST_BULK_COPY) values.fill(data[first], done, done + length);
    else if (step !== 1 || length < SHORTEST_BULK_COPY) {
      for (let i = 0; i < length; i++) values[done + i] = data[first + i * step];
    } else if (simd) simd.load(values, done, data.subarray(first, first + length), type);
    else values.set(data.subarray(first, first + length), done);
    done += length;
  }
}

export function writeRun(grid: Grid, start: number, count: number, values: Float64Array): void {
  const { data, type } = grid;
  const step = stepOf(grid);
  const simd = type === "f64" ? undefined : simdOf(values);
  for (let done = 0; done < count; ) {
    const length = Math.min(count - done, evenlySpacedFrom(grid, start + done));
    const first = indexOfPlace(grid, start + done);
    const inBulk = step === 1 && length >= SHORTEST_BULK_COPY;
    if (inBulk && simd) {
      simd.store(values, done, data.subarray(first, first + length), type);
    } else {
      roundAndSaturate(values, done, done + length, type);
      if (inBulk) data.set(values.subarray(done, done + length), first);
      else for (let i = 0; i < length; i++) data[first + i * step] = values[done + i];
    }
    done += length;
  }
}

function roundAndSaturate(values: Float64Array, start: number, end: number, type: ElementType): void {
  const { isInteger, min, max } = ELEMENT_TRAITS[type];
  if (!isInteger) return;
  for (let i = start; i < end; i++) {
    const value = values[i];
    values[i] = value < min ? min : value > max ? max : Math.round(value);
  }
}

function stepOf(grid: Grid): number {
  return grid.cols === 1 ? grid.rowStride : grid.colStride;
}

/** How many elements from `place` on lie one step apart: the rest of the row, or all where the rows join up. */
function evenlySpacedFrom({ cols, rowStride, colStride }: Grid, place: number): number {
  return cols === 1 || rowStride === cols * colStride ? RUN_LENGTH : cols - (place % cols);
}

function indexOfPlace(grid: Grid, place: number): number {
  const row = Math.floor(place / grid.cols);
  return indexAt(grid, row, place - row * grid.cols);
}
