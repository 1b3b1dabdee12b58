import { describe, expect, test } from "vitest";
import * as stdlib from "../../../stdlib/index.ts";

const library = { ...stdlib };
const { Channel, Channel64F, Circle, Ellipse, EllipseExtractor, Line2D, LkTracker, Matrix, RansacEstimator, mat } =
  library;

describe.each([1e-300, 1e-160, 1e-105, 1e-30, 1e30, 1e105, 1e160, 1e300])("lengths in units of %d", (unit) => {
  const noise = (rows, cols, seed) => Matrix.randomNormal(rows, cols, { seed });
  const arc = mat(new Ellipse([3, -2], 5, 4, 0.4).points(30).slice(0, 22)).addScaled(noise(22, 2, 1), 0.02);

  test.each(["Line2D", "Circle", "Ellipse"])("%s is fitted and measured as in units of 1", (name) => {
    const fits = {
      fit: (scale) => library[name].fit(arc.mul(scale)),
      ransac: (scale) => new RansacEstimator(library[name], { threshold: scale }).estimate(arc.mul(scale)).model,
    };
    for (const fitted of Object.values(fits)) {
      for (const point of [
        [1, 1],
        [3, -2],
        [20, 7],
      ]) {
        expect(fitted(unit).distance(point.map((value) => value * unit)) / unit).toBeCloseTo(
          fitted(1).distance(point),
          6,
        );
      }
    }
  });

  test.each([
    "EuclideanTransform2D",
    "SimilarityTransform2D",
    "AffineTransform2D",
    "ProjectiveTransform2D",
    "EuclideanTransform3D",
  ])("%s is estimated and inverted as in units of 1", (name) => {
    const cols = name.endsWith("3D") ? 3 : 2;
    const from = noise(12, cols, 2);
    const to = from.add(3).addScaled(noise(12, cols, 3), 0.02);
    const plain = library[name].estimate(from, to).apply(from);
    for (const toUnit of name.startsWith("Euclidean") ? [unit] : [unit, 1]) {
      const found = library[name].estimate(from.mul(unit), to.mul(toUnit));
      expect(found.apply(from.mul(unit)).div(toUnit).distance(plain)).toBeLessThan(1e-6);
      expect(found.inv().apply(plain.mul(toUnit)).div(unit).distance(from)).toBeLessThan(1e-6);
    }
    to.set(4, 0, 50);
    const robust = (scale) =>
      new RansacEstimator(library[name], { threshold: 0.3 * scale }).estimate(from.mul(scale), to.mul(scale));
    expect(robust(unit).inliers).toEqual([0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11]);
    expect(robust(unit).errors.div(unit).distance(robust(1).errors)).toBeLessThan(1e-4);
  });
});

test.each([1e-200, 1e200])("RANSAC refuses lengths in units of %d for a model that it cannot rescale", (unit) => {
  const estimator = new RansacEstimator({ sampleSize: 2, fit: Line2D.fit }, { threshold: unit });
  expect(() => estimator.estimate(Matrix.random(5, 2, { seed: 1 }).mul(unit))).toThrow("scale the points");
});

test("distances are right from afar, and from an ellipse that is all but a segment", () => {
  expect(new Ellipse([0, 0], 5, 3).distance([3e300, 4e300]) / 5e300).toBeCloseTo(1, 14);
  expect(new Ellipse([0, 0], 5, 1e-200).distance([8, 4])).toBeCloseTo(5, 14);
  expect(new Ellipse([0, 0], 1e200, 1).distance([0, 4])).toBeCloseTo(3, 14);
  expect(new Circle([0, 0], 1e-300).distance([3e-300, 0]) / 2e-300).toBeCloseTo(1, 14);
  expect(
    Line2D.fit([
      [0, 0],
      [1, 1],
      [1e300, 1e300],
    ]).angle,
  ).toBeCloseTo(Math.PI / 4, 14);
});

describe("pictures of extreme brightness", () => {
  const scene = Channel.random(80, 100, { seed: 1 })
    .mul(0.01)
    .drawEllipse({ center: [60, 45], a: 25, b: 15, angle: 0.4 }, { fill: true, color: 0.8 })
    .drawRect({ x: 10, y: 10, width: 15, height: 20 }, { fill: true, color: 0.5 })
    .gaussianBlur(1);
  const texture = Channel.random(120, 160, { seed: 1 }).gaussianBlur(2);
  const f32 = [1e-35, 1e-30, 1e22, 3e38].map((unit) => [Channel, unit]);

  test.each([...f32, [Channel64F, 1e-250], [Channel64F, 1e250]].map(([type, unit]) => [type.name, unit]))(
    "a %s times %d has the same edges, corners, features and ellipses",
    (name, unit) => {
      const [plain, scaled] = [1, unit].map((factor) => library[name].from(scene).mul(factor));
      expect(plain.canny().sum()).toBeGreaterThan(100 * 255);
      expect(scaled.canny().equals(plain.canny())).toBe(true);
      expect(scaled.canny({ high: 0.5 * unit }).equals(plain.canny({ high: 0.5 }))).toBe(true);
      for (const method of ["harris", "shi-tomasi"]) {
        expect(
          mat(library.detectCorners(scaled, { method })).distance(mat(library.detectCorners(plain, { method }))),
        ).toBeLessThan(1e-2);
      }
      const outlines = (picture) =>
        mat(new EllipseExtractor().extract(picture).flatMap((ellipse) => ellipse.points(4)));
      expect(outlines(plain).rows).toBeGreaterThan(0);
      expect(outlines(scaled).distance(outlines(plain))).toBeLessThan(1e-2);
      const features = (factor) =>
        mat(library.detectFeatures(library[name].from(texture).mul(factor), { max: 20 }).points);
      expect(features(unit).distance(features(1))).toBeLessThan(1e-2);
    },
  );

  test.each(f32.map(([, unit]) => unit))("times %d, slopes scale and points are tracked alike", (unit) => {
    expect(scene.mul(unit).gradientMagnitude().div(unit).distance(scene.gradientMagnitude())).toBeLessThan(1e-4);
    const tracked = (factor) => {
      const tracker = new LkTracker({ maxCorners: 10 });
      const [first, second] = [0, 2].map((x) => texture.crop({ x, y: 0, width: 150, height: 120 }).mul(factor));
      tracker.start(first);
      return mat(tracker.track(second).filter(Boolean));
    };
    expect(tracked(unit).distance(tracked(1))).toBeLessThan(1e-2);
  });

  test.each([1e-250, 1e250])("times %d, what is computed in f32 is refused", (unit) => {
    const picture = Channel64F.from(scene).mul(unit);
    for (const call of [
      () => library.Vocabulary.train([picture]),
      () => picture.gradients(),
      () => picture.gradientMagnitude(),
      () => new LkTracker().start(picture),
    ]) {
      expect(call).toThrow("beyond the range of f32");
    }
  });
});
