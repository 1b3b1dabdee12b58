import { type RunsKernels, runsSimd } from "../../compute/generated/runs.ts";
import type { Workspace } from "../../compute/workspace.ts";
import { allocateGrid, blockOf, type Grid } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { add } from "./loops.ts";
import { FEWEST_FOR_SIMD, readRun } from "./runs.ts";
import { RUN_LENGTH } from "./simd-runs.ts";

/** The kernel `condense` keeps this many partial sums, which take the terms of a run in turn. */
const LANES = 4;
const WIDEST_STRIP = 1024;
const TERMS_AT_ONCE = 3 * LANES * WIDEST_STRIP;
const STRIP_BYTES = (TERMS_AT_ONCE + 2 * (LANES + 1) * WIDEST_STRIP) * Float64Array.BYTES_PER_ELEMENT;

/** Compensated summation (Knuth's two-sum), so the error does not grow with the number of terms. */
export class Sum {
  private total: number = 0;
  private correction: number = 0;

  add(terms: Float64Array, count: number): this {
    let { total, correction } = this;
    for (let i = 0; i < count; i++) {
      const next = total + terms[i];
      const added = next - total;
      correction += total - (next - added) + (terms[i] - added);
      total = next;
    }
    this.total = total;
    this.correction = correction;
    return this;
  }

  get value(): number {
    return Number.isFinite(this.total) ? this.total + this.correction : this.total;
  }
}

/** The bits that summing each column alone gives, but read along the rows, with all the sums side by side. */
export function columnSums(grid: Grid): Grid {
  const results = allocateGrid("f64", 1, grid.cols);
  for (let first = 0; first < grid.cols; first += WIDEST_STRIP) {
    const strip = blockOf(grid, 0, first, grid.rows, Math.min(WIDEST_STRIP, grid.cols - first));
    runsSimd.run(STRIP_BYTES, (workspace) => results.data.set(sumsOfStrip(strip, workspace), first));
  }
  return results;
}

/** As many rows as there are lanes count as one wide row, which gives each column a partial sum for each lane. */
function sumsOfStrip(strip: Grid, workspace: Workspace<RunsKernels>): Float64Array {
  const { rows, cols } = strip;
  const { accumulateRows } = workspace.kernels;
  const lanes = rows < FEWEST_FOR_SIMD ? 1 : LANES;
  const width = lanes * cols;
  const rowsAtOnce = lanes * Math.floor(TERMS_AT_ONCE / width);
  const [terms, partials, losses, totals, corrections] = [TERMS_AT_ONCE, width, width, cols, cols].map((length) =>
    workspace.claimArray(Float64Array, length),
  );
  totals.fill(0);
  corrections.fill(0);
  for (let start = 0; start < rows; start += RUN_LENGTH) {
    const end = Math.min(rows, start + RUN_LENGTH);
    partials.fill(0);
    losses.fill(0);
    for (let row = start; row < end; row += rowsAtOnce) {
      checkInterrupt();
      const count = Math.min(rowsAtOnce, end - row) * cols;
      const wideRows = Math.ceil(count / width);
      readRun(strip, row * cols, count, terms);
      terms.fill(0, count, wideRows * width);
      accumulateRows(terms.byteOffset, wideRows, width, partials.byteOffset, losses.byteOffset);
    }
    for (const condensed of [partials, losses]) {
      accumulateRows(condensed.byteOffset, lanes, cols, totals.byteOffset, corrections.byteOffset);
    }
  }
  add(totals, corrections, cols);
  return totals;
}
