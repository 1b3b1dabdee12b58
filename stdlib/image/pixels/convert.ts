import type { ElementType } from "../../core/element-type.ts";
import { allocateGrid, type Grid, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { readRuns } from "../../linalg/arrays/runs.ts";
import { rowReader, rowWriter } from "../rows/row-io.ts";
import { type Precision, precisionFor, withRowMemory } from "../rows/row-memory.ts";
import { forEachRun, mapRun, RUN_LENGTH } from "./pixel-runs.ts";
import { type Range, rangeOf } from "./range.ts";

/** Options of converting a channel to another element type. */
export type ConvertOptions = {
  /** Makes the darkest pixel black, the brightest white, or both. A flat channel is converted as it is. */
  stretch?: "darkest" | "brightest" | "both";
};

/** Writes `source` to `target`, of the same shape, so that `from` becomes `to`. Integers round and saturate. */
export function mapRangeInto(source: Grid, target: Grid, from: Range, to: Range, precision: Precision = "f64"): Grid {
  withRowMemory(precision, (memory) => {
    const read = rowReader(memory, source, RUN_LENGTH);
    const write = rowWriter(memory, target, RUN_LENGTH);
    const run = memory.claimRow(RUN_LENGTH);
    forEachRun(source, (row, col, count) => {
      read(row, col, count, run);
      mapRun(memory, run, count, from, to);
      write(row, col, count, run);
    });
  });
  return target;
}

/** Writes `source` to `target`, of the same shape: black stays black and white stays white. */
export function convertInto(source: Grid, target: Grid): Grid {
  if (source.type === target.type && source.colStride === 1 && target.colStride === 1) return copyRows(source, target);
  // In single precision, the product of a 16-bit range and a fraction can round to the wrong side of a half.
  const precision = target.data.BYTES_PER_ELEMENT === 2 ? "f64" : precisionFor(source.type, target.type);
  return mapRangeInto(source, target, rangeOf(source.type), rangeOf(target.type), precision);
}

/** Sets every sample of one channel of an image, which is strided. */
export function fillPlane(plane: Grid, value: number): void {
  withRowMemory(precisionFor(plane.type), (memory) => {
    const write = rowWriter(memory, plane, RUN_LENGTH);
    const run = memory.claimRow(RUN_LENGTH);
    memory.valuesAt(run, RUN_LENGTH).fill(value);
    forEachRun(plane, (row, col, count) => write(row, col, count, run));
  });
}

function copyRows(source: Grid, target: Grid): Grid {
  for (let row = 0; row < source.rows && source.cols > 0; row++) {
    checkInterrupt();
    const first = indexAt(source, row, 0);
    target.data.set(source.data.subarray(first, first + source.cols), indexAt(target, row, 0));
  }
  return target;
}

/** A packed copy of another element type: black stays black and white stays white. */
export function convertGrid(source: Grid, type: ElementType, { stretch }: ConvertOptions = {}): Grid {
  const target = allocateGrid(type, source.rows, source.cols);
  return stretch
    ? mapRangeInto(source, target, stretchedRange(source, stretch), rangeOf(type))
    : convertInto(source, target);
}

/** The pixels as floats from 0 to 1, row after row from index 0. For reading only: it may be the grid's own storage. */
export function floatPixels(grid: Grid): Float32Array {
  const isPacked = grid.colStride === 1 && grid.rowStride === grid.cols;
  const { data, offset } = grid.type === "f32" && isPacked ? grid : convertGrid(grid, "f32");
  return data.subarray(offset, offset + grid.rows * grid.cols) as Float32Array;
}

/** The least and the greatest finite value, or undefined where there is none. */
export function finiteRange(grid: Grid): Range | undefined {
  const ends = Float64Array.of(Infinity, -Infinity);
  readRuns(grid, (values, count) => {
    let least = ends[0];
    let greatest = ends[1];
    for (let i = 0; i < count; i++) {
      const value = values[i];
      if (value < least && value > -Infinity) least = value;
      if (value > greatest && value < Infinity) greatest = value;
    }
    ends[0] = least;
    ends[1] = greatest;
  });
  return ends[0] <= ends[1] ? [ends[0], ends[1]] : undefined;
}

/** The values to turn black and white. A flat picture has nothing to stretch, and keeps its type's range. */
function stretchedRange(grid: Grid, stretch: ConvertOptions["stretch"]): Range {
  const nominal = rangeOf(grid.type);
  const [darkest, brightest] = finiteRange(grid) ?? nominal;
  const black = stretch === "brightest" ? nominal[0] : darkest;
  const white = stretch === "darkest" ? nominal[1] : brightest;
  return darkest < brightest && black < white ? [black, white] : nominal;
}
