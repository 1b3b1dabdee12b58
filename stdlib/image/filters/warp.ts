// Inverse mapping: each pixel of the result looks up where it came from.

import { checkInteger } from "../../core/checks.ts";
import { storable } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, type Grid, indexAt, sizeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Size } from "../../core/rectangle.ts";
import { forEachRun, readRun, withRunBuffer, writeRun } from "../../linalg/arrays/runs.ts";
import type { AlphaOptions } from "../pixels/alpha.ts";
import { rangeOf } from "../pixels/range.ts";
import { pixelAt, sampleBilinear } from "../pixels/sample.ts";
import type { Border } from "../rows/border.ts";

/** How a picture is read between and beyond its pixels. */
export interface RemapOptions extends AlphaOptions {
  /** `"linear"` by default. `"nearest"` makes up no values, which suits masks and labels. */
  interpolation?: "linear" | "nearest";
  /** What lies beyond the source's edge; `"zero"` by default. */
  border?: Border;
}

/** The options of `Transform2D.warp`. */
export interface WarpOptions extends RemapOptions {
  /** The width of the result; that of the source by default. */
  width?: number;
  /** The height of the result; that of the source by default. */
  height?: number;
}

/** The size of a result, and where its pixels come from. */
export interface Warp extends Size {
  /** Fills in the sources of `count` pixels, from the one whose place in row order is `start`. */
  locate(start: number, count: number, xs: Float64Array, ys: Float64Array): void;
}

interface Places {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  readonly count: number;
}

export function warpByMaps(x: Grid, y: Grid): Warp {
  if (x.rows !== y.rows || x.cols !== y.cols) {
    throw new ShapeError(`x is ${x.rows}×${x.cols}, but y is ${y.rows}×${y.cols}: both have the shape of the result`);
  }
  const locate: Warp["locate"] = (start, count, xs, ys) => {
    readRun(x, start, count, xs);
    readRun(y, start, count, ys);
  };
  return { width: x.cols, height: x.rows, locate };
}

/** `m` is the 3×3 matrix, row by row, that takes the result to the source. */
export function warpByMatrix(m: readonly number[], source: Size, options: WarpOptions): Warp {
  const { width = source.width, height = source.height } = options;
  checkHasPixels(source.width * source.height);
  checkInteger("width", width, 1);
  checkInteger("height", height, 1);
  const locate: Warp["locate"] = (start, count, xs, ys) => {
    const [a, b, c, d, e, f, g, h, k] = m;
    for (let i = 0, row = Math.floor(start / width); i < count; row++) {
      for (let col = (start + i) % width; col < width && i < count; col++, i++) {
        const weight = g * col + h * row + k;
        xs[i] = (a * col + b * row + c) / weight;
        ys[i] = (d * col + e * row + f) / weight;
      }
    }
  };
  return { width, height, locate };
}

/** Fills each of the targets from its source. They share the work of locating the pixels. */
export function warpInto(sources: readonly Grid[], targets: readonly Grid[], warp: Warp, options: RemapOptions): void {
  const { border = "zero", interpolation } = options;
  const sample = interpolation === "nearest" ? sampleNearest : sampleLinearly;
  const size = warp.width * warp.height;
  checkHasPixels(sizeOf(sources[0]));
  withRunBuffer(size, (xs) =>
    withRunBuffer(size, (ys) =>
      forEachRun(size, (values, count, start) => {
        warp.locate(start, count, xs, ys);
        for (const [index, source] of sources.entries()) {
          sample(source, border, { xs, ys, count }, values);
          writeRun(targets[index], start, count, values);
        }
      }),
    ),
  );
}

function checkHasPixels(count: number): void {
  if (count === 0) throw new ShapeError("Cannot warp a picture that has no pixels");
}

function sampleNearest(source: Grid, border: Border, { xs, ys, count }: Places, values: Float64Array): void {
  for (let i = 0; i < count; i++) {
    values[i] = Number.isFinite(xs[i] + ys[i]) ? pixelAt(source, Math.round(xs[i]), Math.round(ys[i]), border) : 0;
  }
}

function sampleLinearly(source: Grid, border: Border, places: Places, values: Float64Array): void {
  const { xs, ys, count } = places;
  const { rows, cols } = source;
  const isZeroOutside = border === "zero";
  // The general sampler knows the borders, and keeps a NaN of weight zero from spreading.
  for (let i = sampleInside(source, places, 0, values); i < count; i = sampleInside(source, places, i + 1, values)) {
    const x = xs[i];
    const y = ys[i];
    const isBlank = !Number.isFinite(x + y) || (isZeroOutside && (x <= -1 || x >= cols || y <= -1 || y >= rows));
    values[i] = isBlank ? 0 : sampleBilinear(source, x, y, border);
  }
}

/** Goes from `first` to the next place that is at an edge or gives NaN, and gives its index. A loop without calls is quick. */
function sampleInside(source: Grid, { xs, ys, count }: Places, first: number, values: Float64Array): number {
  const { data, offset, rowStride, colStride } = source;
  const right = source.cols - 1;
  const bottom = source.rows - 1;
  for (let i = first; i < count; i++) {
    const x = xs[i];
    const y = ys[i];
    if (!(x >= 0 && x < right && y >= 0 && y < bottom)) return i;
    const left = x | 0;
    const top = y | 0;
    const at = offset + top * rowStride + left * colStride;
    const below = at + rowStride;
    const upperLeft = data[at];
    const lowerLeft = data[below];
    const upper = upperLeft + (x - left) * (data[at + colStride] - upperLeft);
    const lower = lowerLeft + (x - left) * (data[below + colStride] - lowerLeft);
    const value = upper + (y - top) * (lower - upper);
    if (Number.isNaN(value)) return i;
    values[i] = value;
  }
  return count;
}

/** Colours are weighted by their alpha, or those of transparent pixels would bleed into their neighbours. */
export function warpWithAlpha(planes: readonly Grid[], targets: Grid[], warp: Warp, options: RemapOptions): void {
  const alpha = planes[planes.length - 1];
  const [transparent] = rangeOf(alpha.type);
  const weighted = allocateGrid("f64", alpha.rows, alpha.cols);
  const warpWeighted = (plane?: Grid): Grid => {
    forEachPixel(alpha, (row, col) => {
      const opacity = alpha.data[indexAt(alpha, row, col)] - transparent;
      weighted.data[indexAt(weighted, row, col)] =
        plane && opacity ? opacity * plane.data[indexAt(plane, row, col)] : opacity;
    });
    const warped = allocateGrid("f64", warp.height, warp.width);
    warpInto([weighted], [warped], warp, options);
    return warped;
  };
  const opacities = warpWeighted();
  for (const [index, target] of targets.entries()) {
    const sums = index === planes.length - 1 ? undefined : warpWeighted(planes[index]);
    forEachPixel(target, (row, col) => {
      const at = indexAt(opacities, row, col);
      const opacity = opacities.data[at];
      const value = sums ? sums.data[at] / (opacity || 1) : opacity + transparent;
      target.data[indexAt(target, row, col)] = storable(value, target.type);
    });
  }
}

function forEachPixel(grid: Grid, visit: (row: number, col: number) => void): void {
  for (let row = 0; row < grid.rows; row++) {
    checkInterrupt();
    for (let col = 0; col < grid.cols; col++) visit(row, col);
  }
}
