// Samples are stored as differences from the pixel to their left. `step` is the number of samples in a pixel.
import type { Elements } from "../../../core/element-type.ts";

/** Sums wrap at `bits` bits, up to 32. */
export function addUpDifferences(samples: Elements, step: number, bits: number): void {
  const mask = -1 >>> (32 - bits);
  for (let first = 0; first < step; first++) {
    for (let i = first, sum = 0; i < samples.length; i += step) {
      sum = (sum + samples[i]) & mask;
      samples[i] = sum;
    }
  }
}

export function addUpWideDifferences(samples: BigUint64Array, step: number): void {
  for (let i = step; i < samples.length; i++) samples[i] += samples[i - step];
}

export function takeDifferences(samples: Elements, step: number): void {
  for (let i = samples.length - 1; i >= step; i--) samples[i] -= samples[i - step];
}

/**
 * The predictor for floats stores the highest byte of every sample, then the next of every sample, and so on, all as
 * differences of bytes. Changes `stored`, and writes little-endian samples to `target`.
 */
export function undoFloatPredictor(stored: Uint8Array, step: number, sampleBytes: number, target: Uint8Array): void {
  addUpDifferences(stored, step, 8);
  for (let byte = sampleBytes - 1, from = 0; byte >= 0; byte--) {
    for (let to = byte; to < target.length; to += sampleBytes) target[to] = stored[from++];
  }
}
