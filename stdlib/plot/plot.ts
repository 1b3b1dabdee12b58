import type { MatrixLike } from "../linalg/matrix.ts";
import type { PointList } from "../linalg/point-list.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { type BinOptions, barsLayer } from "./bins.ts";
import { Figure, type FigureOptions, withFrame } from "./figure.ts";
import { type Rgb, seriesColor } from "./scene/color.ts";
import type { Axis, Chart, Layer } from "./scene/description.ts";
import { checkInterval } from "./scene/values.ts";
import {
  dotsLayer,
  type LineOptions,
  lineLayers,
  type PointOptions,
  type Series,
  scatterPoints,
  splitArguments,
} from "./series.ts";

/** The axes of a plot. */
export interface AxesOptions extends FigureOptions {
  /** The name of the x axis. */
  xLabel?: string;
  /** The name of the y axis. */
  yLabel?: string;
  /** Makes the x axis logarithmic. Values of 0 or less are left out, and a note counts them. */
  xLog?: boolean;
  /** Makes the y axis logarithmic. */
  yLog?: boolean;
  /** The ends of the x axis, the lower first. By default it spans the data. */
  xRange?: [number, number];
  /** The ends of the y axis, the lower first. */
  yRange?: [number, number];
  /** Makes a unit as long on one axis as on the other, so that circles are round. */
  equalAspect?: boolean;
}

/** The options of `plot`. */
export interface PlotOptions extends LineOptions, AxesOptions {}

/** The options of `scatter`. */
export interface ScatterOptions extends PointOptions, AxesOptions {}

/** The options of `histogram`. */
export interface HistogramPlotOptions extends BinOptions, AxesOptions {}

/**
 * Series over two axes, from `plot`, `scatter`, `histogram` or `heatmap`.
 * @example
 * scatter([1, 2, 3], [1.1, 3.9, 9.2], { label: "measured" }).line([1, 2, 3], [1, 4, 9], { label: "model" })
 */
export class Plot extends Figure {
  /** @internal */
  declare readonly description: Chart;

  /** @internal */
  constructor(description: Chart) {
    super(description);
  }

  /**
   * The plot with one more line, or several. The data is as for `plot`.
   * @example
   * plot([1, 4, 9], { label: "squares" }).line([1, 8, 27], { label: "cubes", dashed: true })
   */
  line(y: VectorLike | MatrixLike, options?: LineOptions): Plot;
  line(x: VectorLike | MatrixLike, y: VectorLike | MatrixLike, options?: LineOptions): Plot;
  line(first: Series, second?: Series | LineOptions, third?: LineOptions): Plot {
    const [data, more, options] = splitArguments<Series, Series, LineOptions>(first, second, third);
    return this.adding(lineLayers(data, more, options, (index) => this.nextColor(index)));
  }

  /**
   * The plot with more points.
   * @example
   * plot([1, 4, 9]).scatter([0, 1, 2], [1.2, 3.7, 9.1], { color: "red" })
   */
  scatter(x: VectorLike | MatrixLike, y: VectorLike | MatrixLike, options?: PointOptions): Plot;
  scatter(points: PointList, options?: PointOptions): Plot;
  scatter(first: Series | PointList, second?: Series | PointOptions, third?: PointOptions): Plot {
    const [data, more, options] = splitArguments<typeof first, Series, PointOptions>(first, second, third);
    return this.adding([dotsLayer(scatterPoints(data, more), options, this.nextColor())]);
  }

  /**
   * The plot with the histogram of more values.
   * @example
   * histogram([1, 2, 2, 3], { label: "before" }).histogram([2, 3, 3, 4], { label: "after" })
   */
  histogram(values: VectorLike | MatrixLike, options: BinOptions = {}): Plot {
    return this.adding([barsLayer(values, options, this.nextColor())]);
  }

  /**
   * The plot with other options for its axes. Those that are not named stay.
   * @example
   * plot([1, 10, 100]).with({ title: "Growth", yLog: true })
   */
  with(options: AxesOptions): Plot {
    return this.withAxes(options);
  }

  /** @internal As `with`, for options that hold those of a series too. */
  withAxes(options: AxesOptions): Plot {
    const chart = withFrame(this.description, options);
    const x = changed("x", chart.x, { label: options.xLabel, log: options.xLog, range: options.xRange });
    const y = changed("y", chart.y, { label: options.yLabel, log: options.yLog, range: options.yRange });
    if ((x.log || y.log) && chart.layers.some((layer) => layer.kind === "picture")) {
      throw new RangeError("A heatmap cannot have a log axis");
    }
    return new Plot({ ...chart, x, y });
  }

  private adding(layers: Layer[]): Plot {
    return new Plot({ ...this.description, layers: [...this.description.layers, ...layers] });
  }

  private nextColor(index: number = 0): Rgb {
    return seriesColor(this.description.layers.length + index);
  }
}

/**
 * A line through the points (x, y). Without `x`, it counts from 0. For several series, `y` is an array of them, or a
 * matrix with one in each column. A matrix of one column or one row counts as a vector. NaN and infinite values are
 * gaps, and a value between two gaps is a dot. Unequal lengths are a `ShapeError`.
 * @example
 * plot([1, 2, 3], [[1, 4, 9], [1, 8, 27]], { labels: ["squares", "cubes"], xLabel: "n", yLog: true })
 */
export function plot(y: VectorLike | MatrixLike, options?: PlotOptions): Plot;
export function plot(x: VectorLike | MatrixLike, y: VectorLike | MatrixLike, options?: PlotOptions): Plot;
export function plot(first: Series, second?: Series | PlotOptions, third?: PlotOptions): Plot {
  const [data, more, options] = splitArguments<Series, Series, PlotOptions>(first, second, third);
  return plotOf(lineLayers(data, more, options, seriesColor), options);
}

/**
 * A dot at each point. Many thousands are shaded by their density.
 * @example
 * scatter([1, 2, 3], [2, 1, 4], { size: 10 })
 * scatter([vec(0, 0), [1, 2], { x: 2, y: 1 }], { equalAspect: true })
 */
export function scatter(x: VectorLike | MatrixLike, y: VectorLike | MatrixLike, options?: ScatterOptions): Plot;
export function scatter(points: PointList, options?: ScatterOptions): Plot;
export function scatter(first: Series | PointList, second?: Series | ScatterOptions, third?: ScatterOptions): Plot {
  const [data, more, options] = splitArguments<typeof first, Series, ScatterOptions>(first, second, third);
  return plotOf([dotsLayer(scatterPoints(data, more), options, seriesColor(0))], options);
}

/**
 * Bars that count the elements of a vector, matrix or channel. NaN and infinite values are not counted.
 * @example
 * histogram(Matrix.random(100, 100, { seed: 1 }), { bins: 20, xLabel: "value" })
 */
export function histogram(values: VectorLike | MatrixLike, options: HistogramPlotOptions = {}): Plot {
  return plotOf([barsLayer(values, options, seriesColor(0))], options);
}

export function plotOf(layers: Layer[], options: AxesOptions): Plot {
  const chart: Chart = { kind: "chart", x: {}, y: {}, showAxes: true, legend: true, equalAspect: false, layers };
  return new Plot(chart).withAxes(options);
}

function changed(name: string, axis: Axis, { label = axis.label, log = axis.log, range = axis.range }: Axis): Axis {
  checkInterval(`${name}Range`, range);
  if (log && range && range[0] <= 0)
    throw new RangeError(`${name}Range must be above 0 on a log axis, not from ${range[0]}`);
  return { label, log, range: range && [range[0], range[1]] };
}
