import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rangeOf } from "../../../stdlib/image/pixels/range.ts";
import { Channel, Channel8, Channel8S, Channel16, Channel16S, Image, Matrix, vec } from "../../../stdlib/index.ts";
import { anyChannel, CLASSES, expectClose, forAll, sketch, TYPES } from "./support.ts";

const row = (channel) => channel.toArray()[0];

describe("conversion", () => {
  test("float 1 is 255 is 65,535, and a signed minimum is black", () => {
    expect(row(Channel.from([[0, 0.5, 1]]).convert("u8"))).toEqual([0, 128, 255]);
    expect(row(Channel8.from([[0, 1, 255]]).convert("u16"))).toEqual([0, 257, 65_535]);
    expect(row(Channel16S.from([[-32_768, 0, 32_767]]).convert("u8"))).toEqual([0, 128, 255]);
    expect(row(Channel8S.from([[-128, 127]]).convert("f32"))).toEqual([0, 1]);
  });

  test("maps range to range between all types and views", () => {
    forAll(
      [anyChannel, fc.constantFrom(...TYPES)],
      (channel, type) => {
        const [[black, white], [toBlack, toWhite]] = [rangeOf(channel.type), rangeOf(type)];
        const expected = Matrix.from(channel).map(
          (v) => toBlack + ((v - black) / (white - black)) * (toWhite - toBlack),
        );
        const converted = channel.convert(type);
        expect(converted).toBeInstanceOf(CLASSES[type]);
        expectClose(converted, expected, type.startsWith("f") ? 1e-7 : 0.5001);
      },
      300,
    );
  });

  test.each(TYPES)("every byte survives a trip through %s", (type) => {
    const bytes = Channel8.fromFunction(1, 256, (_, x) => x);
    expect(bytes.convert(type).convert("u8").equals(bytes)).toBe(true);
  });

  test.each(TYPES.filter((type) => !type.startsWith("f")))("saturates to %s, and NaN becomes 0", (type) => {
    const [black, white] = rangeOf(type);
    const wild = Channel.from([[-3, 7, Infinity, -Infinity, Number.NaN, 1e30, Number.NaN]]);
    expect(row(wild.convert(type))).toEqual([black, white, white, black, 0, white, 0]);
  });

  test("stretches either end, leaving out what is not finite", () => {
    const dim = Channel8.from([[51, 102, 153]]);
    expect(row(dim.convert("u8", { stretch: "both" }))).toEqual([0, 128, 255]);
    expect(row(dim.convert("u8", { stretch: "darkest" }))).toEqual([0, 64, 128]);
    expect(row(dim.convert("u8", { stretch: "brightest" }))).toEqual([85, 170, 255]);
    expect(row(Channel.from([[-4, 4, Infinity]]).convert("f32", { stretch: "both" }))).toEqual([0, 1, Infinity]);
    expect(row(Channel.from([[0.2, 0.2]]).convert("u8", { stretch: "both" }))).toEqual([51, 51]);
  });

  test("from converts a channel, and keeps the values of anything else", () => {
    expect(row(Channel.from(Channel8.from([[255]])))).toEqual([1]);
    expect(row(Channel.from(Matrix.from([[255]])))).toEqual([255]);
    expect(row(Channel8.from([[-5, 1.5, 300]]))).toEqual([0, 2, 255]);
  });

  test("mapLinear inverts and saturates", () => {
    expect(row(Channel8.from([[0, 55, 255]]).mapLinear(0, 255, 255, 0))).toEqual([255, 200, 0]);
    expect(row(Channel16.from([[0, 15, 9000]]).mapLinear(10, 20, 0, 100))).toEqual([0, 50, 65_535]);
  });
});

test.each(TYPES)("a channel of %s is a matrix whose results are channels of its type", (type) => {
  const Class = CLASSES[type];
  const channel = Class.fromFlat(2, 2, [4, 1, 2, 3]);
  for (const result of [
    channel.add(channel),
    channel.mul(2),
    channel.transpose(),
    channel.map((v) => v),
    Class.zeros(1, 1),
  ]) {
    expect([result.constructor, result.type]).toEqual([Class, type]);
  }
  expect(channel.solve(vec(6, 8)).equals([1, 2], 1e-6)).toBe(true);
});

test("sums of 8-bit channels do not wrap", () => {
  const bright = Channel8.zeros(100, 100).fill(200);
  expect([bright.add(bright).max(), bright.sub(201).max(), bright.sum(), bright.mean()]).toEqual([255, 0, 2e6, 200]);
});

