import fc from "fast-check";
import { expect, test } from "vitest";
import { Channel, Channel8, Channel16, Image, Kernel2D } from "../../../stdlib/index.ts";
import { expectClose, forAll, noise, TYPES } from "./support.ts";

const COUNTS = { gray: 1, grayAlpha: 2, rgb: 3, rgba: 4, cmyk: 4 };
const anyFormat = fc.record({
  model: fc.constantFrom(...Object.keys(COUNTS)),
  type: fc.constantFrom(...TYPES),
  layout: fc.constantFrom("interleaved", "planar"),
});
const anyImage = fc
  .tuple(anyFormat, fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 12 }), fc.nat(1))
  .map(([format, width, height, margin]) => {
    const channels = Array.from({ length: COUNTS[format.model] }, (_, seed) =>
      noise(format.type, height + margin, width + margin, seed),
    );
    return Image.merge(channels, format).roi({ x: margin, y: margin, width, height });
  });
const pixel = (samples, model) => Image.fromData(1, 1, Uint8Array.from(samples), { model });

test("samples are interleaved or planar", () => {
  const image = Image.fromData(2, 1, Uint16Array.of(1, 2, 3, 4, 5, 6));
  expect([image.model, image.type, image.layout, image.at([1, 0])]).toEqual(["rgb", "u16", "interleaved", [4, 5, 6]]);
  const planar = image.convert({ layout: "planar" });
  expect([planar.layout, [...planar.toData()]]).toEqual(["planar", [1, 4, 2, 5, 3, 6]]);
  expect(Image.fromData(2, 1, planar.toData(), { layout: "planar" }).equals(image)).toBe(true);
});

test("channels and regions are views, and split copies", () => {
  const image = Image.create(2, 1);
  image.channel(1).fill(7);
  image.roi({ x: 1, y: 0, width: 1, height: 1 }).channel(2).fill(9);
  image.split()[0].fill(1);
  expect([...image.toRGBA8()]).toEqual([0, 7, 0, 255, 0, 7, 9, 255]);
});

test("splitting and merging, and a copy in any layout, keep every sample", () => {
  forAll([anyImage], (image) => {
    expect(Image.merge(image.split(), { model: image.model }).equals(image)).toBe(true);
    for (const layout of ["planar", "interleaved"]) expect(image.convert({ layout }).equals(image)).toBe(true);
  });
});

test("blend mixes in the other image's share, in this one's model and type, and changes neither", () => {
  const [color, gray] = [Image.create(30, 20, { color: [200, 101, 0] }), Image.from(Channel.ones(20, 30))];
  expect(color.blend(gray).at([29, 19])).toEqual([228, 178, 128]);
  expect(color.blend(gray, 0.2).at([0, 0])).toEqual([211, 132, 51]);
  expect([color.at([0, 0]), gray.at([0, 0])]).toEqual([[200, 101, 0], [1]]);
  expect(() => color.blend(gray.transpose())).toThrow(/30×20.*20×30/);
  expect(() => color.blend(gray, 50)).toThrow("share must be a finite number from 0 to 1");
});

test("mapChannels works on copies, and takes the type and size of what it is given back", () => {
  const image = pixel([1, 2, 3, 255], "cmyk");
  const mapped = image.mapChannels((channel, index) => channel.addInPlace(index).convert("u16").resize(2, 1));
  expect([mapped.model, mapped.at([1, 0]), image.at([0, 0])]).toEqual([
    "cmyk",
    [257, 771, 1285, 65_535],
    [1, 2, 3, 255],
  ]);
});

test("channels of mixed types merge as floats, range to range", () => {
  expect(Image.merge([Channel8.from([[255]]), Channel16.from([[65_535]])]).at([0, 0])).toEqual([1, 1]);
});

test("grey is BT.601 or the plain mean, and grey pixels keep their value exactly", () => {
  expect(pixel([255, 0, 0]).gray().get(0, 0)).toBeCloseTo(0.299, 7);
  expect(pixel([0, 0, 255, 9]).gray().get(0, 0)).toBeCloseTo(0.114, 7);
  expect(pixel([255, 0, 0]).gray({ method: "mean" }).get(0, 0)).toBeCloseTo(1 / 3, 7);
  for (const type of ["u8", "u16", "f32"]) {
    const gray = noise(type, 9, 1100);
    expectClose(Image.from(gray, { model: "rgb" }).gray(), gray.convert("f32"), 0);
  }
});

