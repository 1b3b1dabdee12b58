// Long arrays go through SIMD loops and a quicksort of ours. The truth here is plain JavaScript, element by element.
import { describe, expect, test } from "vitest";
import { ELEMENT_TRAITS, storable } from "../../../stdlib/core/element-type.ts";
import { Random } from "../../../stdlib/core/random.ts";
import { RUN_LENGTH } from "../../../stdlib/linalg/arrays/simd-runs.ts";
import { Matrix, Vector } from "../../../stdlib/linalg/index.ts";

const LENGTHS = [255, 256, 257, 258, 259, RUN_LENGTH - 1, RUN_LENGTH + 1, RUN_LENGTH + 52, 2 * RUN_LENGTH + 7];
const ODD = [
  NaN,
  Infinity,
  -Infinity,
  0,
  -0,
  0.5,
  -0.5,
  0.49999999999999994,
  254.5,
  2 ** 52 + 1,
  -(2 ** 31) - 0.5,
  1e-320,
];

function numbers(length, seed, odd = ODD) {
  const random = new Random(seed);
  return Array.from({ length }, () =>
    odd.length > 0 && random.below(8) === 0 ? odd[random.below(odd.length)] : random.normal() * 10 ** random.below(11),
  );
}

const firstDifference = (vector, expected) => vector.toArray().findIndex((value, i) => !Object.is(value, expected[i]));

describe.each(LENGTHS)("with %i elements", (length) => {
  const [a, b] = [numbers(length, 1), numbers(length, 2)];
  const [x, y] = [Vector.from(a), Vector.from(b)];

  test("element-wise results have the bits of JavaScript's", () => {
    for (const [result, scalar] of [
      [x.add(y), (p, q) => p + q],
      [x.sub(y), (p, q) => p - q],
      [x.subFrom(3), (p) => 3 - p],
      [x.mulElements(y), (p, q) => p * q],
      [x.div(y), (p, q) => p / q],
      [x.divInto(3), (p) => 3 / p],
      [x.minElements(y), Math.min],
      [x.maxElements(y), Math.max],
      [x.neg(), (p) => -p],
      [x.abs(), Math.abs],
      [x.sqrt(), Math.sqrt],
    ]) {
      const expected = a.map((p, i) => scalar(p, b[i]));
      expect(firstDifference(result, expected), String(scalar)).toBe(-1);
    }
  });

  test.each([
    ["eq", (p, q) => p === q],
    ["ne", (p, q) => p !== q],
    ["lt", (p, q) => p < q],
    ["le", (p, q) => p <= q],
    ["gt", (p, q) => p > q],
    ["ge", (p, q) => p >= q],
  ])("%s marks what JavaScript's operator does", (name, holds) => {
    for (const other of [y, 0.5, -0, NaN, -Infinity]) {
      const expected = a.map((p, i) => +holds(p, other === y ? b[i] : other));
      expect(firstDifference(x[name](other).where(1, 0), expected)).toBe(-1);
    }
  });

  test.each(Object.keys(ELEMENT_TRAITS))("a cast to %s stores what `set` would", (type) => {
    const expected = ELEMENT_TRAITS[type].array.from(a, (value) => storable(value, type));
    expect(firstDifference(x.cast(type), expected)).toBe(-1);
  });

  test("the first extreme is found wherever it is, and NaN beats it", () => {
    const values = numbers(length, 3, []);
    for (const place of [0, 1, 2, 3, 4, 5, 6, 7, length >> 1, length - 2]) {
      const planted = (value) => Vector.from(values.with(place, value).with(-1, value));
      expect([planted(1e20).argmax(), planted(-1e20).argmin(), planted(NaN).argmin()]).toEqual([place, place, place]);
      expect([planted(-1e20).norm(Infinity), planted(NaN).max(), planted(NaN).isFinite()]).toEqual([1e20, NaN, false]);
    }
    for (const place of [0, 1, 2, 3, 4, 5, 6, 7, length - 1]) {
      const spoilt = Vector.from(values.with(place, NaN));
      expect([spoilt.argmax(), spoilt.argmin()]).toEqual([place, place]);
    }
    const lowest = Vector.zeros(length).fill(-Infinity);
    expect([lowest.argmax(), lowest.max(), lowest.neg().min()]).toEqual([0, -Infinity, Infinity]);
    expect([Vector.zeros(length).neg().max(), Vector.zeros(length).min()]).toEqual([-0, 0]);
    expect(Vector.range(length).argmax()).toBe(length - 1);
    expect(Vector.range(length).add(1).neg().max()).toBe(-1);
  });

  test("sums lose nothing to cancellation, and keep infinity and NaN", () => {
    const whole = numbers(length, 4, []).map((value, i) => Math.round(value) * (i % 3 === 0 ? 2 ** 20 : 1));
    expect(Vector.from(whole).sum()).toBe(Number(whole.reduce((sum, value) => sum + BigInt(value), 0n)));
    expect(Vector.from(whole.with(-1, Infinity)).sum()).toBe(Infinity);
    expect(Vector.from(whole.with(5, Infinity).with(6, -Infinity)).sum()).toBe(NaN);
    expect(Vector.zeros(length).fill(1e308).mean() / 1e308).toBeCloseTo(1, 12);
    expect(Vector.range(length).add(1e9).std()).toBeCloseTo(Math.sqrt((length ** 2 - 1) / 12), 9);
  });
});

test.each(Object.keys(ELEMENT_TRAITS))("arithmetic on a block of %s leaves its surroundings alone", (type) => {
  const whole = Matrix.fromFunction(70, 80, (row, col) => (row * 7 + col) % 100).cast(type);
  const isInside = (row, col) => row >= 3 && row < 64 && col >= 5 && col < 58;
  const expected = whole.map((value, row, col) => value + (isInside(row, col) ? 2 : 0)).toArray();
  whole.block(3, 5, 61, 53).addInPlace(2);
  expect(whole.toArray()).toEqual(expected);
});

test("callbacks may nest deeper than there are buffers in Wasm memory, and may throw", () => {
  const ones = Vector.zeros(300).fill(1);
  const nested = (depth) =>
    ones.map((one, i) =>
      i === 7 && depth > 0
        ? nested(depth - 1)
            .add(ones)
            .max()
        : one,
    );
  expect(() => ones.map(() => ones.map(() => ones.get(-999)).sum())).toThrow();
  expect(nested(20).sum()).toBe(299 + 21);
});

test.each([
  ["random", (random) => random.normal()],
  ["few", (random) => random.below(3)],
  ["equal", () => 7],
  ["falling", (_, i) => -i],
  ["rising and falling", (_, i) => Math.abs(i - 30_000)],
  ["partly NaN", (random) => (random.below(9) === 0 ? NaN : random.normal())],
])("%s values sort as in a typed array, and have its median", (_name, valueAt) => {
  for (const length of [16_385, 70_000]) {
    const random = new Random(length);
    const values = Float64Array.from({ length }, (_, i) => valueAt(random, i));
    const vector = Vector.from([...values]);
    const expected = values.toSorted();
    const middle = expected[(length - 1) >> 1] / 2 + expected[length >> 1] / 2;
    expect(firstDifference(vector.sorted(), expected)).toBe(-1);
    expect(vector.median()).toBe(values.includes(NaN) ? NaN : middle);
    expect(firstDifference(vector, values)).toBe(-1);
  }
});
