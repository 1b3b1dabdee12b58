// Inverse mapping: each pixel of the result looks up where it came from.

import { checkInteger } from "../../core/checks.ts";
import { storable } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, type Grid, indexAt, sizeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Size } from "../../core/rectangle.ts";
import { readRun, withRunBuffer, writeRuns } from "../../linalg/arrays/runs.ts";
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

export function warpInto(source: Grid, target: Grid, warp: Warp, options: RemapOptions): Grid {
  const { border = "zero", interpolation } = options;
  const sample = interpolation === "nearest" ? sampleNearest : sampleLinearly;
  checkHasPixels(sizeOf(source));
  withRunBuffer(sizeOf(target), (ys) =>
    writeRuns(target, (values, count, start) => {
      warp.locate(start, count, values, ys);
      sample(source, border, count, values, ys);
    }),
  );
  return target;
}

function checkHasPixels(count: number): void {
  if (count === 0) throw new ShapeError("Cannot warp a picture that has no pixels");
}

/** As in `sampleLinearly`, each x is replaced by the value there. */
function sampleNearest(source: Grid, border: Border, count: number, xs: Float64Array, ys: Float64Array): void {
  for (let i = 0; i < count; i++) {
    xs[i] = Number.isFinite(xs[i] + ys[i]) ? pixelAt(source, Math.round(xs[i]), Math.round(ys[i]), border) : 0;
  }
}

function sampleLinearly(source: Grid, border: Border, count: number, xs: Float64Array, ys: Float64Array): void {
  const { data, offset, rows, cols, rowStride, colStride } = source;
  const isZeroOutside = border === "zero";
  for (let i = 0; i < count; i++) {
    const x = xs[i];
    const y = ys[i];
    if (x >= 0 && x < cols - 1 && y >= 0 && y < rows - 1) {
      const left = x | 0;
      const top = y | 0;
      const at = offset + top * rowStride + left * colStride;
      const below = at + rowStride;
      const upper = data[at] + (x - left) * (data[at + colStride] - data[at]);
      const lower = data[below] + (x - left) * (data[below + colStride] - data[below]);
      xs[i] = upper + (y - top) * (lower - upper);
      if (!Number.isNaN(xs[i])) continue;
    }
    // The general sampler knows the borders, and keeps a NaN of weight zero from spreading.
    const isBlank = !Number.isFinite(x + y) || (isZeroOutside && (x <= -1 || x >= cols || y <= -1 || y >= rows));
    xs[i] = isBlank ? 0 : sampleBilinear(source, x, y, border);
  }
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
    return warpInto(weighted, allocateGrid("f64", warp.height, warp.width), warp, options);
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
