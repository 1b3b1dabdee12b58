import { checkInteger } from "../core/checks.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { type AxesOptions, type Plot, plotOf } from "./plot.ts";
import { type Rgb, seriesColor } from "./scene/color.ts";
import type { Layer } from "./scene/description.ts";
import { indices, valuesOfLine } from "./scene/values.ts";
import { colorOf, namedSeries, type Series, type SeriesOptions, splitArguments } from "./series.ts";
import { type ErrorSize, errorLayers } from "./spread.ts";

const MOST_PLACES = 10_000;
/** The share of the distance between two places that the bars at one take. */
const FILL = 0.8;
/** Unlike the bar's own colour, this shows on the bar. */
const ERROR_COLOR: Rgb = [0, 0, 0];

/** The options of `barPlot`. */
export interface BarPlotOptions extends SeriesOptions, AxesOptions {
  /** A name in the legend for each of several series, in place of `label`. */
  labels?: string[];
  /** Error bars below and above the top of each bar, for a single series. */
  yError?: ErrorSize;
}

/**
 * A bar from 0 to each height, at a number or a name. Without `x`, it counts from 0. Several series, given as for
 * `plot`, stand side by side. NaN leaves a bar out.
 * @example
 * barPlot(["SVD", "QR", "LU"], [9.1, 2.4, 1.2], { yError: [0.8, 0.2, 0.1], yLabel: "ms" })
 * barPlot([2023, 2024], [[3, 5], [4, 2]], { labels: ["north", "south"] })
 */
export function barPlot(heights: VectorLike | MatrixLike, options?: BarPlotOptions): Plot;
export function barPlot(
  x: readonly string[] | VectorLike | MatrixLike,
  heights: VectorLike | MatrixLike,
  options?: BarPlotOptions,
): Plot;
export function barPlot(
  first: Series | readonly string[],
  second?: Series | BarPlotOptions,
  third?: BarPlotOptions,
): Plot {
  const [data, heights, options] = splitArguments<typeof first, Series, BarPlotOptions>(first, second, third);
  const names = Array.isArray(data) && typeof data[0] === "string" ? [...(data as string[])] : undefined;
  const x = names ? indices(names.length) : (data as Series);
  const series = namedSeries(x, heights, options);
  const places = series[0]?.xs ?? valuesOfLine("x", []);
  checkInteger("The number of bars in a series", places.length, 0, MOST_PLACES);
  if (options.color !== undefined && series.length > 1) {
    throw new RangeError("color is for a single series: several could not be told apart");
  }
  const width = (FILL * pitchOf(places, options.xLog)) / series.length;
  const layers = series.flatMap(({ xs, ys, label }, index): Layer[] => {
    const at = (part: number): Float64Array => {
      const shift = width * (index + part - series.length / 2);
      return xs.map((place) => (options.xLog ? place * Math.exp(shift) : place + shift));
    };
    const color = colorOf(options, seriesColor(index));
    const bars: Layer = { kind: "bars", label, color, lefts: at(0), rights: at(1), heights: ys };
    return [bars, ...errorLayers({ xs: at(0.5), ys }, options, ERROR_COLOR)];
  });
  return plotOf(layers, options, { x: { names, whole: places.every(Number.isInteger) } });
}

/** The least distance between two places, so that no bar hides another. */
function pitchOf(places: Float64Array, log: boolean | undefined): number {
  const sorted = (log ? places.map(Math.log) : places).filter(Number.isFinite).sort();
  let pitch = Infinity;
  for (let i = 1; i < sorted.length; i++) pitch = Math.min(pitch, sorted[i] - sorted[i - 1]);
  if (pitch === 0) throw new RangeError("x has a value twice, so that one bar would hide another");
  return pitch < Infinity ? pitch : 1;
}
