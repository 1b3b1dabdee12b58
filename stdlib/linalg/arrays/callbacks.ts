import { callInBatch } from "../../core/batch.ts";
import type { Grid } from "../../core/grid.ts";
import { writeResults } from "./integer-loss.ts";
import { readRun, writeRuns } from "./runs.ts";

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
  let columns: Float64Array[] = [];
  // A factory, which has no sources, is asked for its type by name.
  const write = sources.length > 0 ? writeResults : writeRuns;
  write(target, (results, count, start) => {
    if (columns[0]?.length !== count) columns = Array.from({ length: argumentCount }, () => new Float64Array(count));
    for (const [k, source] of sources.entries()) readRun(source, start, count, columns[k]);
    if (places === "index") writeIndices(start, columns[sources.length]);
    else writeRowsAndColumns(start, target.cols, columns[sources.length], columns[sources.length + 1]);
    callInBatch(fn, columns, results.subarray(0, count));
  });
  return target;
}

function writeIndices(start: number, indices: Float64Array): void {
  for (let i = 0; i < indices.length; i++) indices[i] = start + i;
}

function writeRowsAndColumns(start: number, width: number, rows: Float64Array, cols: Float64Array): void {
  let row = Math.floor(start / width);
  let col = start % width;
  for (let i = 0; i < rows.length; i++) {
    rows[i] = row;
    cols[i] = col;
    if (++col === width) {
      col = 0;
      row++;
    }
  }
}
