import { expect, test } from "vitest";
import { pngAtOwnSize } from "../../../kernel/display/own-size.ts";
import { Channel, Image, readImage } from "../../../stdlib/index.ts";
import { resample } from "../../../stdlib/plot/drawing/resample.ts";
import { pictureOf } from "../../../stdlib/plot/scene/picture.ts";

const noise = (seed) => Channel.random(23, 37, { seed });
const colour = Image.merge([noise(1), noise(2), noise(3)]);

test.each([
  ["floats", noise(1)],
  [
    "stretched floats with infinities",
    noise(1).map((value) => (value > 0.9 ? Infinity : value < 0.1 ? -Infinity : 9 * value - 4)),
  ],
  ["a view", noise(1).transpose()],
  ["8-bit RGB", colour.convert({ type: "u8" })],
  ["planar 16-bit RGB", colour.convert({ type: "u16", layout: "planar" })],
  ["signed bytes", colour.convert({ type: "i8" })],
  ["a part of an image", colour.roi({ x: 3, y: 2, width: 20, height: 9 })],
])("%s look as they do when resampled", (_, source) => {
  const picture = pictureOf(source);
  const expected = resample(picture, picture.width, picture.height).data;
  const shown = readImage(pngAtOwnSize(picture, picture)).toRGBA8();
  expect(shown).toHaveLength(expected.length);
  // A level that lies halfway may round either way.
  expect(Math.max(...shown.map((level, at) => Math.abs(level - expected[at])))).toBeLessThanOrEqual(1);
});

test("what is transparent or of another size is left to resampling", () => {
  for (const source of [noise(1).map((value) => (value < 0.01 ? NaN : value)), colour.convert({ model: "rgba" })]) {
    expect(pngAtOwnSize(pictureOf(source), source)).toBeUndefined();
  }
  expect(pngAtOwnSize(pictureOf(colour), { width: 74, height: 46 })).toBeUndefined();
});
