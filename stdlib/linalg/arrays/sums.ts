import { runsSimd } from "../../compute/generated/runs.ts";
import { allocateGrid, blockOf, type Grid } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { FEWEST_FOR_SIMD, readRun } from "./runs.ts";
import { RUN_LENGTH } from "./simd-runs.ts";

/** The kernel `condense` keeps this many partial sums, which take the terms of a run in turn. */
const LANES = 4;
const WIDEST_STRIP = 1024;
const TERMS_AT_ONCE = 3 * LANES * WIDEST_STRIP;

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
    for (const [col, sum] of sumsOfStrip(strip).entries()) results.data[first + col] = sum.value;
  }
  return results;
}

/** As many rows as there are lanes count as one wide row, which gives each column a partial sum for each lane. */
function sumsOfStrip(strip: Grid): Sum[] {
  const { rows, cols } = strip;
  const lanes = rows < FEWEST_FOR_SIMD ? 1 : LANES;
  const width = lanes * cols;
  const rowsAtOnce = lanes * Math.floor(TERMS_AT_ONCE / width);
  const sums = Array.from({ length: cols }, () => new Sum());
  const condensed = new Float64Array(2 * lanes);
  runsSimd.run((TERMS_AT_ONCE + 2 * width) * Float64Array.BYTES_PER_ELEMENT, (workspace) => {
    const [terms, partials, losses] = [TERMS_AT_ONCE, width, width].map((length) =>
      workspace.claimArray(Float64Array, length),
    );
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
        workspace.kernels.accumulateRows(terms.byteOffset, wideRows, width, partials.byteOffset, losses.byteOffset);
      }
      for (let col = 0; col < cols; col++) {
        for (let lane = 0; lane < lanes; lane++) {
          condensed[lane] = partials[lane * cols + col];
          // An infinite sum has NaN for its error.
          condensed[lanes + lane] = losses[lane * cols + col] || 0;
        }
        sums[col].add(condensed, 2 * lanes);
      }
    }
  });
  return sums;
}
