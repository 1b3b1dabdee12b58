import { copyInSteps } from "../../../common/copy-in-steps.ts";
import { signalSimd } from "../../compute/generated/signal.ts";
import { checkChoice } from "../../core/checks.ts";
import { allocateUncleared, type Grid } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { largestMagnitude } from "../arrays/reductions.ts";
import { readRun } from "../arrays/runs.ts";
import { backwards, checkNotEmpty } from "../arrays/samples.ts";
import { allocateTable, cyclicConvolution } from "../fourier/cyclic.ts";

/** Options of a vector's `convolve` and `correlate`. */
export interface ConvolveModeOptions {
  /**
   * `"full"`, the default, gives every place where the two overlap. `"same"` gives the middle of that, as long as this
   * vector. `"valid"` gives the places where one lies wholly inside the other.
   */
  mode?: "full" | "same" | "valid";
}

/** Plain sums are exact for whole numbers and keep small values beside large ones, so they serve while they are quick. */
const [MOST_DIRECT_TAPS, MOST_DIRECT_PRODUCTS] = [256, 2 ** 26];
const DIRECT_BLOCK = 2048;
const READ_BETWEEN_POLLS = 2 ** 18;
const PRODUCTS_BETWEEN_POLLS = 2 ** 22;
const SHORTEST_FOURIER_BLOCK = 2 ** 15;
/** Leaves room for the sums of a transform below the largest float. */
const LARGEST_FOR_FOURIER = 1e140;

export function correlated(line: Grid, other: Grid, options: ConvolveModeOptions): Grid {
  checkNotEmpty("correlate", line);
  checkNotEmpty("correlate with", other);
  return convolved(line, backwards(other), options);
}

export function convolved(line: Grid, other: Grid, { mode = "full" }: ConvolveModeOptions): Grid {
  checkChoice("mode", mode, ["full", "same", "valid"]);
  checkNotEmpty("convolve", line);
  checkNotEmpty("convolve with", other);
  const [signal, kernel] = line.cols >= other.cols ? [line, other] : [other, line];
  const [first, length] = {
    full: [0, signal.cols + kernel.cols - 1],
    same: [Math.floor((other.cols - 1) / 2), line.cols],
    valid: [kernel.cols - 1, signal.cols - kernel.cols + 1],
  }[mode];
  const result = allocateUncleared("f64", 1, length);
  const isLarge = kernel.cols > MOST_DIRECT_TAPS && kernel.cols * length > MOST_DIRECT_PRODUCTS;
  // A transform would spread a NaN over its whole block.
  const useFourier = isLarge && [signal, kernel].every((part) => largestMagnitude(part) < LARGEST_FOR_FOURIER);
  (useFourier ? byOverlapSave : bySums)(signal, kernel, first, result.data as Float64Array);
  return result;
}

/** Each fills `result` with the full convolution from index `first` on. */
function bySums(signal: Grid, kernel: Grid, first: number, result: Float64Array): void {
  const taps = kernel.cols;
  const block = Math.min(DIRECT_BLOCK, 8 * Math.ceil(PRODUCTS_BETWEEN_POLLS / 8 / taps));
  signalSimd.run(16 * (taps + block), (workspace) => {
    const [weights, source, sums] = [taps, block + taps - 1, block].map((length) =>
      workspace.claimArray(Float64Array, length),
    );
    readRun(backwards(kernel), 0, taps, weights);
    const hasGaps = !weights.every(Number.isFinite);
    for (let done = 0; done < result.length; done += block) {
      checkInterrupt();
      const count = Math.min(block, result.length - done);
      const start = first + done - (taps - 1);
      readPadded(signal, start, source.subarray(0, count + taps - 1));
      workspace.kernels.slidingSums(source.byteOffset, weights.byteOffset, taps, sums.byteOffset, count);
      // The padding is no sample, so it must not meet a weight that is NaN or infinite.
      for (let i = 0; hasGaps && i < count; i++) {
        const [from, to] = [Math.max(0, -start - i), Math.min(taps, signal.cols - start - i)];
        if (to - from === taps) continue;
        sums[i] = 0;
        for (let k = from; k < to; k++) sums[i] += weights[k] * source[i + k];
      }
      result.set(sums.subarray(0, count), done);
    }
  });
}

/** The kernel is real, so one complex convolution serves two blocks. */
function byOverlapSave(signal: Grid, kernel: Grid, first: number, result: Float64Array): void {
  const overlap = kernel.cols - 1;
  const least = Math.min(Math.max(SHORTEST_FOURIER_BLOCK, 4 * overlap), Math.ceil(result.length / 2) + overlap);
  const [response, table] = [allocateTable(least), allocateTable(least)];
  readPadded(kernel, 0, response.real.data);
  const convolve = cyclicConvolution(response);
  const blocks = [table.real.data, table.imag.data];
  const step = blocks[0].length - overlap;
  for (let done = 0; done < result.length; done += 2 * step) {
    for (const [i, block] of blocks.entries()) readPadded(signal, first + done + i * step - overlap, block);
    convolve(table);
    for (const [i, block] of blocks.entries()) {
      const target = result.subarray(done + i * step, done + (i + 1) * step);
      copyInSteps(target, block.subarray(overlap, overlap + target.length), 0, checkInterrupt);
    }
  }
}

/** Fills `values` from index `start` of the line, which has zeros before and after it. */
function readPadded(line: Grid, start: number, values: Float64Array): void {
  for (let at = 0; at < values.length; at += READ_BETWEEN_POLLS) {
    checkInterrupt();
    readPaddedPart(line, start + at, values.subarray(at, at + READ_BETWEEN_POLLS));
  }
}

function readPaddedPart(line: Grid, start: number, values: Float64Array): void {
  const before = Math.min(Math.max(0, -start), values.length);
  const count = Math.max(0, Math.min(values.length - before, line.cols - start - before));
  values.fill(0, 0, before).fill(0, before + count);
  readRun(line, start + before, count, values.subarray(before));
}
