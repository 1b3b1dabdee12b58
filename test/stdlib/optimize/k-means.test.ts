import { expect, test } from "vitest";
import { kMeans, Matrix } from "../../../stdlib/index.ts";

const blobs = Matrix.randomNormal(300, 4, { seed: 1 }).map((noise, row, col) => noise + (row % 4 === col ? 12 : 0));

test.each([
  [1, 0],
  [1e-200, 0],
  [1e200, 0],
  [1, 1e12],
])("finds blobs in a unit of %d at %d", (unit, origin) => {
  const { labels } = kMeans(blobs.mul(unit).add(origin), 4);
  expect(new Set(labels).size).toBe(4);
  expect(labels.toArray()).toEqual(labels.toArray().map((_, row) => labels.get(row % 4)));
});

test("centres are their points' means, and points belong to the nearest", () => {
  const points = Matrix.random(200, 3, { seed: 2 });
  const { centers, labels, inertia } = kMeans(points, 7, { seed: 5 });
  for (const [k, center] of [...centers].entries()) {
    const own = labels.toArray().flatMap((label, row) => (label === k ? [row] : []));
    expect(points.pickRows(own).mean({ axis: 0 }).distance(center)).toBeLessThan(1e-12);
  }
  expect([...points].map((point) => centers.sub(point).elementNorm(2, { axis: 1 }).argmin())).toEqual(labels.toArray());
  expect(points.distance(centers.pickRows(labels)) ** 2).toBeCloseTo(inertia, 10);
  const total = (attempts) => [1, 2, 3].reduce((sum, seed) => sum + kMeans(points, 7, { seed, attempts }).inertia, 0);
  expect(total(10)).toBeLessThan(total(1));
  expect(kMeans(points, 7, { seed: 5 }).centers.equals(centers)).toBe(true);
});

test("too few points, and NaN, are refused", () => {
  expect(() => kMeans([[1], [1], [1]], 2)).toThrow(/distinct points, not 1/);
  expect(() => kMeans([], 1)).toThrow(/distinct points, not 0/);
  expect(() => kMeans([[1], [NaN]], 1)).toThrow(/points\[1\]/);
  expect(() => kMeans([[1]], 0)).toThrow(RangeError);
});
