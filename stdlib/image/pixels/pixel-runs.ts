import type { Address } from "../../compute/workspace.ts";
import { type Grid, transposeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { rowReader, rowWriter } from "../rows/row-io.ts";
import { type RowMemory, withRowMemory } from "../rows/row-memory.ts";
import { type Range, rangeOf } from "./range.ts";

/** Short enough that the runs of all channels stay in the first-level cache. */
export const RUN_LENGTH = 1024;

/** Takes the same `count` pixels of each input, and fills those of each output. */
export type RunVisitor = (inputs: Float64Array[], outputs: Float64Array[], count: number) => void;

const UNIT: Range = [0, 1];

/** Cuts every row into runs of at most `RUN_LENGTH` pixels. */
export function forEachRun(grid: Grid, visit: (row: number, col: number, count: number) => void): void {
  if (grid.cols === 0) return;
  for (let row = 0; row < grid.rows; row++) {
    for (let col = 0; col < grid.cols; col += RUN_LENGTH) {
      checkInterrupt();
      visit(row, col, Math.min(RUN_LENGTH, grid.cols - col));
    }
  }
}

/** Maps floats in Wasm memory linearly, in place. */
export function mapRun(memory: RowMemory, run: Address, count: number, from: Range, to: Range): void {
  if (from[0] === to[0] && from[1] === to[1]) return;
  const bytes = count * memory.valueBytes;
  memory.kernels.mapRange(memory.valueBytes, run, bytes, from[0], from[1] - from[0], to[0], to[1] - to[0]);
}

/**
 * Pixel-by-pixel work on grids of one shape and of any types and strides, in no fixed order. The visitor sees only
 * `Float64Array`s, which keeps its loop fast. With `"unit"` values, it sees black as 0 and white as 1.
 */
export function visitPixels(
  sources: readonly Grid[],
  targets: readonly Grid[],
  values: "stored" | "unit",
  visit: RunVisitor,
): void {
  const [{ rows, cols }] = sources;
  if (cols < 8 && rows > cols) {
    visitPixels(sources.map(transposeOf), targets.map(transposeOf), values, visit);
    return;
  }
  withRowMemory("f64", (memory) => {
    const port = (grid: Grid, open: typeof rowReader) => ({
      transfer: open(memory, grid, RUN_LENGTH),
      run: memory.claimRow(RUN_LENGTH),
      range: values === "unit" ? rangeOf(grid.type) : UNIT,
    });
    const readers = sources.map((grid) => port(grid, rowReader));
    const writers = targets.map((grid) => port(grid, rowWriter));
    const inputs = readers.map(({ run }) => memory.valuesAt(run, RUN_LENGTH) as Float64Array);
    const outputs = writers.map(({ run }) => memory.valuesAt(run, RUN_LENGTH) as Float64Array);
    forEachRun(sources[0], (row, col, count) => {
      for (const { transfer, run, range } of readers) {
        transfer(row, col, count, run);
        mapRun(memory, run, count, range, UNIT);
      }
      visit(inputs, outputs, count);
      for (const { transfer, run, range } of writers) {
        mapRun(memory, run, count, UNIT, range);
        transfer(row, col, count, run);
      }
    });
  });
}
