import { type Grid, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { fractionOf } from "../scene/fraction.ts";
import type { Picture } from "../scene/picture.ts";
import { blankRaster, type Raster } from "./raster.ts";

/** Where the pixels of a picture lie under a fraction of the target's width or height. Pixel 0 spans 0 to 1. */
type Source = (fraction: number) => number;

/**
 * A picture, or a part of it, at another size. Each pixel is the mean over the area that it covers, so small pictures
 * keep sharp cells and large ones do not alias. Where there are only NaN, it is transparent.
 */
export function resample(
  picture: Picture,
  width: number,
  height: number,
  colAt: Source = (fraction) => fraction * picture.width,
  rowAt: Source = (fraction) => fraction * picture.height,
): Raster {
  const raster = blankRaster(width, height);
  const { planes, alpha, range, table } = picture;
  const cols = spans(colAt, width, picture.width);
  const rows = spans(rowAt, height, picture.height);
  const level = (mean: number): number => Math.max(0, Math.min(255, 255 * fractionOf(mean, range[0], range[1])));
  const { data } = raster;
  for (let row = 0, at = 0; row < height; row++) {
    for (let col = 0; col < width; col++, at += 4) {
      checkInterrupt();
      const first = level(meanOver(planes[0], rows[row], cols[col], alpha));
      if (Number.isNaN(first)) continue;
      const color = table?.[Math.round(first)];
      for (let k = 0; k < 3; k++) {
        data[at + k] =
          color?.[k] ?? (k > 0 && planes[k] ? level(meanOver(planes[k], rows[row], cols[col], alpha)) : first);
      }
      data[at + 3] = alpha ? 255 * fractionOf(meanOver(alpha.plane, rows[row], cols[col]), ...alpha.range) : 255;
    }
  }
  return raster;
}

/** The source pixels under one target pixel, and how much of each. */
interface Span {
  first: number;
  weights: number[];
}

function spans(sourceAt: Source, count: number, limit: number): Span[] {
  return Array.from({ length: count }, (_, index): Span => {
    const ends = [sourceAt(index / count), sourceAt((index + 1) / count)];
    const [from, to] = [Math.min(...ends), Math.max(...ends)];
    const first = Math.max(0, Math.min(limit - 1, Math.floor(from + 1e-6)));
    const end = Math.max(first + 1, Math.min(limit, Math.ceil(to - 1e-6)));
    const weights: number[] = [];
    for (let i = first; i < end; i++) weights.push(Math.max(1e-9, Math.min(to, i + 1) - Math.max(from, i)));
    return { first, weights };
  });
}

/** Weighted by alpha too, so that colour hidden under transparent pixels stays hidden. */
function meanOver(plane: Grid, rows: Span, cols: Span, alpha?: Picture["alpha"]): number {
  const { data, colStride } = plane;
  let sum = 0;
  let total = 0;
  for (let r = 0; r < rows.weights.length; r++) {
    const row = rows.first + r;
    const from = plane.offset + row * plane.rowStride + cols.first * colStride;
    for (let c = 0; c < cols.weights.length; c++) {
      const value = data[from + c * colStride];
      let weight = rows.weights[r] * cols.weights[c];
      if (alpha) weight *= alpha.plane.data[indexAt(alpha.plane, row, cols.first + c)] - alpha.range[0];
      if (Number.isNaN(value)) continue;
      sum += weight * value;
      total += weight;
    }
  }
  return sum / total;
}
