import fc from "fast-check";
import { expect, test } from "vitest";
import { Channel, Channel8, Matrix } from "../../../stdlib/index.ts";
import { anyBorder, anyChannel, expectClose, extended, forAll, noise, sketch } from "./support.ts";

function overWindows(channel, offsets, border, pick) {
  return Matrix.fromFunction(channel.rows, channel.cols, (y, x) =>
    pick(offsets.map(([dx, dy]) => extended(channel, x + dx, y + dy, border))),
  );
}
const offsetsOf = (mask) =>
  mask.flatMap((row, r) => row.flatMap((on, c) => (on ? [[c - (row.length >> 1), r - (mask.length >> 1)]] : [])));
const square = (size) => offsetsOf(Matrix.zeros(size, size).fill(1).toArray());
const middle = (values) => Float64Array.from(values).sort()[values.length >> 1];

const anyMask = fc
  .integer({ min: 1, max: 5 })
  .chain((cols) => fc.array(fc.array(fc.nat(1), { minLength: cols, maxLength: cols }), { minLength: 1, maxLength: 12 }))
  .filter((mask) => mask.flat().includes(1));

test("the median is the middle of the sorted window, by network and by ranks", () => {
  forAll(
    [anyChannel, fc.constantFrom(1, 3, 5, 7, 9, 11, 13), anyBorder],
    (channel, size, border) => {
      expectClose(channel.medianBlur(size, { border }), overWindows(channel, square(size), border, middle), 0);
    },
    100,
  );
});

test.each(["u8", "f32"])("a large median of %s is right across tiles", (type) => {
  const channel = noise(type, 99, 101);
  expectClose(channel.medianBlur(13), overWindows(channel, square(13), "mirror", middle), 0);
});

test("erosion is the least under the mask, and dilation the greatest under its mirror image", () => {
  forAll([anyChannel, anyMask, anyBorder], (channel, mask, border) => {
    const offsets = offsetsOf(mask);
    const mirrored = offsets.map(([dx, dy]) => [-dx, -dy]);
    expectClose(
      channel.erode(mask, { border }),
      overWindows(channel, offsets, border, (values) => Math.min(...values)),
      0,
    );
    expectClose(
      channel.dilate(mask, { border }),
      overWindows(channel, mirrored, border, (values) => Math.max(...values)),
      0,
    );
  });
});

test("opening and closing are their two steps, and change nothing the second time", () => {
  forAll(
    [anyChannel, anyMask],
    (channel, mask) => {
      const options = { border: "wrap" };
      const [opened, closed] = [channel.open(mask, options), channel.close(mask, options)];
      expectClose(opened, channel.erode(mask, options).dilate(mask, options), 0);
      expectClose(closed, channel.dilate(mask, options).erode(mask, options), 0);
      expectClose(opened.open(mask, options), opened, 0);
      expectClose(closed.close(mask, options), closed, 0);
    },
    60,
  );
});

test("a point dilates to the neighbourhood's shape", () => {
  const point = Channel8.zeros(5, 5).drawPoint([2, 2]);
  expect(sketch(point.dilate())).toEqual([".....", ".###.", ".###.", ".###.", "....."]);
  expect(sketch(point.dilate(5, { shape: "cross" }))).toEqual(["..#..", "..#..", "#####", "..#..", "..#.."]);
  expect(sketch(point.dilate(5, { shape: "disk" }))).toEqual(["..#..", ".###.", "#####", ".###.", "..#.."]);
});

test.each([
  ["erode", 3],
  ["dilate", 3],
  ["medianBlur", 3],
  ["medianBlur", 13],
])("%s of %i gives NaN just where the window holds one", (method, size) => {
  const channel = noise("f32", 1, 40);
  channel.set(0, 20, Number.NaN);
  const [row] = channel[method](size).toArray();
  expect(row.map(Number.isNaN)).toEqual(row.map((_, x) => Math.abs(x - 20) <= size >> 1));
});

test.each([
  [() => Channel.zeros(2, 2).medianBlur(4), /must be odd/],
  [() => Channel.zeros(2, 2).medianBlur(257), /from 1 to 255/],
  [() => Channel.zeros(2, 2).erode(0), /whole number/],
  [() => Channel.zeros(2, 2).erode([[0, 0]]), /not zero/],
  [() => Channel.zeros(2, 2).dilate([[1]], { shape: "disk" }), /not both/],
])("refuses %s", (call, message) => {
  expect(call).toThrow(message);
});
