import { ELEMENT_TRAITS, type Elements } from "../../linalg/element-type.ts";
import { allocateGrid, type Grid, sizeOf } from "../../linalg/grid.ts";
import { checkNumber } from "../../runtime/checks.ts";
import { checkInterrupt } from "../../runtime/host.ts";
import type { BorderOptions } from "../border.ts";
import { checkWindowSize } from "../checks.ts";
import { Kernel1D } from "../kernels/kernel-1d.ts";
import { rowWriter } from "../rows/row-io.ts";
import { withRowMemory } from "../rows/row-memory.ts";
import { filterInto, pairing, type RowFilter, streamOf } from "../rows/row-stream.ts";
import { smoothing } from "./linear.ts";

/** Options of `threshold`. */
export type ThresholdOptions = {
  /** Marks the pixels at or below the level, and not those above it. */
  invert?: boolean;
};

/** Options of `adaptiveThreshold`. */
export type AdaptiveThresholdOptions = ThresholdOptions &
  BorderOptions & {
    /** How far the level lies below the window's mean, in the channel's own values; 0 by default. */
    offset?: number;
  };

/** 255 where a pixel is above the level, and 0 elsewhere. NaN is marked neither way. */
export function thresholded(source: Grid, level: number, { invert = false }: ThresholdOptions): Grid {
  checkNumber("The level", level);
  // An integer pixel is above a level just if it is above its whole part, which single precision does not round up.
  const stored = ELEMENT_TRAITS[source.type].isInteger ? Math.floor(level) : level;
  const levels: RowFilter = (pixels) => {
    const { memory, width } = pixels;
    return { ...pixels, read: (_row, target) => void memory.valuesAt(target, width).fill(stored) };
  };
  const marking = pairing(
    (pixels) => pixels,
    levels,
    ({ kernels, valueBytes }, row, levelRow, bytes) => kernels.mark(valueBytes, row, levelRow, 0, invert, bytes),
  );
  return filterInto(source, allocateGrid("u8", source.rows, source.cols), marking);
}

/** As `thresholded`, with the mean of the window around each pixel, less an offset, as its level. */
export function adaptivelyThresholded(source: Grid, size: number, options: AdaptiveThresholdOptions): Grid {
  const { invert = false, offset = 0 } = options;
  checkWindowSize(size);
  checkNumber("The offset", offset);
  const { rows, cols } = source;
  const mask = allocateGrid("u8", rows, cols);
  if (sizeOf(source) === 0) return mask;
  // In a flat area each pixel equals its mean, so in single precision the rounding of the sum would decide.
  withRowMemory("f64", (memory) => {
    const pixels = streamOf(memory, source);
    const means = smoothing(Kernel1D.box(size), options)(pixels);
    const write = rowWriter(memory, mask);
    const [values, levels] = [memory.claimRow(cols), memory.claimRow(cols)];
    for (let row = 0; row < rows; row++) {
      checkInterrupt();
      pixels.read(row, values);
      means.read(row, levels);
      snapTies(memory.valuesAt(levels, cols), memory.valuesAt(values, cols), size * Number.EPSILON);
      memory.kernels.mark(memory.valueBytes, values, levels, offset, invert, memory.rowBytes(cols));
      write(row, 0, cols, values);
    }
  });
  return mask;
}

/** Makes each mean equal to its pixel where they differ by no more than this relative error. */
function snapTies(means: Elements, pixels: Elements, error: number): void {
  for (let x = 0; x < means.length; x++) {
    if (Math.abs(means[x] - pixels[x]) < error * Math.abs(pixels[x])) means[x] = pixels[x];
  }
}
