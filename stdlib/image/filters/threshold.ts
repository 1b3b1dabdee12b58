import { allocateGrid, type Grid } from "../../linalg/grid.ts";
import { checkNumber } from "../../runtime/checks.ts";
import type { BorderOptions } from "../border.ts";
import { checkWindowSize } from "../checks.ts";
import { Kernel1D } from "../kernels/kernel-1d.ts";
import { visitPixels } from "../rows/pixel-runs.ts";
import { filterInto, pairing } from "../rows/row-stream.ts";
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
  // A level written like a pixel, say 0.1, must compare equal to that pixel as it is stored.
  const stored = source.type === "f32" ? Math.fround(level) : level;
  const mask = allocateGrid("u8", source.rows, source.cols);
  visitPixels([source], [mask], "stored", ([values], [marks], count) => {
    for (let i = 0; i < count; i++) marks[i] = mark(values[i], stored, invert);
  });
  return mask;
}

/** As `thresholded`, with the mean of the window around each pixel, less an offset, as its level. */
export function adaptivelyThresholded(source: Grid, size: number, options: AdaptiveThresholdOptions): Grid {
  const { invert = false, offset = 0 } = options;
  checkWindowSize(size);
  checkNumber("The offset", offset);
  const marking = pairing(
    (pixels) => pixels,
    smoothing(Kernel1D.box(size), options),
    (values, means) => {
      for (let x = 0; x < values.length; x++) values[x] = mark(values[x], means[x] - offset, invert);
    },
  );
  return filterInto(source, allocateGrid("u8", source.rows, source.cols), marking);
}

function mark(value: number, level: number, invert: boolean): number {
  return 255 * Number(invert ? value <= level : value > level);
}
