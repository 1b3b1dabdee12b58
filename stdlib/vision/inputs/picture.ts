import { packedGrid } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { type AnyChannel, Channel } from "../../image/channel.ts";
import { floatPixels } from "../../image/pixels/convert.ts";
import { borderIndex } from "../../image/rows/border.ts";

const INFINITY_BITS = 0x7f800000;

/** A channel as packed floats, for reading only. */
export interface Picture {
  readonly pixels: Float32Array;
  readonly width: number;
  readonly height: number;
}

export function pictureOf(channel: AnyChannel): Picture {
  const { grid, width, height } = channel;
  return { pixels: floatPixels(grid), width, height };
}

export function channelOf({ pixels, width, height }: Picture): Channel {
  return new Channel(packedGrid("f32", pixels, height, width));
}

/** The largest magnitude of a pixel, by which thresholds are scaled. Refuses NaN and infinities. */
export function magnitudeOf({ pixels, width, height }: Picture): number {
  // Without their sign, floats are ordered as their bits are, and those that are not finite come last.
  const bits = new Int32Array(pixels.buffer, pixels.byteOffset, pixels.length);
  let largest = 0;
  for (let y = 0; y < height; y++) {
    checkInterrupt();
    largest = largestUnsigned(bits, y * width, (y + 1) * width, largest);
    if (largest < INFINITY_BITS) continue;
    const x = pixels.subarray(y * width).findIndex((value) => !Number.isFinite(value));
    throw new RangeError(`The pixel at (${x}, ${y}) is ${pixels[y * width + x]}: all must be finite`);
  }
  return new Float32Array(Int32Array.of(largest).buffer)[0];
}

function largestUnsigned(bits: Int32Array, start: number, end: number, atLeast: number): number {
  let largest = atLeast;
  for (let at = start; at < end; at++) if ((bits[at] & 0x7fffffff) > largest) largest = bits[at] & 0x7fffffff;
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
