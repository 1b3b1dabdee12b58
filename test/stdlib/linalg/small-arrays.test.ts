import { expect, test } from "vitest";
import { combine, transform } from "../../../stdlib/linalg/arrays/elementwise.ts";
import * as loops from "../../../stdlib/linalg/arrays/loops.ts";
import { Matrix, mat, Vector } from "../../../stdlib/linalg/index.ts";
import { awkwardNumbers, errorOf, normal, scales, withSingularValues } from "./support.ts";

const SEEDS = Array.from({ length: 200 }, (_, seed) => seed);
const BINARY = { add: loops.add, subFrom: loops.subtractFrom, div: loops.divide, powElements: loops.power };
const UNARY = { neg: loops.negate, sqrt: loops.sqrt, round: loops.round };

/** Two views of one shape, from empty to just too large for the shortcuts. */
function operands(seed) {
  const [rows, cols] = [seed % 10, (seed * 7) % 11];
  const whole = Matrix.fromFunction(12, 12, awkwardNumbers(seed));
  return [whole.block(1, 2, rows, cols), whole.block(2, 0, rows, cols).clone()];
}

test("element-wise shortcuts give the bits of the general way", () => {
  for (const seed of SEEDS) {
    const [a, b] = operands(seed);
    const number = awkwardNumbers(seed, 0.5)();
    for (const [name, loop] of Object.entries(BINARY)) {
      expect(a[name](b).toArray()).toEqual(new Matrix(combine(a.grid, b.grid, loop, "f64")).toArray());
      expect(a[name](number).toArray()).toEqual(new Matrix(combine(a.grid, number, loop, "f64")).toArray());
    }
    for (const [name, loop] of Object.entries(UNARY)) {
      expect(a[name]().toArray()).toEqual(new Matrix(transform(a.grid, loop, "f64")).toArray());
    }
    expect(a.transpose().transpose().toArray()).toEqual(a.toArray());
  }
});

test("reductions give the bits that the same values in f32 give the general way", () => {
  for (const seed of SEEDS) {
    const narrow = Matrix.fromFunction(seed % 70, 2, awkwardNumbers(seed, 0.02)).cast("f32");
    const results = (m) => [m.sum(), m.col(0).dot(m.col(1)), m.col(1).norm(), m.col(0).norm(1), m.col(0).norm(3)];
    expect(results(narrow.cast("f64"))).toEqual(results(narrow));
  }
});

test("values that share a slab do not touch each other, and none keeps much", () => {
  const values = SEEDS.map((seed) => Vector.from(new Array(1 + (seed % 64)).fill(0)));
  for (const [k, value] of values.entries()) value.addInPlace(k).slice(undefined, undefined, -1).setAll(value);
  for (const [k, value] of values.entries()) {
    expect(value.toArray()).toEqual(new Array(value.length).fill(k));
    expect(value.grid.data.byteLength).toBeLessThanOrEqual(2048);
  }
});

test("solving without the estimate refuses and gives what the factorisation object does", () => {
  for (const seed of SEEDS) {
    const n = 1 + (seed % 8);
    const graded = withSingularValues(n, n, (k) => 10 ** ((-(seed % 21) * k) / Math.max(1, n - 1)), seed);
    const a = mat(seed % 3 ? graded : graded.scaleRows(scales(n, 8, seed)));
    const b = normal(n, 2, seed);
    const refusal = errorOf(() => a.lu().inv());
    expect(errorOf(() => a.inv())).toBe(refusal);
    if (!refusal?.includes("Singular")) expect(a.solve(b).toArray()).toEqual(a.lu().solve(b).toArray());
  }
});
