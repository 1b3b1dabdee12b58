// The look of points: one colour and size for all, or one for each.

import { checkNumber } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { type Grid, shapeText } from "../core/grid.ts";
import { allocate, checkInterrupt, pollAt } from "../core/host.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf, isVectorLike } from "../linalg/operands.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { parseColor, type Rgb } from "./scene/color.ts";
import { type ColorScaleOptions, colorAt, colorScaleOf, refuseColorScale } from "./scene/color-scale.ts";
import type { Coordinates, Dots, DotsLayer } from "./scene/description.ts";
import { fractionOf } from "./scene/fraction.ts";
import { checkInterval, extentOf, valuesForEach, valuesOfGrid } from "./scene/values.ts";

const LARGEST_DOT = 100;
const NEEDS_NUMBERS = "it needs a number for each point as the color";

/** How points are drawn. */
export interface PointOptions extends ColorScaleOptions {
  /** Their name in the legend. */
  label?: string;
  /**
   * A CSS colour for all points, or something for each: a CSS colour; a number, which a colour bar explains; or a row
   * of red, green and blue from 0 to 1 (to 255 for `u8`, or within `range`). A point with NaN is left out.
   */
  color?: string | readonly string[] | VectorLike | MatrixLike;
  /** The diameter in pixels, up to 100, for all points or for each. By default 6, and less for many points. */
  size?: number | VectorLike | MatrixLike;
}

export function dotsLayer(points: Coordinates, options: PointOptions, fallback: Rgb): DotsLayer {
  return { kind: "dots", ...points, ...dotsOf(points.xs, options, fallback) };
}

/** A point whose colour or size is NaN becomes a gap in `xs`. */
export function dotsOf(xs: Float64Array, options: PointOptions, fallback: Rgb): Dots {
  return { label: options.label, color: fallback, ...colorsOf(xs, options), diameter: diameterOf(xs, options) };
}

function colorsOf(xs: Float64Array, options: PointOptions): Partial<Dots> {
  const { color } = options;
  if (color === undefined || typeof color === "string") {
    refuseColorScale(options, NEEDS_NUMBERS);
    return color === undefined ? {} : { color: parseColor(color) };
  }
  if (isNames(color)) {
    refuseColorScale(options, NEEDS_NUMBERS);
    return { colors: namedColors(color, xs.length) };
  }
  const grid = isVectorLike(color) ? undefined : gridOf(color);
  if (grid?.cols === 3 && (grid.rows !== 1 || xs.length === 1)) return { colors: mixedColors(grid, xs, options) };
  const values = valuesForEach("color", color, xs.length);
  const scale = colorScaleOf(extentOf([values]), options);
  const colors = allocate(Uint8Array, 3 * xs.length);
  for (let i = 0; i < xs.length; i++) {
    pollAt(i);
    if (Number.isNaN(values[i])) xs[i] = Number.NaN;
    else colors.set(colorAt(scale, values[i]), 3 * i);
  }
  return { colors, scale, color: scale.table[scale.table.length >> 1] };
}

function isNames(color: readonly string[] | VectorLike | MatrixLike): color is readonly string[] {
  return Array.isArray(color) && typeof color[0] === "string";
}

function namedColors(names: readonly string[], count: number): Uint8Array {
  if (names.length !== count) throw new ShapeError(`color has ${names.length} values, but there are ${count} points`);
  const colors = allocate(Uint8Array, 3 * count);
  names.forEach((name, index) => {
    checkInterrupt();
    colors.set(parseColor(name), 3 * index);
  });
  return colors;
}

function mixedColors(grid: Grid, xs: Float64Array, { range, colormap, colorLabel }: PointOptions): Uint8Array {
  refuseColorScale({ colormap, colorLabel }, NEEDS_NUMBERS);
  checkInterval("range", range);
  if (grid.rows !== xs.length) throw new ShapeError(`color is ${shapeText(grid)}, but there are ${xs.length} points`);
  const values = valuesOfGrid(grid);
  const [black, white] = range ?? [0, grid.type === "u8" ? 255 : 1];
  const colors = allocate(Uint8Array, values.length);
  for (let i = 0; i < values.length; i++) {
    pollAt(i);
    const level = Math.round(255 * fractionOf(values[i], black, white));
    if (!range && (level < 0 || level > 255)) {
      throw new RangeError(`Red, green and blue run from 0 to 1, not to ${values[i]}: give a range, such as [0, 255]`);
    }
    if (Number.isNaN(level)) xs[Math.floor(i / 3)] = Number.NaN;
    colors[i] = Math.max(0, Math.min(255, level));
  }
  return colors;
}

function diameterOf(xs: Float64Array, { size }: PointOptions): Dots["diameter"] {
  if (typeof size === "number") checkNumber("size", size, 0.1, LARGEST_DOT);
  if (typeof size !== "object") return size;
  const sizes = valuesForEach("size", size, xs.length);
  for (let i = 0; i < sizes.length; i++) {
    pollAt(i);
    if (sizes[i] < 0 || sizes[i] > LARGEST_DOT) checkNumber(`size[${i}], a diameter,`, sizes[i], 0, LARGEST_DOT);
    if (Number.isNaN(sizes[i])) xs[i] = Number.NaN;
  }
  return sizes;
}
