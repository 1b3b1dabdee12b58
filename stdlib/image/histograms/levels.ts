// What a channel's histogram says about its grey levels.
import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import type { Grid } from "../../core/grid.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { finiteRange } from "../pixels/convert.ts";
import { type Range, rangeOf } from "../pixels/range.ts";
import { Histogram1D } from "./histogram-1d.ts";
import { otsuBin } from "./otsu.ts";

/** Options of a channel's `histogram`. */
export type ChannelHistogramOptions = {
  /** The number of bins; 256 by default. */
  bins?: number;
  /**
   * Where the first bin starts and the last one ends. By default half a step beyond an integer type's black and white;
   * for floats 0 and 1, widened to hold every value.
   */
  range?: [number, number];
  /** The earlier spelling of `range[0]`. */
  min?: number;
  /** The earlier spelling of `range[1]`. */
  max?: number;
};

/** As many grey levels as are told apart. */
export const MOST_LEVELS = 2 ** 16;

export function histogramOf(grid: Grid, options: ChannelHistogramOptions): Histogram1D {
  const [lowest, highest] = options.range ?? defaultRange(grid);
  const { bins = 256, min = lowest, max = highest } = options;
  return new Histogram1D({ min, max, bins }).addInPlace(new Matrix(grid));
}

function defaultRange(grid: Grid): Range {
  const [black, white] = rangeOf(grid.type);
  if (ELEMENT_TRAITS[grid.type].isInteger) return [black - 0.5, white + 0.5];
  const [darkest, brightest] = finiteRange(grid) ?? [black, white];
  return [Math.min(black, darkest), Math.max(white, brightest)];
}

/** One bin for each whole value from the darkest to the brightest where that is few enough, and fine bins otherwise. */
function levelHistogram(grid: Grid, [darkest, brightest]: Range): Histogram1D {
  const levels = brightest - darkest + 1;
  const isExact = ELEMENT_TRAITS[grid.type].isInteger && levels <= MOST_LEVELS;
  const range = isExact
    ? { min: darkest - 0.5, max: brightest + 0.5, bins: levels }
    : { min: darkest, max: brightest, bins: MOST_LEVELS };
  return new Histogram1D(range).addInPlace(new Matrix(grid));
}

export function otsuLevelOf(grid: Grid): number {
  const range = finiteRange(grid);
  if (!range) throw new RangeError("Otsu's method needs at least one finite pixel");
  if (range[0] === range[1]) return range[0];
  const { mapper, bins } = levelHistogram(grid, range);
  const level = mapper.edge(0, otsuBin(bins) + 1);
  return ELEMENT_TRAITS[grid.type].isInteger ? Math.floor(level) : level;
}
