import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { rangeOf } from "../../../stdlib/image/pixels/range.ts";
import { Channel, Channel8, Kernel1D, Kernel2D, Matrix } from "../../../stdlib/index.ts";
import { anyBorder, anyChannel, BORDERS, CLASSES, expectClose, extended, forAll, noise } from "./support.ts";

const weight = fc.oneof(
  fc.integer({ min: -4, max: 4 }),
  fc.integer({ min: -400, max: 400 }).map((n) => n / 100),
);
const line = (length) => fc.array(weight, { minLength: length, maxLength: length });
const first = fc.option(fc.integer({ min: -25, max: 25 }), { nil: undefined });
const norm = fc.constantFrom(1, 7, -2.5, 16);
const side = fc.integer({ min: 1, max: 6 });
const kernel1D = fc
  .tuple(fc.array(weight, { minLength: 1, maxLength: 25 }), first, norm)
  .map(([values, first, norm]) => new Kernel1D(values, { first, norm }));
const kernel2D = fc
  .tuple(
    side.chain((cols) => fc.array(line(cols), { minLength: 1, maxLength: 6 })),
    first,
    first,
    norm,
  )
  .map(([values, firstRow, firstCol, norm]) => new Kernel2D(values, { firstRow, firstCol, norm }));

/** The definition, term by term. */
function expectFiltered(actual, channel, kernel, direction, border) {
  const expected = Matrix.fromFunction(channel.rows, channel.cols, (y, x) => {
    let sum = 0;
    for (let r = kernel.firstRow; r <= kernel.lastRow; r++) {
      for (let c = kernel.firstCol; c <= kernel.lastCol; c++) {
        sum += kernel.get(r, c) * extended(channel, x + direction * c, y + direction * r, border);
      }
    }
    return sum / kernel.norm;
  });
  const [black, white] = rangeOf(channel.type);
  const scale = (white * Matrix.from(kernel.toArray()).elementNorm(1)) / Math.abs(kernel.norm);
  const rounding = scale * (["f64", "i32", "u32"].includes(channel.type) ? 1e-14 : 5e-7);
  expect(actual).toBeInstanceOf(CLASSES[channel.type]);
  if (channel.type.startsWith("f")) expectClose(actual, expected, rounding);
  else expectClose(actual, expected.clamp(black, white), 0.5 + rounding);
}

describe("agrees with the definition for every type, view and border", () => {
  test("convolution and correlation in 2-D", () => {
    forAll([anyChannel, kernel2D, anyBorder], (channel, kernel, border) => {
      expectFiltered(channel.convolve(kernel, { border }), channel, kernel, -1, border);
      expectFiltered(channel.correlate(kernel, { border }), channel, kernel, 1, border);
    });
  });

  test("a 1-D kernel along x, along y and along both, and outer products", () => {
    const one = new Kernel1D([1]);
    forAll(
      [anyChannel, kernel1D, kernel1D, anyBorder],
      (channel, kernel, other, border) => {
        expectFiltered(channel.convolve(kernel, { border }), channel, one.outer(kernel), -1, border);
        expectFiltered(channel.convolve(kernel, { border, axis: "y" }), channel, kernel.outer(one), -1, border);
        expectFiltered(channel.convolve(kernel, { border, axis: "both" }), channel, kernel.outer(kernel), -1, border);
        expectFiltered(channel.convolve(kernel.outer(other), { border }), channel, kernel.outer(other), -1, border);
      },
      80,
    );
  });

  test.each(BORDERS)("a picture taller than the ring of rows, %s", (border) => {
    const channel = noise("f32", 50, 70);
    const kernel = new Kernel2D(Matrix.random(7, 4, { seed: 2 }), { firstRow: -1 });
    expectFiltered(channel.convolve(kernel, { border }), channel, kernel, -1, border);
  });
});

test("convolving an impulse gives the kernel, and correlating gives its mirror image", () => {
  const impulse = Channel.from([[0, 0, 1, 0, 0]]);
  expect(impulse.convolve(new Kernel1D([1, 2, 3])).toArray()).toEqual([[0, 1, 2, 3, 0]]);
  expect(impulse.correlate(new Kernel1D([1, 2, 3])).toArray()).toEqual([[0, 3, 2, 1, 0]]);
});

