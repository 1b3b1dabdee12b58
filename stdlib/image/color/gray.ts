import type { Grid } from "../../core/grid.ts";
import { forEachRun, mapRun, RUN_LENGTH } from "../pixels/pixel-runs.ts";
import { rangeOf } from "../pixels/range.ts";
import { rowReader, rowWriter } from "../rows/row-io.ts";
import { withRowMemory } from "../rows/row-memory.ts";

/** The parts of red, green and blue in a grey. They are whole, so that a pixel that is grey already keeps its value. */
export type GrayWeights = readonly [red: number, green: number, blue: number];

export const BT601: GrayWeights = [299, 587, 114];
/** BT.601 as fractions that add up to 1. */
export const LUMA_WEIGHTS: readonly number[] = BT601.map((part) => part / 1000);
export const EQUAL_PARTS: GrayWeights = [1, 1, 1];

export function grayOf(red: number, green: number, blue: number, weights: GrayWeights = BT601): number {
  return (weights[0] * red + weights[1] * green + weights[2] * blue) / (weights[0] + weights[1] + weights[2]);
}

/** `grayOf` for whole planes of red, green and blue, converted to the target's range. */
export function mixGrayInto(rgb: readonly Grid[], target: Grid, weights: GrayWeights): void {
  const [{ type }] = rgb;
  const total = weights[0] + weights[1] + weights[2];
  // Sums of bytes are exact in single precision.
  withRowMemory(type === "u8" && target.type === "f32" ? "f32" : "f64", (memory) => {
    const readers = rgb.map((plane) => rowReader(memory, plane, RUN_LENGTH));
    const write = rowWriter(memory, target, RUN_LENGTH);
    const runs = rgb.map(() => memory.claimRow(RUN_LENGTH));
    const [list, table] = [memory.workspace.claimCopy("u32", runs), memory.workspace.claimCopy(memory.type, weights)];
    const [gray] = runs;
    forEachRun(target, (row, col, count) => {
      for (const [k, read] of readers.entries()) read(row, col, count, runs[k]);
      memory.kernels.weightedSum(memory.valueBytes, list, table, 3, 0, total, gray, 0, memory.rowBytes(count));
      mapRun(memory, gray, count, rangeOf(type), rangeOf(target.type));
      write(row, col, count, gray);
    });
  });
}
