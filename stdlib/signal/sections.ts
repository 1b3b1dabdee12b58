// Runs a signal through a cascade of second-order sections.
import { ShapeError } from "../core/errors.ts";
import { type Grid, indexAt, packedGrid } from "../core/grid.ts";
import { checkInterrupt } from "../core/host.ts";
import { copyOf } from "../linalg/arrays/copy.ts";

/** (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²). */
export interface Section {
  readonly b0: number;
  readonly b1: number;
  readonly b2: number;
  readonly a1: number;
  readonly a2: number;
}

/** All sections pass over a block while it is in the cache. */
const BLOCK = 2048;

/** Whether both poles lie inside the unit circle. */
export function isStable({ a1, a2 }: Section): boolean {
  return a2 < 1 && Math.abs(a1) < 1 + a2;
}

/** From a state of rest. */
export function filtered(sections: readonly Section[], line: Grid): Grid {
  const result = copyOf(line, "f64");
  run(sections, steadyState(sections, 0), result.data as Float64Array, 1);
  return result;
}

/** Forwards, then backwards. As in SciPy's `sosfiltfilt`, each end is first continued by its point reflection. */
export function filteredBothWays(sections: readonly Section[], line: Grid): Grid {
  const missing = Math.min(...(["b2", "a2"] as const).map((name) => sections.filter((one) => one[name] === 0).length));
  const margin = 3 * (2 * sections.length - missing + 1);
  if (line.cols <= margin) {
    throw new ShapeError(`With zeroPhase, this filter needs more than ${margin} samples, not ${line.cols}`);
  }
  const at = (index: number): number => line.data[indexAt(line, 0, index)];
  const last = line.cols - 1;
  const before = Float64Array.from({ length: margin }, (_, i) => 2 * at(0) - at(margin - i));
  const after = Float64Array.from({ length: margin }, (_, i) => 2 * at(last) - at(last - 1 - i));
  const samples = copyOf(line, "f64").data as Float64Array;

  const forwards = steadyState(sections, before[0]);
  for (const part of [before, samples, after]) run(sections, forwards, part, 1);
  const backwards = steadyState(sections, after[margin - 1]);
  for (const part of [after, samples]) run(sections, backwards, part, -1);
  return packedGrid("f64", samples, 1, line.cols);
}

/** The two delays of each section after the input has been `level` for ever. */
function steadyState(sections: readonly Section[], level: number): Float64Array[] {
  let input = level;
  return sections.map(({ b0, b1, b2, a1, a2 }) => {
    const output = (input * (b0 + b1 + b2)) / (1 + a1 + a2);
    const delays = Float64Array.of(output - b0 * input, b2 * input - a2 * output);
    input = output;
    return delays;
  });
}

/** In place, in the direction `step`. */
function run(sections: readonly Section[], state: Float64Array[], samples: Float64Array, step: 1 | -1): void {
  for (let done = 0; done < samples.length; done += BLOCK) {
    const first = step > 0 ? done : samples.length - 1 - done;
    const count = Math.min(BLOCK, samples.length - done);
    for (let k = 0; k < sections.length; k++) runSection(sections[k], state[k], samples, first, count, step);
  }
}

/** The transposed direct form II. */
function runSection(
  { b0, b1, b2, a1, a2 }: Section,
  delays: Float64Array,
  samples: Float64Array,
  first: number,
  count: number,
  step: number,
): void {
  checkInterrupt();
  let near = delays[0];
  let far = delays[1];
  for (let i = 0, at = first; i < count; i++, at += step) {
    const input = samples[at];
    const output = b0 * input + near;
    near = b1 * input + far - a1 * output;
    far = b2 * input - a2 * output;
    samples[at] = output;
  }
  delays[0] = near;
  delays[1] = far;
}
