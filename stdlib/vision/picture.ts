import { borderIndex } from "../image/border.ts";
import { type AnyChannel, Channel } from "../image/channel.ts";
import { floatPixels } from "../image/convert.ts";
import { packedGrid } from "../linalg/grid.ts";
import { checkInterrupt } from "../runtime/host.ts";

/** A channel as packed floats, for reading only. */
export interface Picture {
  readonly pixels: Float32Array;
  readonly width: number;
  readonly height: number;
}

export function pictureOf({ grid, width, height }: AnyChannel): Picture {
  return { pixels: floatPixels(grid), width, height };
}

export function channelOf({ pixels, width, height }: Picture): Channel {
  return new Channel(packedGrid("f32", pixels, height, width));
}

/** The largest magnitude of a pixel, by which thresholds are scaled. Refuses NaN and infinities. */
export function magnitudeOf({ pixels, width, height }: Picture): number {
  let largest = 0;
  for (let y = 0; y < height; y++) {
    checkInterrupt();
    for (let at = y * width, end = at + width; at < end; at++) {
      const size = Math.abs(pixels[at]);
      if (size <= largest) continue;
      if (!Number.isFinite(size))
        throw new RangeError(`The pixel at (${at % width}, ${y}) is ${pixels[at]}: all must be finite`);
      largest = size;
    }
  }
  return largest;
}

/** Copies rows from `top` on to `band`, each `margin` pixels longer at both ends. Beyond its edges the picture is mirrored. */
export function copyMirrored(
  { pixels, width, height }: Picture,
  top: number,
  rows: number,
  margin: number,
  band: Float32Array,
): void {
  for (let row = 0; row < rows; row++) {
    checkInterrupt();
    const source = borderIndex(top + row, height, "mirror") * width;
    const target = row * (width + 2 * margin) + margin;
    band.set(pixels.subarray(source, source + width), target);
    for (let k = 1; k <= margin; k++) {
      band[target - k] = pixels[source + borderIndex(-k, width, "mirror")];
      band[target + width - 1 + k] = pixels[source + borderIndex(width - 1 + k, width, "mirror")];
    }
  }
}
