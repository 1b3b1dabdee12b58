import { expect, test } from "vitest";
import {
  BinMapper,
  Channel,
  Channel8,
  Channel16,
  Channel32,
  Channel64F,
  Histogram1D,
  Histogram2D,
  Matrix,
} from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { noise, TYPES, VIEWS } from "./support.ts";

const python = pythonWith("numpy");

test("a mapper is linear and saturates", () => {
  const line = new BinMapper({ min: -1, max: 1, bins: 4 });
  expect([-Infinity, -1, -0.5, 0.49, 1, 1e300].map((value) => line.binOf(value))).toEqual([0, 0, 1, 2, 3, 3]);
  expect([line.edges().toArray(), line.centers().toArray(), line.centerOf(1)]).toEqual([
    [-1, -0.5, 0, 0.5, 1],
    [-0.75, -0.25, 0.25, 0.75],
    -0.25,
  ]);
  const cube = new BinMapper({ min: 0, max: [256, 1, 10], bins: [8, 2, 5] });
  expect([cube.size, cube.binOf([40, 9, 4]), cube.indexOf([40, 9, 4]), cube.centerOf([1, 1, 2]).toArray()]).toEqual([
    80,
    [1, 1, 2],
    17,
    [48, 0.75, 5],
  ]);
});

test("a value on an edge, as the mapper gives it, is in the bin that starts there", () => {
  for (const [min, max] of [
    [0, 1],
    [0.1, 0.7],
    [-3.3, 1e3],
  ]) {
    for (let bins = 1; bins <= 60; bins++) {
      const mapper = new BinMapper({ min, max, bins });
      const edges = mapper.edges().toArray().slice(0, -1);
      expect(edges.map((edge) => mapper.binOf(edge))).toEqual(edges.map((_, bin) => bin));
    }
  }
});

test("a histogram counts with weights, saturates and leaves out NaN", () => {
  const histogram = new Histogram1D({ min: 0, max: 4, bins: 4 })
    .addInPlace([-9, 0, 1.5, 4, Number.NaN])
    .addInPlace(1, 4);
  expect([histogram.counts.toArray(), histogram.cumulative().toArray(), histogram.total]).toEqual([
    [2, 5, 0, 1],
    [2, 7, 7, 8],
    8,
  ]);
  expect([0, 0.25, 0.5, 1].map((fraction) => histogram.quantile(fraction))).toEqual([0, 1, 1.4, 4]);
});

test.each(Object.keys(VIEWS))("bytes in a %s view count as their values do", (view) => {
  const bytes = VIEWS[view](noise("u8", 20, 30));
  const countsOf = (values) => new Histogram1D({ min: 20, max: 200, bins: 7 }).addInPlace(values, 0.5).counts.toArray();
  expect(countsOf(bytes)).toEqual(countsOf(Matrix.from(bytes)));
});

test.skipIf(!python)("a 2-D histogram agrees with NumPy", () => {
  const [a, b] = [noise("f32", 50, 50, 1), noise("u8", 50, 50, 2)];
  const program = `
import json, sys, numpy as np
a, b = map(np.ravel, json.load(sys.stdin))
print(np.histogram2d(a, b, (5, 8), ((0, 1), (0, 256)))[0].tolist())`;
  expect(new Histogram2D({ min: 0, max: [1, 256], bins: [5, 8] }).addInPlace(a, b).counts.toArray()).toEqual(
    python(program, [a, b]),
  );
});

test("Otsu's level parts two classes of floats, and equalizing spreads them", () => {
  const channel = Channel.from([[-2, -1.9, -2.1, 5, 5.2, Number.NaN]]);
  expect(channel.threshold("otsu").toArray()).toEqual([[0, 0, 0, 255, 255, 0]]);
  expect(channel.equalizeHistogram().toArray()).toEqual([[0.25, 0.5, 0, 0.75, 1, Number.NaN]]);
});

test.each([
  [() => new BinMapper({ min: 1, max: 1, bins: 2 }), /less than max/],
  [() => new BinMapper({ min: [0, 0], max: [1], bins: 2 }), /each of 2 dimensions/],
  [() => new BinMapper({ min: 0, max: 1, bins: 0 }), /number of bins/],
  [() => new BinMapper({ min: 0, max: 1, bins: 2 }).binOf(Number.NaN), /no bin/],
  [() => new Histogram1D({ min: 0, max: 1, bins: 2 }).quantile(0.5), /empty/],
  [() => new Histogram2D({ min: 0, max: 1, bins: 2 }).addInPlace([1], [1, 2]), /shapes differ/],
])("refuses %s", (call, message) => {
  expect(call).toThrow(message);
});

test.each([
  [Channel, 1 / 255],
  [Channel64F, -1 / 255],
  [Channel8, 1],
  [Channel16, 257],
])("adaptiveThreshold finds no pixel of a flat area above its mean, %#", (Class, step) => {
  for (const size of [3, 7, 31, 301]) {
    for (let level = 0; level < 256; level += 3) {
      const flat = Class.zeros(4, 5).fill(level * step);
      expect(flat.adaptiveThreshold(size).max(), `${level} in ${size}`).toBe(0);
      expect(flat.adaptiveThreshold(size, { invert: true }).min(), `${level} in ${size}`).toBe(255);
    }
  }
});

test.each(TYPES)("equalizing %s spans black to white", (type) => {
  const spread = Channel8.from([[0, 3, 3, 200, 255]])
    .convert(type)
    .equalizeHistogram();
  expect(spread.convert("u8").toArray()).toEqual([[0, 128, 128, 191, 255]]);
});

test("adaptiveThreshold notices one level in a wide window of bright pixels", () => {
  const bright = Channel16.zeros(101, 101).fill(65_534);
  bright.set(50, 50, 65_533);
  expect(bright.adaptiveThreshold(101, { border: "wrap" }).sum()).toBe(255 * (101 * 101 - 1));
});

test.each([
  [Channel, 40, 1e-6],
  [Channel64F, 40, 1e-12],
  [Channel32, 40, 1e-9],
  [Channel, 400, 1e-3],
])("equalizing gives each pixel its rank, however unevenly the values lie, %#", (Class, side, tolerance) => {
  const exponents = Channel64F.random(side, side, { seed: 3 });
  const channel = Class.fromFunction(side, side, (y, x) => 2 ** (30 * exponents.get(y, x)));
  const values = channel.toArray().flat();
  const noBrighter = new Map(values.toSorted((a, b) => a - b).map((value, index) => [value, index + 1]));
  const [darkest] = noBrighter.values();
  const errors = channel
    .equalizeHistogram()
    .convert("f64")
    .toArray()
    .flat()
    .map((share, i) => Math.abs(share - (noBrighter.get(values[i]) - darkest) / (values.length - darkest)));
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(tolerance);
});
