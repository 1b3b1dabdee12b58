import { type Grid, indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Rect, Size } from "../../core/rectangle.ts";
import { colorTable, type Rgb } from "../scene/color.ts";
import type { Picture } from "../scene/picture.ts";
import { fractionOf } from "../scene/values.ts";

/** Red, green, blue and straight alpha, row after row. */
export interface Raster extends Size {
  data: Uint8ClampedArray;
}

/** A transparent raster. */
export function blankRaster(width: number, height: number): Raster {
  return { width, height, data: allocate(Uint8ClampedArray, 4 * width * height) };
}

/** Lays a colour over pixel number `pixel`. */
export function blend({ data }: Raster, pixel: number, color: ArrayLike<number>, opacity: number): void {
  const at = 4 * pixel;
  const under = (data[at + 3] / 255) * (1 - opacity);
  const total = opacity + under;
  if (total === 0) return;
  for (let k = 0; k < 3; k++) data[at + k] = (color[k] * opacity + data[at + k] * under) / total;
  data[at + 3] = 255 * total;
}

/**
 * The part of a picture in `window`, at another size. Each pixel is the mean over the area that it covers, so small
 * pictures keep sharp cells and large ones do not alias. Where there are only NaN, it is transparent.
 */
export function resample(
  picture: Picture,
  width: number,
  height: number,
  window: Rect = { x: 0, y: 0, width: picture.width, height: picture.height },
): Raster {
  const raster = blankRaster(width, height);
  const { planes, alpha, range } = picture;
  const table: readonly Rgb[] | undefined = planes.length === 1 ? colorTable(picture.colormap ?? "gray") : undefined;
  const cols = spans(window.x, window.width, width, picture.width);
  const rows = spans(window.y, window.height, height, picture.height);
  const level = (mean: number): number => Math.max(0, Math.min(255, 255 * fractionOf(mean, range[0], range[1])));
  const { data } = raster;
  for (let row = 0, at = 0; row < height; row++) {
    for (let col = 0; col < width; col++, at += 4) {
      checkInterrupt();
      const first = level(meanOver(planes[0], rows[row], cols[col], alpha));
      if (Number.isNaN(first)) continue;
      const color = table?.[Math.round(first)];
      data[at] = color ? color[0] : first;
      data[at + 1] = color ? color[1] : level(meanOver(planes[1], rows[row], cols[col], alpha));
      data[at + 2] = color ? color[2] : level(meanOver(planes[2], rows[row], cols[col], alpha));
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

function spans(start: number, length: number, count: number, limit: number): Span[] {
  return Array.from({ length: count }, (_, index): Span => {
    const [from, to] = [start + (length * index) / count, start + (length * (index + 1)) / count];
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
