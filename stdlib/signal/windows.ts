import { checkChoice, checkInteger } from "../core/checks.ts";
import { allocateLine } from "../linalg/arrays/build.ts";
import { writeRuns } from "../linalg/arrays/runs.ts";
import { type Vector, vectorOver } from "../linalg/vector.ts";

/** A taper for a stretch of signal. `"flatTop"` measures amplitudes best, and `"rectangular"` is none. */
export type WindowName = "hann" | "hamming" | "blackman" | "blackmanHarris" | "flatTop" | "rectangular";

/** Each is a sum of cosines about its middle. These are the weights of the harmonics, from 0. */
const HARMONICS: Readonly<Record<WindowName, readonly number[]>> = {
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  blackmanHarris: [0.35875, 0.48829, 0.14128, 0.01168],
  flatTop: [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
  rectangular: [1],
};

/**
 * The weights of a window. It is symmetric, as `numpy.hanning` is. With `periodic` it is one period of a repeating
 * window, as `scipy.signal.get_window` gives for spectra.
 * @example
 * windowFunction("hann", 5)
 */
export function windowFunction(name: WindowName, length: number, options: { periodic?: boolean } = {}): Vector {
  checkChoice("The window", name, Object.keys(HARMONICS));
  checkInteger("length", length, 1);
  const line = allocateLine(length);
  if (length === 1) return vectorOver(line).fill(1);
  const weights = HARMONICS[name];
  const period = options.periodic ? length : length - 1;
  writeRuns(line, (run, count, start) => {
    for (let i = 0; i < count; i++) {
      const angle = (Math.PI * (2 * (start + i) - period)) / period;
      run[i] = weights[0];
      for (let k = 1; k < weights.length; k++) run[i] += weights[k] * Math.cos(k * angle);
    }
  });
  return vectorOver(line);
}
