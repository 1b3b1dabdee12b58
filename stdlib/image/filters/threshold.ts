import { checkNumber } from "../../core/checks.ts";
import { ELEMENT_TRAITS, type Elements } from "../../core/element-type.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { Kernel1D } from "../kernels/kernel-1d.ts";
import { checkWindowSize } from "../pixels/checks.ts";
import type { BorderOptions } from "../rows/border.ts";
import type { Precision } from "../rows/row-memory.ts";
import { filterInto, pairing, type RowFilter } from "../rows/row-stream.ts";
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

const unchanged: RowFilter = (pixels) => pixels;

/** 255 where a pixel is above the level, and 0 elsewhere. NaN is marked neither way. */
export function thresholded(source: Grid, level: number, { invert = false }: ThresholdOptions): Grid {
  checkNumber("The level", level);
  // An integer pixel is above a level just if it is above its whole part, which single precision does not round up.
  const stored = ELEMENT_TRAITS[source.type].isInteger ? Math.floor(level) : level;
  const levels: RowFilter = (pixels) => {
    const { memory, width } = pixels;
    return { ...pixels, read: (_row, target) => void memory.valuesAt(target, width).fill(stored) };
  };
  return marked(source, levels, 0, invert);
}

/** As `thresholded`, with the mean of the window around each pixel, less an offset, as its level. */
export function adaptivelyThresholded(source: Grid, size: number, options: AdaptiveThresholdOptions): Grid {
  const { invert = false, offset = 0 } = options;
  checkWindowSize(size);
  checkNumber("The offset", offset);
  // In a flat area each pixel equals its mean, so in single precision the rounding of the sum would decide.
  const means = pairing(smoothing(Kernel1D.box(size), options), unchanged, (memory, row, pixelRow) =>
    snapTies(memory.valuesAt(row, source.cols), memory.valuesAt(pixelRow, source.cols), size * Number.EPSILON),
  );
  return marked(source, means, offset, invert, "f64");
}

function marked(source: Grid, levels: RowFilter, offset: number, invert: boolean, precision?: Precision): Grid {
  const marking = pairing(unchanged, levels, ({ kernels, valueBytes }, row, levelRow, bytes) =>
    kernels.mark(valueBytes, row, levelRow, offset, invert, bytes),
  );
  return filterInto(source, allocateGrid("u8", source.rows, source.cols), marking, precision);
}

/** Makes each mean equal to its pixel where they differ by no more than this relative error. */
function snapTies(means: Elements, pixels: Elements, error: number): void {
  for (let x = 0; x < means.length; x++) {
    if (Math.abs(means[x] - pixels[x]) < error * Math.abs(pixels[x])) means[x] = pixels[x];
  }
}
