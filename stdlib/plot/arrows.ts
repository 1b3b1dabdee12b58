import { checkInteger, checkPositive } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { indexAt } from "../core/grid.ts";
import { allocate, pollAt } from "../core/host.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf, matchingGrid } from "../linalg/operands.ts";
import { type FieldOptions, placesIn } from "./field.ts";
import type { Rgb } from "./scene/color.ts";
import type { ArrowsLayer, Coordinates } from "./scene/description.ts";
import { brief } from "./scene/values.ts";
import { colorOf, lineWidthOf, type StrokeOptions } from "./series.ts";

const ARROWS_ALONG_A_SIDE = 25;

/** How arrows are drawn. */
export interface ArrowOptions extends StrokeOptions {
  /**
   * Makes every arrow so many times as long, which a note under the figure says. 1 by default; for a flow, what makes
   * the longest arrow reach its neighbour.
   */
  scale?: number;
}

/** Which arrows of a flow are drawn, and how. */
export interface FlowOptions extends ArrowOptions {
  /** Draws one element of so many along each side. By default about 25 arrows lie along the longer one. */
  step?: number;
}

export function arrowsLayer(from: Coordinates, to: Coordinates, options: ArrowOptions, fallback: Rgb): ArrowsLayer {
  if (from.xs.length !== to.xs.length) {
    throw new ShapeError(`from has ${from.xs.length} points, but to has ${to.xs.length}: they must pair up`);
  }
  for (let i = 0; i < to.xs.length; i++) {
    pollAt(i);
    to.xs[i] -= from.xs[i];
    to.ys[i] -= from.ys[i];
  }
  return layerOf(from, to, options, fallback);
}

/** Arrows with the parts `u` along x and `v` along y. */
export function flowLayer(
  u: MatrixLike,
  v: MatrixLike,
  options: FlowOptions & FieldOptions,
  fallback: Rgb,
): ArrowsLayer {
  const us = gridOf(u);
  const vs = matchingGrid("draw a flow of", us, v);
  const { xs, ys } = placesIn(us, options);
  const { step = Math.ceil(Math.max(us.rows, us.cols) / ARROWS_ALONG_A_SIDE) } = options;
  checkInteger("step", step, 1);
  const [cols, rows] = [us.cols, us.rows].map((count) => Math.ceil(count / step));
  const [firstCol, firstRow] = [us.cols, us.rows].map((count) => ((count - 1) % step) >> 1);
  const [pitchX, pitchY] = [xs, ys].map((all) => (step * Math.abs(all[all.length - 1] - all[0])) / (all.length - 1));
  const [from, parts] = [0, 1].map(() => ({
    xs: allocate(Float64Array, rows * cols),
    ys: allocate(Float64Array, rows * cols),
  }));
  let longest = 0;
  for (let i = 0; i < rows * cols; i++) {
    pollAt(i);
    const [row, col] = [firstRow + step * Math.floor(i / cols), firstCol + step * (i % cols)];
    [from.xs[i], from.ys[i]] = [xs[col], ys[row]];
    [parts.xs[i], parts.ys[i]] = [us.data[indexAt(us, row, col)], vs.data[indexAt(vs, row, col)]];
    const length = Math.hypot(parts.xs[i] / (pitchX || pitchY || 1), parts.ys[i] / (pitchY || pitchX || 1));
    if (length > longest && length < Infinity) longest = length;
  }
  const { scale = Number.isFinite(1 / longest) ? Number((1 / longest).toPrecision(2)) : 1 } = options;
  return layerOf(from, parts, { ...options, scale }, fallback);
}

/** `parts` holds each arrow's extent along x and y, and becomes its tip. */
function layerOf(from: Coordinates, parts: Coordinates, options: ArrowOptions, fallback: Rgb): ArrowsLayer {
  const { scale = 1, label } = options;
  checkPositive("scale", scale);
  for (let i = 0; i < parts.xs.length; i++) {
    pollAt(i);
    parts.xs[i] = from.xs[i] + scale * parts.xs[i];
    parts.ys[i] = from.ys[i] + scale * parts.ys[i];
  }
  const note = scale === 1 ? undefined : `${label ?? "arrows"} at ${brief(scale)} × the true length`;
  return {
    kind: "arrows",
    from,
    to: parts,
    label,
    note,
    width: lineWidthOf(options),
    color: colorOf(options, fallback),
  };
}
