import fc from "fast-check";
import { expect } from "vitest";
import { transposeOf } from "../../../stdlib/core/grid.ts";
import { channelOver } from "../../../stdlib/image/channel.ts";
import { rangeOf } from "../../../stdlib/image/pixels/range.ts";
import {
  Channel,
  Channel8,
  Channel8S,
  Channel16,
  Channel16S,
  Channel32,
  Channel32S,
  Channel64F,
  Image,
} from "../../../stdlib/index.ts";
import { withColumnsReversed, withRowsReversed } from "../../../stdlib/linalg/arrays/views.ts";
import { Matrix } from "../../../stdlib/linalg/matrix.ts";

export const CLASSES = {
  f32: Channel,
  f64: Channel64F,
  u8: Channel8,
  i8: Channel8S,
  u16: Channel16,
  i16: Channel16S,
  u32: Channel32,
  i32: Channel32S,
};
export const TYPES = Object.keys(CLASSES);
export const BORDERS = ["mirror", "replicate", "wrap", "zero"];

/** Noise over the type's whole range. */
export function noise(type, rows, cols, seed = 1) {
  const [black, white] = rangeOf(type);
  return CLASSES[type].from(
    Matrix.random(rows, cols, { seed })
      .mul(white - black)
      .add(black),
  );
}

/** The same pixels, stored in each of the ways that a view can be. */
export const VIEWS = {
  packed: (channel) => channel,
  region: (channel) =>
    channel
      .withSize(channel.rows + 3, channel.cols + 5)
      .block(2, 3, channel.rows, channel.cols)
      .setAll(channel),
  interleaved: (channel) => Image.merge([channel.neg(), channel, channel.neg()]).channel(1),
  transposed: (channel) => channelOver(transposeOf(channel.transpose().grid)),
  reversed: (channel) => channelOver(withColumnsReversed(withRowsReversed(channel.flipRows().flipCols().grid))),
};

/** Small channels of any type and storage; the widths cross the 32-pixel blocks of the SIMD loops. */
export const anyChannel = fc
  .tuple(
    fc.constantFrom(...TYPES),
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 40 }),
    fc.nat(),
    fc.constantFrom(...Object.keys(VIEWS)),
  )
  .map(([type, rows, cols, seed, view]) => VIEWS[view](noise(type, rows, cols, seed)));

export const anyBorder = fc.constantFrom(...BORDERS);

export function forAll(arbitraries, check, numRuns = 150) {
  fc.assert(
    fc.property(...arbitraries, (...values) => void check(...values)),
    { seed: 5, numRuns },
  );
}

/** Walks back into the picture one reflection or period at a time. */
export function extended(channel, x, y, border) {
  const inside = (index, length) => {
    let at = index;
    while (at < 0 || at >= length) {
      if (border === "zero") return undefined;
      if (border === "replicate" || length === 1) return at < 0 ? 0 : length - 1;
      if (border === "wrap") at += at < 0 ? length : -length;
      else at = at < 0 ? -at : 2 * (length - 1) - at;
    }
    return at;
  };
  const [row, col] = [inside(y, channel.rows), inside(x, channel.cols)];
  return row === undefined || col === undefined ? 0 : channel.get(row, col);
}

function largestDifference(actual, expected) {
  const [a, b] = [Matrix.from(actual), Matrix.from(expected)];
  expect([a.rows, a.cols]).toEqual([b.rows, b.cols]);
  return a.distance(b, Infinity);
}

export function expectClose(actual, expected, tolerance) {
  expect(largestDifference(actual, expected)).toBeLessThanOrEqual(tolerance);
}

/** A picture of a mask, for comparing with one written out in a test. */
export const sketch = (channel) => channel.toArray().map((row) => row.map((value) => (value ? "#" : ".")).join(""));
