import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import type { PointLike } from "../linalg/point.ts";
import type { PointList } from "../linalg/point-list.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { type ArrowOptions, arrowsLayer, type FlowOptions, flowLayer } from "./arrows.ts";
import { type BinOptions, histogramLayer } from "./bins.ts";
import { type ContourOptions, contoursLayer } from "./contours.ts";
import { dotsLayer, type PointOptions } from "./dots.ts";
import type { FieldOptions } from "./field.ts";
import { Figure, type FigureOptions, withFrame } from "./figure.ts";
import { colorAgainst, GREY, type Rgb, seriesColor } from "./scene/color.ts";
import { colorScalesOf } from "./scene/color-scale.ts";
import type { Axis, Chart, Layer } from "./scene/description.ts";
import { checkInterval, coordinatesOf } from "./scene/values.ts";
import {
  type LineOptions,
  lineLayer,
  namedSeries,
  type Series,
  type SeriesOptions,
  scatterPoints,
  splitArguments,
} from "./series.ts";
import { bandLayer, type ErrorBarOptions, errorLayers } from "./spread.ts";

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
  /** Makes y run down, as in a picture. By default only the rows of a matrix do. */
  yDown?: boolean;
  /** Makes a unit as long on one axis as on the other, so that circles are round. */
  equalAspect?: boolean;
}

/** How lines are drawn in a plot. */
export interface PlotLineOptions extends LineOptions, ErrorBarOptions {}

/** How points are drawn in a plot. */
export interface PlotPointOptions extends PointOptions, ErrorBarOptions {}

/** How a flow is drawn in a plot. */
export interface PlotFlowOptions extends FlowOptions, FieldOptions {}

/** The options of `plot`. */
export interface PlotOptions extends PlotLineOptions, AxesOptions {}

/** The options of `scatter`. */
export interface ScatterOptions extends PlotPointOptions, AxesOptions {}

/** The options of `histogram`. */
export interface HistogramPlotOptions extends BinOptions, AxesOptions {}

/**
 * Series over two axes, from `plot`, `scatter`, `histogram`, `barPlot`, `heatmap`, `contourPlot` or `flowPlot`.
 * @example
 * scatter([1, 2, 3], [1.1, 3.9, 9.2], { label: "measured" }).line([1, 2, 3], [1, 4, 9], { label: "model" })
 */
export class Plot extends Figure {
  /** @internal */
  declare readonly description: Chart;

  /** @internal */
  constructor(description: Chart) {
    super(description);
    colorScalesOf(description.layers);
  }

  /**
   * The plot with one more line, or several. The data is as for `plot`.
   * @example
   * plot([1, 4, 9], { label: "squares" }).line([1, 8, 27], { label: "cubes", dashed: true })
   */
  line(y: VectorLike | MatrixLike, options?: PlotLineOptions): Plot;
  line(x: VectorLike | MatrixLike, y: VectorLike | MatrixLike, options?: PlotLineOptions): Plot;
  line(first: Series, second?: Series | PlotLineOptions, third?: PlotLineOptions): Plot {
    const [data, more, options] = splitArguments<Series, Series, PlotLineOptions>(first, second, third);
    return this.adding(lineLayers(data, more, options, (index) => this.nextColor(index)));
  }

  /**
   * The plot with more points.
   * @example
   * plot([1, 4, 9]).scatter([0, 1, 2], [1.2, 3.7, 9.1], { color: "red" })
   */
  scatter(x: VectorLike | MatrixLike, y: VectorLike | MatrixLike, options?: PlotPointOptions): Plot;
  scatter(points: PointList, options?: PlotPointOptions): Plot;
  scatter(first: Series | PointList, second?: Series | PlotPointOptions, third?: PlotPointOptions): Plot {
    const [data, more, options] = splitArguments<typeof first, Series, PlotPointOptions>(first, second, third);
    return this.adding(scatterLayers(data, more, options, this.nextColor()));
  }

  /**
   * The plot with the histogram of more values.
   * @example
   * histogram([1, 2, 2, 3], { label: "before" }).histogram([2, 3, 3, 4], { label: "after" })
   */
  histogram(values: VectorLike | MatrixLike, options: BinOptions = {}): Plot {
    return this.adding([histogramLayer(values, options, this.nextColor())]);
  }

  /**
   * The plot with the area between two lines shaded, under the other series. By default it has the colour of the last.
   * @example
   * plot([1, 2, 3], [1, 4, 9]).band([1, 2, 3], [0, 3, 7], [2, 5, 11], { label: "95%" })
   */
  band(
    x: VectorLike | MatrixLike,
    low: VectorLike | MatrixLike,
    high: VectorLike | MatrixLike,
    options: SeriesOptions = {},
  ): Plot {
    const last = this.series.at(-1);
    return this.adding([bandLayer(x, low, high, options, last && "color" in last ? last.color : this.nextColor())]);
  }

