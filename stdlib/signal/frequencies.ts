import { checkInteger, checkPositive } from "../core/checks.ts";
import { allocateLine } from "../linalg/arrays/build.ts";
import { writeRuns } from "../linalg/arrays/runs.ts";
import { type Vector, vectorOver } from "../linalg/vector.ts";

/**
 * The frequency of each element of an `fft` of `length` samples, as `numpy.fft.fftfreq` gives it: from 0 upwards, then
 * the negative ones. `rate` is the number of samples in a unit of time, 1 by default.
 * @example
 * fftFrequencies(8, { rate: 100 })
 */
export function fftFrequencies(length: number, options: { rate?: number } = {}): Vector {
  const { rate = 1 } = options;
  checkInteger("length", length, 1);
  checkPositive("rate", rate);
  const line = allocateLine(length);
  writeRuns(line, (run, count, start) => {
    for (let k = start; k < start + count; k++) run[k - start] = ((2 * k < length ? k : k - length) * rate) / length;
  });
  return vectorOver(line);
}