describe("access", () => {
  const ramp = Channel.fromFunction(3, 4, (y, x) => 10 * y + x);

  test("points are (x, y) in any form", () => {
    expect([ramp.at([3, 1]), ramp.at({ x: 3, y: 1 }), ramp.at(vec(3, 1)), ramp.width, ramp.height]).toEqual([
      13, 13, 13, 4, 3,
    ]);
    const copy = ramp.clone();
    copy.setAt([3, 1], -1);
    expect(copy.get(1, 3)).toBe(-1);
  });

  test("sampling is bilinear, and follows the border", () => {
    expect(ramp.sample([1.25, 0.5])).toBe(6.25);
    const beyond = ["mirror", "replicate", "wrap", "zero"].map((border) => ramp.sample([3.5, 0], { border }));
    expect(beyond).toEqual([2.5, 3, 1.5, 1.5]);
  });

  test("a region writes through, and a crop does not", () => {
    const channel = Channel8.zeros(3, 4);
    channel.roi({ x: 1, y: 1, width: 3, height: 2 }).roi({ x: 0, y: 0, width: 2, height: 1 }).fill(9);
    channel.crop({ x: 0, y: 0, width: 4, height: 3 }).fill(9);
    expect(sketch(channel)).toEqual(["....", ".##.", "...."]);
  });

  test("pixels come row after row", () => {
    expect([...ramp.roi({ x: 2, y: 1, width: 1, height: 2 }).pixels()]).toEqual([
      { x: 0, y: 0, value: 12 },
      { x: 0, y: 1, value: 22 },
    ]);
  });

  test.each([
    [() => ramp.at([4, 0]), /outside the picture of 4×3/],
    [() => ramp.at([0.5, 0]), /sample\(\)/],
    [() => ramp.sample([Number.NaN, 0]), /finite/],
    [() => Channel.zeros(0, 0).sample([0, 0]), /empty/],
    [() => ramp.roi({ x: 2, y: 0, width: 3, height: 1 }), /does not fit/],
    [() => ramp.mapLinear(1, 1, 0, 1), /must differ/],
    [() => ramp.resize(0, 5), /width/],
    [() => ramp.pyramidUp(20, 6), /from 7 to 8/],
    [() => ramp.canny({ low: 2, high: 1 }), /high/],
  ])("refuses %s", (call, message) => {
    expect(call).toThrow(message);
  });
});

test("a threshold compares with pixels as they are stored, and never marks NaN", () => {
  const floats = Channel.from([[0.1, 0.11, Number.NaN]]);
  expect([row(floats.threshold(0.1)), row(floats.threshold(0.1, { invert: true }))]).toEqual([
    [0, 255, 0],
    [255, 0, 0],
  ]);
  expect(row(Channel16.from([[59_999, 60_000]]).threshold(59_999.9999))).toEqual([0, 255]);
});

test("Canny's own thresholds find the rim of a noisy disc, whatever the type and contrast", () => {
  const disc = Channel.zeros(64, 64)
    .drawCircle([32, 32], 20, { fill: true })
    .add(Channel.randomNormal(64, 64, { seed: 1 }).mul(0.05));
  for (const picture of [disc, disc.mul(0.01), disc.mul(0.5).add(0.2).convert("u16")]) {
    const edges = [...picture.canny().pixels()].filter(({ value }) => value);
    expect(edges.length).toBeGreaterThan(110);
    for (const { x, y } of edges) expect(Math.abs(Math.hypot(x - 32, y - 32) - 20)).toBeLessThan(1.1);
  }
  expect(Channel.zeros(9, 9).fill(0.3).canny().max()).toBe(0);
});

test("resizing keeps a flat picture flat, and the same size changes nothing", () => {
  const side = fc.integer({ min: 1, max: 50 });
  forAll(
    [anyChannel, side, side, fc.constantFrom("nearest", "linear", "cubic", "area")],
    (channel, width, height, interpolation) => {
      expectClose(channel.resize(channel.width, channel.height, { interpolation }), channel, 0);
      expectClose(
        channel.fill(100).resize(width, height, { interpolation }),
        Matrix.zeros(height, width).fill(100),
        1e-4,
      );
    },
  );
});

test("stacking converts channels to floats", () => {
  const parts = [Channel.from([[0.5]]), Channel8.from([[255]]), [[7]]];
  expect([Channel.hstack(parts), Channel.vstack(parts).transpose()]).toEqual(
    Array(2).fill(Channel.from([[0.5, 1, 7]])),
  );
});

test.each([
  [1e15, 0],
  [0, 1e15],
])("an empty picture of %d×%d is done with at once", (rows, cols) => {
  const empty = Channel.zeros(rows, cols);
  const results = [
    empty.gaussianBlur(1),
    empty.medianBlur(3),
    empty.medianBlur(21),
    empty.erode(),
    empty.canny(),
    empty.threshold(0),
    empty.convert("u8"),
    empty.convert("f32"),
    empty.equalizeHistogram(),
    empty.gradientMagnitude(),
    empty.drawLine([0, 0], [1, 1e9]),
    Image.from(empty, { model: "cmyk" }).gray(),
  ];
  for (const result of results) expect([result.rows, result.cols]).toEqual([rows, cols]);
  expect([...empty.pixels()]).toEqual([]);
});

test.each(TYPES)("a subclass of the %s channel stores that type, and its results are plain channels", (type) => {
  const Base = CLASSES[type];
  class Dot extends Base {
    constructor() {
      super([[7]]);
    }
  }
  expect([new Dot().type, new Dot().add(1)]).toStrictEqual([type, new Base([[8]])]);
});

test.each(TYPES)("every factory of the %s class gives that class", (type) => {
  const Class = CLASSES[type];
  const made = [
    Class.identity(2),
    Class.diagonal([1]),
    Class.random(1, 1),
    Class.randomNormal(1, 1),
    Class.hstack([[1]]),
    Class.vstack([Channel.zeros(1, 1)]),
  ];
  for (const channel of made) expect([channel.constructor, channel.type]).toEqual([Class, type]);
});

test("random bytes are uniform up to both ends", () => {
  const { counts } = Channel8.random(256, 400, { seed: 1 }).histogram();
  expect(counts.sub(400).abs().max()).toBeLessThan(80);
});
