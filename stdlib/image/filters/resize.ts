import { checkInteger } from "../../core/checks.ts";
import type { Size } from "../../core/rectangle.ts";
import { checkNotEmpty } from "../pixels/checks.ts";
import { borderIndex } from "../rows/border.ts";
import type { RowFilter } from "../rows/row-stream.ts";
import { resampling, type Sampling } from "./resample.ts";

/** Options of `resize`. */
export type ResizeOptions = {
  /** By default `"area"` along an axis that shrinks, which does not alias, and `"linear"` along one that grows. */
  interpolation?: "nearest" | "linear" | "cubic" | "area";
};

/** The outer edges of the source and of the result coincide, so pixel x of the result lies at (x + ½) · scale − ½. */
export function resizing(from: Size, to: Size, { interpolation }: ResizeOptions = {}): RowFilter {
  checkInteger("The width", to.width, 1);
  checkInteger("The height", to.height, 1);
  checkNotEmpty("resize", from);
  const along = (source: number, length: number): Sampling =>
    SAMPLINGS[interpolation ?? (length < source ? "area" : "linear")](source, length);
  return resampling(along(from.width, to.width), along(from.height, to.height));
}

const SAMPLINGS: Readonly<Record<string, (sourceLength: number, length: number) => Sampling>> = {
  nearest: (sourceLength, length) => ({
    length,
    taps: 1,
    forEachTap: (index, visit) => visit(Math.floor(((index + 0.5) * sourceLength) / length), 1),
  }),
  linear: (sourceLength, length) => interpolating(sourceLength, length, 1, (distance) => 1 - distance),
  cubic: (sourceLength, length) => interpolating(sourceLength, length, 2, keysCubic),
  area: averaging,
};

function interpolating(
  sourceLength: number,
  length: number,
  radius: number,
  weightAt: (distance: number) => number,
): Sampling {
  return {
    length,
    taps: 2 * radius,
    forEachTap(index, visit): void {
      const position = ((index + 0.5) * sourceLength) / length - 0.5;
      for (let source = Math.floor(position) - radius + 1; source <= position + radius; source++) {
        visit(borderIndex(source, sourceLength, "replicate"), weightAt(Math.abs(source - position)));
      }
    },
  };
}

/** Keys's cubic convolution, with OpenCV's a = −¾. */
function keysCubic(distance: number): number {
  const a = -0.75;
  if (distance <= 1) return ((a + 2) * distance - (a + 3)) * distance * distance + 1;
  return a * (((distance - 5) * distance + 8) * distance - 4);
}

/** Each source pixel counts by how much of it the result's pixel covers. Positions are in 1/`length` of a pixel. */
function averaging(sourceLength: number, length: number): Sampling {
  return {
    length,
    taps: sourceLength % length === 0 ? sourceLength / length : Math.ceil(sourceLength / length) + 1,
    forEachTap(index, visit): void {
      const [start, end] = [index * sourceLength, (index + 1) * sourceLength];
      for (let source = Math.floor(start / length); source * length < end; source++) {
        visit(source, (Math.min(end, (source + 1) * length) - Math.max(start, source * length)) / sourceLength);
      }
    },
  };
}