test("bare weights are a centred kernel", () => {
  const impulse = Channel.from([[0, 0, 1, 0, 0]]);
  for (const weights of [[1, 2, 3], Float32Array.of(1, 2, 3), [[1, 2, 3]], Matrix.from([[1, 2, 3]])]) {
    expect(impulse.convolve(weights).toArray()).toEqual([[0, 1, 2, 3, 0]]);
  }
});

test.each(["f32", "f64", "u8", "i16"])("a 5×5 mean of a 2×2 %s picture of 200 is exactly 200", (type) => {
  const flat = CLASSES[type].zeros(2, 2).fill(200);
  const ones = new Kernel2D(Matrix.zeros(5, 5).fill(1), { norm: 25 });
  for (const border of ["mirror", "replicate", "wrap"]) {
    expect(flat.convolve(ones, { border }).toArray()).toEqual(flat.toArray());
    expect(flat.boxBlur(5, { border }).toArray()).toEqual(flat.toArray());
  }
  expect(flat.boxBlur(5, { border: "zero" }).get(0, 0)).toBe(32);
});

test("a Gaussian far wider than the picture gives its mean", () => {
  const channel = noise("f32", 20, 30);
  expectClose(channel.gaussianBlur(100_000, { border: "wrap" }), channel.clone().fill(channel.mean()), 1e-5);
});

test("a sigma of 0 copies, and empty pictures stay empty", () => {
  expect(
    noise("u8", 4, 4)
      .gaussianBlur(0)
      .equals(noise("u8", 4, 4)),
  ).toBe(true);
  expect(Channel.zeros(0, 5).gaussianBlur(2).width).toBe(5);
});

test("NaN spreads only through weights that are not zero", () => {
  const result = Channel.from([[1, 1, Number.NaN, 1, 1]]).convolve(new Kernel1D([1, 0, 1]));
  expect(result.toArray()).toEqual([[2, Number.NaN, 2, Number.NaN, 2]]);
});

test("gradients are slopes in the channel's own values", () => {
  const ramp = Channel8.fromFunction(5, 5, (y, x) => 100 + 3 * x - 4 * y);
  for (const kernel of ["sobel", "scharr", "central"]) {
    const { dx, dy } = ramp.gradients({ kernel });
    expect([dx.get(2, 2), dy.get(2, 2), ramp.gradientMagnitude({ kernel }).get(2, 2)]).toEqual([3, -4, 5]);
  }
});

test("a blur takes little memory beside its result", () => {
  const channel = Channel.zeros(1000, 1500);
  let reserved = 0;
  const restore = installHost({
    reserve: (bytes) => {
      reserved += bytes;
    },
  });
  channel.gaussianBlur(2);
  restore();
  expect(reserved / (4 * 1000 * 1500)).toBeGreaterThanOrEqual(1);
  expect(reserved / (4 * 1000 * 1500)).toBeLessThan(1.1);
});

test("an interrupt stops a filter, and the next one is right", () => {
  const channel = noise("f32", 40, 40);
  const expected = channel.gaussianBlur(2);
  let polls = 0;
  const restore = installHost({
    checkInterrupt: () => {
      if (++polls > 50) throw new Error("stopped");
    },
  });
  expect(() => channel.gaussianBlur(2)).toThrow("stopped");
  restore();
  expect(channel.gaussianBlur(2).equals(expected)).toBe(true);
});

test.each([
  [() => Channel.zeros(2, 2).gaussianBlur(-1), /sigma must be/],
  [() => Channel.zeros(2, 2).gaussianBlur(Number.NaN), /sigma must be/],
  [() => Channel.zeros(2, 2).gaussianBlur(1e12), /sigma must be/],
  [() => Channel.zeros(2, 2).boxBlur(2.5), /whole number/],
  [() => Channel.zeros(2, 2).gaussianBlur(1, { border: "reflect" }), /"mirror"/],
  [() => Channel.zeros(2, 2).convolve(Kernel2D.box(3), { axis: "x" }), /is for a Kernel1D/],
])("refuses %s", (call, message) => {
  expect(call).toThrow(message);
});