test("a conversion is the same as one through double-precision RGBA", () => {
  forAll([anyImage, anyFormat], (image, format) => {
    fc.pre(image.model !== "cmyk" || format.model !== "cmyk");
    const expected = image.convert({ model: "rgba", type: "f64" }).convert(format);
    expect(image.convert(format).equals(expected, format.type.startsWith("f") ? 1e-6 : 1)).toBe(true);
  });
});

test.each([
  [[10], "gray", [10, 10, 10, 255]],
  [[10, 20], "grayAlpha", [10, 10, 10, 20]],
  [[1, 2, 3, 0], "rgba", [1, 2, 3, 0]],
  [[255, 0, 51, 0], "cmyk", [0, 255, 204, 255]],
  [[0, 255, 0, 155], "cmyk", [100, 0, 100, 255]],
])("%j in %s is %j in RGBA, and back", (samples, model, rgba) => {
  expect([...pixel(samples, model).toRGBA8()]).toEqual(rgba);
  expect(pixel(rgba).convert({ model }).at([0, 0])).toEqual(samples);
});

test.each(["hsv", "ycbcr", "lab"])("colours survive a trip through %s", (space) => {
  const image = Image.merge([1, 2, 3].map((seed) => noise("u8", 30, 30, seed))).drawLine([0, 0], [9, 0], {
    color: "black",
  });
  expect(Image.fromColorSpace(space, image.toColorSpace(space)).convert({ type: "u8" }).equals(image)).toBe(true);
});

test("Lab gives the published coordinates of sRGB red", () => {
  expectClose(Channel.hstack(pixel([255, 0, 0]).toColorSpace("lab")), [[53.24, 80.09, 67.2]], 0.01);
});

test("every filter treats each channel alone, where alpha is data", () => {
  const filters = [
    (p, options) => p.gaussianBlur(1, options),
    (p, options) => p.boxBlur(3, options),
    (p) => p.convolve(Kernel2D.sobel("x")),
    (p) => p.correlate(Kernel2D.sobel("y")),
    (p) => p.medianBlur(3),
    (p) => p.medianBlur(11),
    (p) => p.erode(),
    (p) => p.dilate(),
    (p) => p.open(),
    (p) => p.close(),
    (p, options) => p.resize(7, 5, options),
    (p, options) => p.pyramid(2, options)[1],
    (p, options) => p.pyramidUp(undefined, undefined, options),
    (p) => p.flipRows(),
    (p) => p.flipCols(),
    (p) => p.transpose(),
  ];
  forAll([anyImage, fc.constantFrom(...filters)], (image, filter) => {
    const channels = image.split().map((channel) => filter(channel));
    expect(filter(image, { alpha: "data" }).equals(Image.merge(channels, { model: image.model }))).toBe(true);
  });
});

test("pasting converts, and may overlap", () => {
  const strip = Image.fromData(4, 1, Uint8Array.of(1, 2, 3, 4))
    .convert({ model: "rgb" })
    .transpose();
  const part = (y) => strip.roi({ x: 0, y, width: 1, height: 3 });
  part(1).setAll(part(0));
  expect(strip.channel(2).flatten().toArray()).toEqual([1, 1, 2, 3]);
  part(0).setAll(Image.create(1, 3, { model: "gray", type: "f32", color: 1 }));
  expect(strip.channel(1).flatten().toArray()).toEqual([255, 255, 255, 3]);
});

test("pixels are set and sampled in all channels", () => {
  const image = Image.create(2, 1, { model: "rgba" });
  image.setAt([1, 0], "#f80");
  expect(image.sample([0.5, 0])).toEqual([127.5, 68, 0, 255]);
});

test.each([
  [() => Image.merge([]), /1 to 4 channels, not 0/],
  [() => Image.merge([Channel.zeros(1, 2), Channel.zeros(2, 1)]), /2×1 and 1×2/],
  [() => Image.merge([Channel.zeros(1, 1)], { model: "rgb" }), /has 3 channels, not 1/],
  [() => Image.fromData(2, 2, new Uint8Array(7)), /do not divide evenly/],
  [() => Image.create(-1, 2), /width/],
  [() => Image.create(1, 1).channel(3), /from 0 to 2/],
  [() => Image.create(1, 1).fill([1, 2]), /3 values, not 2/],
  [() => Image.create(1, 1).fill("reddish"), /not a colour/],
  [() => Image.create(1, 1).setAll(Image.create(2, 1)), /1×1 and 2×1/],
])("refuses %s", (call, message) => {
  expect(call).toThrow(message);
});
