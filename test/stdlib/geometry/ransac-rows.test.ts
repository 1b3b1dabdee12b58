import { expect, test } from "vitest";
import { Matrix, mat, RansacEstimator, Vector } from "../../../stdlib/index.ts";

/** The plane n · p = 1. */
const plane = (width) => ({ sampleSize: width, fit: (rows) => mat(rows).lstsq(Vector.ones(rows.length)).x });

test.each([1, 3, 5])("a model of rows that are %i wide is found, by residual or by residuals", (width) => {
  const cloud = Matrix.random(200, width, { seed: width }).add(1);
  for (let row = 0; row < 130; row++) cloud.row(row).divInPlace(cloud.row(row).sum());
  const measures = [{ residual: (n, point) => n.dot(point) - 1 }, { residuals: (n, points) => points.mul(n).sub(1) }];
  for (const measure of measures) {
    const { model, inliers } = new RansacEstimator({ ...plane(width), ...measure }, { threshold: 1e-6 }).estimate(
      cloud,
    );
    expect(inliers).toEqual(Vector.range(130).toArray());
    expect(model.distance(Vector.ones(width))).toBeLessThan(1e-9);
  }
});

test("residuals must give one error for each row", () => {
  const estimator = new RansacEstimator({ ...plane(3), residuals: () => [0] });
  expect(() => estimator.estimate(Matrix.random(9, 3, { seed: 1 }))).toThrow(/each of the 9 points, not 1/);
});
