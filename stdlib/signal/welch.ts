import { checkChoice, checkInteger, checkPositive } from "../core/checks.ts";
import { type Grid, packedGrid } from "../core/grid.ts";
import { allocate, checkInterrupt } from "../core/host.ts";
import { readRun } from "../linalg/arrays/runs.ts";
import { checkSamples, samplesOf } from "../linalg/arrays/samples.ts";
import { withZeroImag } from "../linalg/complex/pair.ts";
import { transformRows } from "../linalg/fourier/spectrum.ts";
import { lineOf } from "../linalg/operands.ts";
import { Vector, type VectorLike, vectorOver } from "../linalg/vector.ts";
import { type WindowName, windowFunction } from "./windows.ts";

/** Options of `welch`. The defaults are SciPy's. */
export interface WelchOptions {
  /** The number of samples in a unit of time; 1 by default. */
  rate?: number;
  /** The samples in a segment: 256 by default, or all of a shorter signal. The frequencies are rate / this apart. */
  segmentLength?: number;
  /** The samples that a segment shares with the next; half of it by default. */
  overlap?: number;
  /** `"hann"` by default. */
  window?: WindowName;
  /** `"density"`, the default, is power per unit of frequency. With `"spectrum"`, a sine's peak is its mean square. */
  scaling?: "density" | "spectrum";
}

const DEFAULT_SEGMENT_LENGTH = 256;
/** Segments are transformed together, about so many samples at a time. */
const BATCH_SAMPLES = 2 ** 15;

/**
 * The one-sided power spectrum by Welch's method: the mean over overlapping segments, each less its own mean and
 * tapered. One segment as long as the signal gives the periodogram.
 * @example
 * const { frequencies, power } = welch((Vector.range(2000) * (2 * Math.PI / 8)).sin(), { rate: 400 })
 * frequencies[power.argmax()]
 */
export function welch(signal: VectorLike, options: WelchOptions = {}): { frequencies: Vector; power: Vector } {
  const line = lineOf(signal);
  checkSamples("take the spectrum of", line);
  const { rate = 1, window = "hann", scaling = "density" } = options;
  const { segmentLength: length = Math.min(DEFAULT_SEGMENT_LENGTH, line.cols) } = options;
  const { overlap = Math.floor(length / 2) } = options;
  checkPositive("rate", rate);
  checkInteger("segmentLength", length, 1, line.cols);
  checkInteger("overlap", overlap, 0, length - 1);
  checkChoice("scaling", scaling, ["density", "spectrum"]);

  const taper = windowFunction(window, length, { periodic: true });
  const power = meanPower(line, samplesOf(taper.grid), length - overlap);
  const divisor = scaling === "density" ? rate * taper.dot(taper) : taper.sum() ** 2;
  // Each frequency also stands for its negative, but for 0 and half the rate.
  for (let k = 0; k < power.length; k++) power[k] *= (k === 0 || 2 * k === length ? 1 : 2) / divisor;
  return {
    frequencies: Vector.range(power.length).mul(rate / length),
    power: vectorOver(packedGrid("f64", power, 1, power.length)),
  };
}

/** The squared magnitudes up to half the rate, averaged over segments that start `step` apart. */
function meanPower(line: Grid, taper: Float64Array, step: number): Float64Array {
  const { length } = taper;
  const segments = Math.floor((line.cols - length) / step) + 1;
  const batch = Math.min(segments, Math.ceil(BATCH_SAMPLES / length));
  const [tapered, real, imag] = [0, 1, 2].map(() => allocate(Float64Array, batch * length));
  const power = allocate(Float64Array, Math.floor(length / 2) + 1);
  for (let first = 0; first < segments; first += batch) {
    const count = Math.min(batch, segments - first);
    for (let row = 0; row < count; row++) {
      const segment = tapered.subarray(row * length, (row + 1) * length);
      readRun(line, (first + row) * step, length, segment);
      centerAndTaper(segment, taper);
    }
    const rowsOf = (data: Float64Array): Grid => packedGrid("f64", data, count, length);
    transformRows(withZeroImag(rowsOf(tapered)), { real: rowsOf(real), imag: rowsOf(imag) });
    for (let start = 0; start < count * length; start += length) {
      for (let k = 0, at = start; k < power.length; k++, at++) power[k] += real[at] * real[at] + imag[at] * imag[at];
    }
  }
  for (let k = 0; k < power.length; k++) power[k] /= segments;
  return power;
}

function centerAndTaper(segment: Float64Array, taper: Float64Array): void {
  checkInterrupt();
  // Summed from the first sample, so that a large offset costs no digits.
  const origin = segment[0];
  let sum = 0;
  for (let i = 0; i < segment.length; i++) sum += segment[i] - origin;
  const mean = sum / segment.length;
  for (let i = 0; i < segment.length; i++) segment[i] = (segment[i] - origin - mean) * taper[i];
}
