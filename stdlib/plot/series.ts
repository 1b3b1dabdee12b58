// From the arguments of `plot`, `scatter` and their methods to layers.

import { checkNumber } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { blockOf } from "../core/grid.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { isVectorLike } from "../linalg/operands.ts";
import type { PointList } from "../linalg/point-list.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { parseColor, type Rgb } from "./scene/color.ts";
import type { Coordinates, LineLayer } from "./scene/description.ts";
import { coordinatesOf, indices, paired, valuesOf, valuesOfGrid, valuesOfLine } from "./scene/values.ts";

const MOST_SERIES = 1000;

/** What every series takes. */
export interface SeriesOptions {
  /** Its name in the legend. */
  label?: string;
  /** A CSS colour, such as `"red"` or `"#2f81d6"`. By default each series takes the next of a set. */
  color?: string;
}

/** How strokes are drawn. */
export interface StrokeOptions extends SeriesOptions {
  /** In pixels, up to 100. 1.5 by default. */
  lineWidth?: number;
}

/** How lines are drawn. */
export interface LineStyleOptions extends StrokeOptions {
  /** False by default. */
  dashed?: boolean;
}

/** How one line, or several, are drawn. */
export interface LineOptions extends LineStyleOptions {
  /** A name in the legend for each of several series, in place of `label`. */
  labels?: string[];
}

export type Series = VectorLike | MatrixLike;

/** Tells `f(x, y, options)` from `f(y, options)`. */
export function splitArguments<First, Second extends object, Options extends object>(
  first: First,
  second: Second | Options | undefined,
  third: Options | undefined,
): [First, Second | undefined, Options] {
  const isData = second !== undefined && ("length" in second || "grid" in second);
  return [first, isData ? (second as Second) : undefined, ((isData ? third : second) ?? {}) as Options];
}

/** The series in `(y)` or `(x, y)`. */
export function namedSeries(
  first: Series,
  second: Series | undefined,
  { label, labels, xError, yError }: LineOptions & { xError?: unknown; yError?: unknown },
): (Coordinates & { label?: string })[] {
  const xs = second && valuesOfLine("x", first);
  const data = second ?? first;
  // A single x, or labels without an x, say that these are many series of one point.
  const isOneSeries = hasOneValueEach(data) && (xs ? xs.length !== 1 : !labels);
  const series = isOneSeries ? [valuesOfLine("y", data)] : seriesOf(data);
  if (labels && label !== undefined) throw new RangeError("Give either label or labels, not both");
  if (labels && labels.length !== series.length) {
    throw new ShapeError(`There are ${series.length} series, but ${labels.length} labels`);
  }
  if (series.length > 1 && (xError ?? yError) !== undefined) {
    throw new RangeError(`Error bars are for a single series, but there are ${series.length}`);
  }
  return series.map((ys, index) => ({
    ...paired(xs ?? indices(ys.length), ys),
    label: labels ? labels[index] : index === 0 ? label : undefined,
  }));
}

export function lineLayer({ xs, ys }: Coordinates, options: LineStyleOptions, fallback: Rgb): LineLayer {
  const { label, dashed = false } = options;
  return { kind: "line", xs, ys, label, color: colorOf(options, fallback), width: lineWidthOf(options), dashed };
}

/** The points of `scatter(x, y)` or of `scatter(points)`. */
export function scatterPoints(first: Series | PointList, second: Series | undefined): Coordinates {
  return second
    ? paired(valuesOfLine("x", first as Series), valuesOfLine("y", second))
    : coordinatesOf(first as PointList);
}

export function colorOf<Fallback>({ color }: SeriesOptions, fallback: Fallback): Rgb | Fallback {
  return color === undefined ? fallback : parseColor(color);
}

export function lineWidthOf({ lineWidth = 1.5 }: StrokeOptions): number {
  checkNumber("lineWidth", lineWidth, 0.1, 100);
  return lineWidth;
}

/** Whether each series would be a single point. */
function hasOneValueEach(data: Series): boolean {
  if (isVectorLike(data)) return false;
  return "grid" in data ? data.rows === 1 : data.every((series) => series.length === 1);
}

/** The columns of a matrix, as in a table of data; or each vector of an array. */
function seriesOf(data: Series): Float64Array[] {
  if (isVectorLike(data)) return [valuesOf(data)];
  const count = "grid" in data ? data.cols : data.length;
  if (count > MOST_SERIES) {
    const kind = "grid" in data ? "column of a matrix" : "element of an array of arrays";
    throw new RangeError(`Cannot plot ${count} series, only ${MOST_SERIES}: each ${kind} is one`);
  }
  if (!("grid" in data)) return data.map(valuesOf);
  return Array.from({ length: count }, (_, col) => valuesOfGrid(blockOf(data.grid, 0, col, data.rows, 1)));
}
