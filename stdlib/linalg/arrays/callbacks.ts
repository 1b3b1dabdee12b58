import { callInBatch } from "../../core/batch.ts";
import { type Grid, sizeOf } from "../../core/grid.ts";
import { writeResults } from "./integer-loss.ts";
import { readRun, writeRuns } from "./runs.ts";
import { RUN_LENGTH } from "./simd-runs.ts";

/** Going over to a script costs as much as some thousands of compiled calls. */
const BATCH_LENGTH = 4 * RUN_LENGTH;

/** Where an element is: its index in a vector, or its row and column in a matrix. */
export type Places = "index" | "row and column";

/** Sets each element of `target` to `fn` of the sources' elements there, followed by its place. Gives the target. */
export function fillByCallback(
  target: Grid,
  sources: readonly Grid[],
  places: Places,
  fn: (...values: number[]) => number,
): Grid {
  const argumentCount = sources.length + (places === "index" ? 1 : 2);
  const columns: Float64Array[] = [];
  let results = new Float64Array(0);
  const compute = (start: number, count: number): void => {
    const columnAt = (argument: number): Float64Array => {
      if (columns[argument]?.length !== count) columns[argument] = new Float64Array(count);
      const column = columns[argument];
      if (argument < sources.length) readRun(sources[argument], start, count, column);
      else writePlaces(start, target.cols, argument === argumentCount - 1 ? "column" : "row", column);
      return column;
    };
    if (results.length !== count) results = new Float64Array(count);
    callInBatch(fn, argumentCount, columnAt, results);
  };
  // A factory, which has no sources, is asked for its type by name.
  const write = sources.length > 0 ? writeResults : writeRuns;
  write(target, (values, count, start) => {
    const done = start % BATCH_LENGTH;
    if (done === 0) compute(start, Math.min(BATCH_LENGTH, sizeOf(target) - start));
    values.set(count === results.length ? results : results.subarray(done, done + count));
  });
  return target;
}

/** A vector is one row, so its indices are columns. */
function writePlaces(start: number, width: number, coordinate: "row" | "column", places: Float64Array): void {
  const isRow = coordinate === "row";
  let row = Math.floor(start / width);
  let col = start % width;
  for (let i = 0; i < places.length; i++) {
    places[i] = isRow ? row : col;
    if (++col === width) {
      col = 0;
      row++;
    }
  }
}