  /**
   * The plot with the lines along which a matrix has equal values. Over a heatmap they are of one colour, and a matrix
   * of its shape takes its `x` and `y`.
   * @example
   * const bowl = Matrix.zeros(30, 40).map((_, row, col) => Math.hypot(row - 15, col - 20))
   * heatmap(bowl).contours(bowl, { levels: [5, 10] })
   */
  contours(matrix: MatrixLike, options: ContourOptions = {}): Plot {
    return this.adding([contoursLayer(matrix, this.placed(matrix, options), this.colorOverHeatmap)]);
  }

  /**
   * The plot with arrows for a field of vectors, as from `flowPlot`. A field of the shape of a heatmap or of contours
   * under it takes their `x` and `y`.
   * @example
   * const ramp = Matrix.zeros(10, 10).map((_, row, col) => row + col)
   * heatmap(ramp).flow(Matrix.ones(10, 10), Matrix.ones(10, 10), { step: 2 })
   */
  flow(u: MatrixLike, v: MatrixLike, options: PlotFlowOptions = {}): Plot {
    return this.adding([flowLayer(u, v, this.placed(u, options), this.colorOverHeatmap ?? this.nextColor())]);
  }

  /**
   * The plot with an arrow from each point of `from` to its partner in `to`. `null`, as for a lost point, is skipped.
   * @example
   * scatter([[0, 0], [2, 1]]).arrows([[0, 0], [2, 1]], [[1, 1], [2, 3]])
   */
  arrows(
    from: PointList | readonly (PointLike | null)[],
    to: PointList | readonly (PointLike | null)[],
    options: ArrowOptions = {},
  ): Plot {
    const color = this.colorOverHeatmap ?? this.nextColor();
    return this.adding([arrowsLayer(coordinatesOf(from), coordinatesOf(to), options, color)]);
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
    if (chart.layers.some((layer) => layer.kind === "picture" && ((x.log && !layer.xs) || (y.log && !layer.ys)))) {
      throw new RangeError("A heatmap cannot have a log axis unless it is given the x or y of its cells");
    }
    if (x.log && x.names) throw new RangeError("Names cannot stand on a log axis");
    return new Plot({ ...chart, x, y, yDown: options.yDown ?? chart.yDown });
  }

  /** The layers that take a colour of their own. */
  private get series(): Layer[] {
    return this.description.layers.filter(({ kind }) => kind !== "errors" && kind !== "band");
  }

  private get colorOverHeatmap(): Rgb | undefined {
    const table = this.description.layers.find((layer) => layer.kind === "picture")?.picture.table;
    return table && colorAgainst(table);
  }

  /** The options, with the coordinates of an earlier field of the same shape for those that are missing. */
  private placed<Options extends FieldOptions>(matrix: MatrixLike, options: Options): Options {
    const { rows, cols } = gridOf(matrix);
    const field = this.description.layers
      .filter((layer) => layer.kind === "picture" || layer.kind === "contours")
      .find((layer) => (layer.xs?.length ?? cols) === cols && (layer.ys?.length ?? rows) === rows);
    return { ...options, x: options.x ?? field?.xs, y: options.y ?? field?.ys };
  }

  private adding(layers: Layer[]): Plot {
    return new Plot({ ...this.description, layers: [...this.description.layers, ...layers] });
  }

  private nextColor(index: number = 0): Rgb {
    return seriesColor(this.series.length + index);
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
  return plotOf(scatterLayers(data, more, options, seriesColor(0)), options);
}

/**
 * Bars that count the elements of a vector, matrix or channel. NaN and infinite values are not counted.
 * @example
 * histogram(Matrix.random(100, 100, { seed: 1 }), { bins: 20, xLabel: "value" })
 */
export function histogram(values: VectorLike | MatrixLike, options: HistogramPlotOptions = {}): Plot {
  return plotOf([histogramLayer(values, options, seriesColor(0))], options);
}

/** `usual` holds what differs for this kind of plot, unless the options say otherwise. */
export function plotOf(layers: Layer[], options: AxesOptions, usual: Partial<Chart> = {}): Plot {
  const axes = { x: {}, y: {}, yDown: false, showAxes: true };
  return new Plot({ kind: "chart", ...axes, legend: true, equalAspect: false, layers, ...usual }).withAxes(options);
}

/** `colorAt` gives the default colour of each new series. */
function lineLayers(
  first: Series,
  second: Series | undefined,
  options: PlotLineOptions,
  colorAt: (index: number) => Rgb,
): Layer[] {
  return namedSeries(first, second, options).flatMap((series, index) => {
    const line = lineLayer(series, { ...options, label: series.label }, colorAt(index));
    return [...errorLayers(line, options, line.color), line];
  });
}

function scatterLayers(
  first: Series | PointList,
  second: Series | undefined,
  options: PlotPointOptions,
  fallback: Rgb,
): Layer[] {
  const dots = dotsLayer(scatterPoints(first, second), options, fallback);
  return [...errorLayers(dots, options, dots.colors ? GREY : dots.color), dots];
}

function changed(name: string, axis: Axis, { label = axis.label, log = axis.log, range = axis.range }: Axis): Axis {
  checkInterval(`${name}Range`, range);
  if (log && range && range[0] <= 0)
    throw new RangeError(`${name}Range must be above 0 on a log axis, not from ${range[0]}`);
  return { ...axis, label, log, range: range && [range[0], range[1]] };
}
