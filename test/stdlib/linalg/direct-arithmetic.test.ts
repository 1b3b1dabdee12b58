import { expect, onTestFinished, test } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { RUN_LENGTH } from "../../../stdlib/linalg/arrays/simd-runs.ts";
import { Matrix } from "../../../stdlib/linalg/index.ts";
import { awkwardNumbers, errorOf } from "./support.ts";

const TYPES = ["f64", "f32", "i32", "u32", "i16", "u16", "i8", "u8"];
const OPERATIONS = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  subFrom: (x, y) => y - x,
  mulElements: (x, y) => x * y,
  div: (x, y) => x / y,
  divInto: (x, y) => y / x,
  minElements: Math.min,
  maxElements: Math.max,
};

const awkward = (rows, cols, seed, share) => Matrix.fromFunction(rows, cols, awkwardNumbers(seed, share));
const firstDifference = (actual, expected) => [...actual].findIndex((value, i) => !Object.is(value, expected[i]));

test.each(["f64", "f32"])("long arrays of %s round once from the exact operands", (type) => {
  const round = type === "f32" ? Math.fround : Number;
  // Rows of a larger matrix are packed too, but begin further on.
  const [a, b] = [1, 2].map((seed) => awkward(132, 131, seed).cast(type).block(seed, 0, 127, 131));
  const [xs, ys] = [a, b].map((matrix) => matrix.flatten().toArray());
  for (const [name, apply] of Object.entries(OPERATIONS)) {
    for (const other of [b, a, 2, 0.1, -0, NaN, Infinity, 1e300, 1e-50, 2 ** 24 + 1]) {
      const result = a[name](other);
      const expected = xs.map((x, i) => round(apply(x, other === b ? ys[i] : other === a ? x : other)));
      expect([result.type, firstDifference(result.flatten(), expected)], `${name}`).toEqual([type, -1]);
    }
  }
});

test("a long array is updated in place from a view that overlaps it, and nothing beside it changes", () => {
  const v = awkward(1, 9001, 3).row(0);
  const before = v.toArray();
  v.slice(1, -1).addInPlace(v.slice(0, -2));
  const expected = before.map((x, i) => (i === 0 || i === 9000 ? x : x + before[i - 1]));
  expect(firstDifference(v, expected)).toBe(-1);
});

test.each([
  [32, 2],
  [2, 131],
  [255, 7],
  [256, 3],
  [259, 1030],
  [2 * RUN_LENGTH + 3, 3],
  [40, 2051],
])("the column sums and means of %i×%i have the bits of each column's own", (rows, cols) => {
  for (const [seed, type] of TYPES.entries()) {
    const whole = awkward(rows + 1, cols + 1, seed, 0.5 / rows).cast(type);
    const view = whole.block(1, 1, rows, cols);
    const matrix = seed % 2 ? view.clone() : view;
    for (const name of ["sum", "mean"]) {
      const expected = Array.from({ length: cols }, (_, col) => matrix.col(col)[name]());
      expect(firstDifference(matrix[name]({ axis: 0 }), expected), `${type} ${name}`).toBe(-1);
    }
  }
});

test("long arithmetic and column sums poll the interrupt, and results are charged", () => {
  const a = Matrix.ones(500, 500);
  let [polls, charged] = [0, 0];
  const checkInterrupt = () => {
    if (++polls % 20 === 0) throw new Error("stop");
  };
  onTestFinished(installHost({ checkInterrupt, reserve: (bytes) => (charged += bytes) }));
  expect([() => a.add(a), () => a.sum({ axis: 0 })].map(errorOf)).toEqual(["Error: stop", "Error: stop"]);
  expect(charged).toBeGreaterThanOrEqual(500 * 500 * 8);
});
