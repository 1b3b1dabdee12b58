import { expect, test } from "vitest";
import { BandMatrix, Vector } from "../../../stdlib/linalg/index.ts";
import { errorOf, expectClose, normal, scales } from "./support.ts";

test.each([
  [0, 0, 0],
  [1, 0, 0],
  [6, 0, 2],
  [6, 2, 0],
  [9, 1, 1],
  [30, 4, 2],
  [30, 20, 29],
])("a band of size %i with %i and %i diagonals acts as its dense copy", (n, lower, upper) => {
  const dense = normal(n, n).upperTriangle(-lower).lowerTriangle(upper);
  const band = BandMatrix.from(dense);
  expect([band.size, band.lower, band.upper, band.toMatrix().equals(dense)]).toEqual([n, lower, upper, true]);
  for (const B of [normal(n, 3), normal(n, 2).col(1)]) {
    expectClose(band.mul(B), dense.mul(B));
    expectClose(band.solve(B), dense.solve(B), dense.solve(B).norm(), 1e-10);
    expectClose(
      band.solve(B, { transpose: true }),
      dense.transpose().solve(B),
      dense.transpose().solve(B).norm(),
      1e-10,
    );
  }
});

test("it pivots, and ignores units of measure", () => {
  expect([
    ...BandMatrix.from([
      [0, 1],
      [1, 0],
    ]).solve([1, 2]),
  ]).toEqual([2, 1]);
  const [dense, units] = [normal(8, 8).upperTriangle(-1).lowerTriangle(2), scales(8, 80, 1)];
  expectClose(BandMatrix.from(dense.scaleRows(units)).solve(units), dense.solve(units.div(units)));
});

test("a long band needs no dense room", () => {
  const n = 20_000;
  const T = BandMatrix.zeros(n, 1, 1);
  for (const k of [-1, 0, 1]) T.diagonal(k).fill(k === 0 ? 2 : -1);
  const parabola = Vector.fromFunction(n, (k) => ((k + 1) * (n - k)) / 2);
  expectClose(T.solve(Vector.zeros(n).fill(1)), parabola, parabola.norm(), 1e-8);
});

test("it says what is wrong", () => {
  const T = BandMatrix.zeros(3, 0, 1);
  T.set(0, 1, 5);
  T.set(2, 0, 0);
  expect(`${T}`).toBe("BandMatrix 3×3 (diagonals 0 to 1)\n  0  5  ·\n  ·  0  0\n  ·  ·  0");
  expect(errorOf(() => T.set(2, 0, 1))).toMatch(/^RangeError: \(2, 0\) is outside the band/);
  expect(errorOf(() => T.mul([1, 2]))).toMatch(/^ShapeError: .*3×3.*length 2/);
  for (const singular of [
    T,
    BandMatrix.zeros(3, 1, 1),
    BandMatrix.from([
      [0.1, 0.2, 0.3],
      [0.4, 0.5, 0.6],
      [0.5, 0.7, 0.9],
    ]),
  ]) {
    expect(errorOf(() => singular.solve([1, 2, 3]))).toMatch(/^SingularMatrixError/);
  }
});
