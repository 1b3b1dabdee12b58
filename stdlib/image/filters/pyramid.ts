import { checkInteger } from "../../core/checks.ts";
import type { Size } from "../../core/rectangle.ts";
import { checkNotEmpty } from "../pixels/checks.ts";
import { borderIndex } from "../rows/border.ts";
import type { RowFilter } from "../rows/row-stream.ts";
import { resampling, type Sampling } from "./resample.ts";

/** The binomial kernel of Burt and Adelson's pyramids, for the offsets -2 to 2. */
const BINOMIAL: readonly number[] = [1 / 16, 4 / 16, 6 / 16, 4 / 16, 1 / 16];

export function halfOf({ width, height }: Size): Size {
  return { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
}

export function halving(from: Size): RowFilter {
  const along = (sourceLength: number): Sampling => ({
    length: Math.ceil(sourceLength / 2),
    taps: BINOMIAL.length,
    forEachTap(index, visit): void {
      for (let k = -2; k <= 2; k++) visit(borderIndex(2 * index + k, sourceLength, "mirror"), BINOMIAL[k + 2]);
    },
  });
  return resampling(along(from.width), along(from.height));
}

/** Puts zeros between the pixels, and smooths. */
export function doubling(from: Size, to: Size): RowFilter {
  checkNotEmpty("enlarge", from);
  checkInteger("The width", to.width, 2 * from.width - 1, 2 * from.width);
  checkInteger("The height", to.height, 2 * from.height - 1, 2 * from.height);
  const along = (sourceLength: number, length: number): Sampling => ({
    length,
    taps: 3,
    forEachTap(index, visit): void {
      for (let k = -2; k <= 2; k++) {
        const position = borderIndex(index + k, 2 * sourceLength, "mirror");
        if (position % 2 === 0) visit(position / 2, 2 * BINOMIAL[k + 2]);
      }
    },
  });
  return resampling(along(from.width, to.width), along(from.height, to.height));
}

export function pyramidOf<Level>(base: Level, levels: number, halve: (level: Level) => Level): Level[] {
  checkInteger("The number of levels", levels, 1, 32);
  const pyramid = [base];
  while (pyramid.length < levels) pyramid.push(halve(pyramid[pyramid.length - 1]));
  return pyramid;
}
