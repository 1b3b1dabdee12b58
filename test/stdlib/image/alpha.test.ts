import { describe, expect, test } from "vitest";
import { rangeOf } from "../../../stdlib/image/pixels/range.ts";
import { Channel64F, Image, Kernel2D, SimilarityTransform2D } from "../../../stdlib/index.ts";
import { noise, TYPES } from "./support.ts";

const edge = Image.fromData(2, 1, Uint8Array.of(255, 255, 255, 255, 0, 0, 0, 0));
const turn = new SimilarityTransform2D({ angle: 0.3 });

/** Each takes a channel too, which is how the truth is computed. */
const MIXERS = {
  gaussianBlur: (picture, options) => picture.gaussianBlur(1.2, options),
  "boxBlur into zeros": (picture, options) => picture.boxBlur(3, { border: "zero", ...options }),
  convolve: (picture, options) =>
    picture.convolve(
      [
        [1 / 2, 1 / 4],
        [0, 1 / 4],
      ],
      options,
    ),
  shrink: (picture, options) => picture.resize(7, 5, options),
  enlarge: (picture, options) => picture.resize(50, 31, options),
  pyramid: (picture, options) => picture.pyramid(2, options)[1],
  pyramidUp: (picture, options) => picture.pyramidUp(74, 22, options),
  warp: (picture, options) => turn.warp(picture, options),
};

describe.each(Object.entries(MIXERS))("%s", (_, mix) => {
  test.each(TYPES)("of %s is the mean of the colours, weighted by opacity", (type) => {
    const [transparent, white] = rangeOf(type);
    const channels = [1, 2, 3, 4].map((seed) => noise(type, 11, 37, seed));
    channels[3].block(2, 3, 6, 20).fill(transparent);
    const values = channels.map((channel) => Channel64F.from(channel.cast("f64")));
    const opacity = values[3].sub(transparent);
    const total = mix(opacity);
    const result = mix(Image.merge(channels));
    const tolerance = (white === 1 ? 0 : 0.5) + 1e-6 * (white - transparent);
    expect(total.add(transparent).equals(result.channel(3), tolerance)).toBe(true);
    for (let k = 0; k < 3; k++) {
      const mean = mix(values[k].mulElements(opacity)).zip(total, (sum, weight) => (weight > 0 ? sum / weight : 0));
      expect(mean.equals(result.channel(k), tolerance)).toBe(true);
    }
  });

  test("treats each channel alone where alpha is data", () => {
    const image = Image.merge([1, 2].map((seed) => noise("u8", 11, 37, seed)));
    expect(mix(image, { alpha: "data" }).equals(image.mapChannels((channel) => mix(channel)))).toBe(true);
  });

  test("leaves NaN hidden under transparent pixels", () => {
    const image = Image.create(37, 11, { model: "grayAlpha", type: "f32" });
    image.channel(0).set(5, 5, Number.NaN);
    image.channel(1).set(5, 5, 0);
    expect(mix(image).channel(0).isZero()).toBe(true);
  });
});

test("white beside nothing stays white", () => {
  expect(edge.resize(1, 1).at([0, 0])).toEqual([255, 255, 255, 128]);
  expect(edge.resize(1, 1, { interpolation: "cubic" }).at([0, 0])).toEqual([255, 255, 255, 128]);
  expect(edge.sample([0.75, 0])).toEqual([255, 255, 255, 63.75]);
  expect(edge.sample([-0.5, 0], { border: "zero" })).toEqual([255, 255, 255, 127.5]);
  expect(edge.blend(edge.flipCols(), 0.25).toData()).toEqual(Uint8Array.of(255, 255, 255, 191, 255, 255, 255, 64));
  expect(edge.sample([0.5, 0], { alpha: "data" })).toEqual([127.5, 127.5, 127.5, 127.5]);
  expect(edge.blend(edge.flipCols(), 0.5, { alpha: "data" }).at([0, 0])).toEqual([128, 128, 128, 128]);
});

test("a kernel keeps its gain, and one of differences is not weighted", () => {
  const image = Image.fromData(3, 1, Float64Array.of(0.25, 1, 0.25, 0.5, 1, 0));
  expect(image.convolve([1, 1, 1]).at([1, 0])).toEqual([0.75, 1.5]);
  expect(image.convolve([1, 1, 1], { axis: "both" }).at([1, 0])).toEqual([2.25, 4.5]);
  expect(image.convolve(Kernel2D.laplacian()).at([1, 0])).toEqual([0.75, 0]);
});

test("what mixes nothing keeps hidden colours", () => {
  const hidden = Image.fromData(2, 1, Uint8Array.of(10, 0, 20, 255));
  expect(hidden.resize(4, 1, { interpolation: "nearest" }).at([0, 0])).toEqual([10, 0]);
  expect(hidden.sample([0, 0])).toEqual([10, 0]);
});
