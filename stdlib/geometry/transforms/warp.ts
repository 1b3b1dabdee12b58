// Inverse mapping: each pixel of the result looks up where it came from.

import { checkInteger } from "../../core/checks.ts";
import { storable } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, type Grid, indexAt, sizeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { Image } from "../../image/image.ts";
import { type AlphaOptions, weighsByAlpha } from "../../image/pixels/alpha.ts";
import { rangeOf } from "../../image/pixels/range.ts";
import { allocatePlanes } from "../../image/pixels/raster.ts";
import { pixelAt, sampleBilinear } from "../../image/pixels/sample.ts";
import type { Border } from "../../image/rows/border.ts";
import { withRunBuffer, writeRuns } from "../../linalg/arrays/runs.ts";
import type { Matrix3 } from "../fitting/matrix3.ts";

/** The options of `Transform2D.warp`. */
export interface WarpOptions extends AlphaOptions {
  /** The width of the result; that of the source by default. */
  width?: number;
  /** The height of the result; that of the source by default. */
  height?: number;
  /** `"linear"` by default. `"nearest"` makes up no values, which suits masks and labels. */
  interpolation?: "linear" | "nearest";
  /** What lies beyond the source's edge; `"zero"` by default. */
  border?: Border;
}

export function warpGrid(source: Grid, inverse: Matrix3, options: WarpOptions): Grid {
  const { width, height } = sizeOfResult(source, options);
  const target = allocateGrid(source.type, height, width);
  warpInto(source, target, inverse, options);
  return target;
}

export function warpImage(image: Image, inverse: Matrix3, options: WarpOptions): Image {
  const { type, model, layout, planes } = image;
  const targets = allocatePlanes({ ...sizeOfResult(planes[0], options), type, model, layout });
  if (weighsByAlpha(model, options) && options.interpolation !== "nearest")
    warpWithAlpha(planes, targets, inverse, options);
  else for (const [index, plane] of planes.entries()) warpInto(plane, targets[index], inverse, options);
  return new Image(targets, model);
}

function sizeOfResult(source: Grid, options: WarpOptions): { width: number; height: number } {
  const { width = source.cols, height = source.rows } = options;
  if (source.rows * source.cols === 0) throw new ShapeError("Cannot warp a picture that has no pixels");
  checkInteger("width", width, 1);
  checkInteger("height", height, 1);
  return { width, height };
}

function warpInto(source: Grid, target: Grid, inverse: Matrix3, options: WarpOptions): void {
  const { border = "zero", interpolation } = options;
  const sample = interpolation === "nearest" ? sampleNearest : sampleLinearly;
  withRunBuffer(sizeOf(target), (ys) =>
    writeRuns(target, (values, count, start) => {
      locate(inverse, target.cols, start, count, values, ys);
      sample(source, border, count, values, ys);
    }),
  );
}

/** Where a run of the result's pixels comes from. */
function locate(m: Matrix3, width: number, start: number, count: number, xs: Float64Array, ys: Float64Array): void {
  const [a, b, c, d, e, f, g, h, k] = m;
  for (let i = 0, row = Math.floor(start / width); i < count; row++) {
    for (let col = (start + i) % width; col < width && i < count; col++, i++) {
      const weight = g * col + h * row + k;
      xs[i] = (a * col + b * row + c) / weight;
      ys[i] = (d * col + e * row + f) / weight;
    }
  }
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
function warpWithAlpha(planes: readonly Grid[], targets: Grid[], inverse: Matrix3, options: WarpOptions): void {
  const alpha = planes[planes.length - 1];
  const [transparent] = rangeOf(alpha.type);
  const weighted = allocateGrid("f64", alpha.rows, alpha.cols);
  const warpWeighted = (plane?: Grid): Grid => {
    forEachPixel(alpha, (row, col) => {
      const opacity = alpha.data[indexAt(alpha, row, col)] - transparent;
      weighted.data[indexAt(weighted, row, col)] =
        plane && opacity ? opacity * plane.data[indexAt(plane, row, col)] : opacity;
    });
    return warpGrid(weighted, inverse, options);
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
