import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { unlessDegenerate } from "../../../stdlib/geometry/views/evidence.ts";
import {
  Camera,
  detectFeatures,
  EuclideanTransform3D,
  estimateFundamental,
  mat,
  matchFeatures,
  readImage,
  Vector,
  vec,
} from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { expectClose, failure, jitter, plain, randomPoints } from "./support.ts";

const PINHOLE = { fx: 800, fy: 780, cx: 400, cy: 300 };
const pinhole = new Camera(PINHOLE);
const camera = new Camera({ ...PINHOLE, distortion: [-0.2, 0.05, 0.001, -0.002] });
const python = pythonWith("cv2", "numpy");

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const direction = (random) => vec(random.normal(), random.normal(), random.normal()).normalize();
const refused = (cause) => failure("EstimationError", cause);
const degreesBetween = (a, b) => (2 * Math.asin(a.rotation.sub(b.rotation).norm() / Math.sqrt(8)) * 180) / Math.PI;

/** Two views of points about 6 away. The first `outliers` pairs are wrong. `depth` gives z from x, y and the index. */
function scene(seed, { count = 100, noise = 0, outliers = 0, depth, translation, lens = camera, place } = {}) {
  const random = new Random(seed);
  const between = (reach) => reach * (2 * random.uniform() - 1);
  const points = seeds(count).map((i) => {
    const [x, y] = [between(2), between(1.5)];
    return place?.(x) ?? [x, y, depth?.(x, y, i) ?? 6 + between(2)];
  });
  const rotation = { axis: direction(random), angle: between(0.2) };
  const pose = new EuclideanTransform3D({ rotation, translation: translation ?? direction(random) });
  const from = jitter(random, plain(lens.project(points)), noise);
  const to = jitter(random, plain(lens.project(points, pose)), noise);
  to.splice(0, outliers, ...randomPoints(random, outliers));
  return { points, pose, from, to };
}

const slope = (x, y) => 6 + 0.3 * x - 0.2 * y;
const onLine = (x) => [x, 0.4 * x, 6 + 0.5 * x];
const SPOILT = { noise: 0.4, outliers: 30 };

function expectInliers(inliers, { outliers, count = 100 }) {
  expect(inliers.filter((index) => index < outliers).length).toBeLessThanOrEqual(3);
  expect(inliers.length).toBeGreaterThan(0.85 * (count - outliers));
}

describe("estimatePose", () => {
  it.each([
    ["deep", undefined],
    ["flat", slope],
  ])("is exact from four points of a %s scene", (_, depth) => {
    for (const seed of seeds(30)) {
      const { points, to, pose } = scene(seed, { count: 4, depth });
      expectClose(camera.estimatePose(points, to).pose.toMatrix(), pose.toMatrix(), 1e-7);
    }
  });

  it("finds a square that faces the camera", () => {
    const square = [
      [-1, -1, 0],
      [1, -1, 0],
      [1, 1, 0],
      [-1, 1, 0],
    ];
    for (const distance of [3, 50]) {
      const pose = new EuclideanTransform3D({ translation: [0, 0, distance] });
      expectClose(camera.estimatePose(square, camera.project(square, pose)).pose.toMatrix(), pose.toMatrix(), 1e-5);
    }
  });

  it("leaves out outliers, also those that the lens cannot reach", () => {
    const lens = new Camera({ ...PINHOLE, distortion: [-0.2] });
    for (const seed of seeds(10)) {
      const { points, to, pose } = scene(seed, { noise: 0.5, outliers: 60, lens, depth: seed % 2 ? slope : undefined });
      to[0] = [1e5, 1e5];
      points[1] = [1e30, 0, 0];
      const found = lens.estimatePose(points, to);
      expect(degreesBetween(found.pose, pose)).toBeLessThan(0.5);
      expect(found.inliers).toEqual(seeds(100).slice(60));
    }
  });

  it.each([
    [1e-100, 0],
    [1e100, 0],
    [1, 1e8],
  ])("works in units of %d, %d from the origin", (unit, offset) => {
    const { points, to, pose } = scene(1);
    const moved = mat(points).mul(unit).add(offset);
    const found = camera.estimatePose(moved, to).pose;
    expect(degreesBetween(found, pose)).toBeLessThan(1e-5);
    expectClose(camera.project(moved, found), to, 1e-3);
  });

  it.skipIf(!python)("agrees with OpenCV's solvePnP", () => {
    const { points, to } = scene(2, { noise: 0.3 });
    const program = `import cv2, json, sys, numpy as np
_, r, t = cv2.solvePnP(*map(np.array, json.load(sys.stdin)))
print(json.dumps(np.hstack([cv2.Rodrigues(r)[0], t]).tolist()))`;
    const expected = python(program, [points, to, camera.matrix.toArray(), camera.distortion.toArray()]);
    expectClose(camera.estimatePose(points, to, { threshold: 100 }).pose.toMatrix().block(0, 0, 3, 4), expected, 1e-6);
  });
});

describe("relativePose", () => {
  it("is exact from few exact pairs, also for a move along an axis", () => {
    for (const seed of seeds(10)) {
      const { from, to, pose } = scene(seed, { count: 8 });
      expectClose(camera.relativePose(from, to).pose.toMatrix(), pose.toMatrix(), 1e-6);
    }
    for (const translation of [
      [1, 0, 0],
      [0, -1, 0],
      [0, 0, 1],
    ]) {
      const { points, from } = scene(0, { count: 30 });
      const pose = new EuclideanTransform3D({ translation });
      expectClose(camera.relativePose(from, camera.project(points, pose)).pose.toMatrix(), pose.toMatrix(), 1e-6);
    }
  });

  it.each([
    ["a deep scene", {}],
    ["a flat scene", { depth: slope, translation: [1, 0, 0] }],
    ["a plane with a few points off it", { depth: (x, y, i) => (i < 88 ? slope(x, y) : 4) }],
  ])("withstands noise and outliers in %s", (_, shape) => {
    for (const seed of seeds(5)) {
      const { from, to, pose } = scene(seed, { ...SPOILT, ...shape });
      const found = camera.relativePose(from, to);
      expect(degreesBetween(found.pose, pose)).toBeLessThan(1.5);
      expect(found.pose.translation.norm()).toBeCloseTo(1, 12);
      expect(found.pose.translation.angleTo(pose.translation)).toBeLessThan(0.15);
      expectInliers(found.inliers, SPOILT);
    }
  });

  it("takes the direction from a few near points among distant ones", () => {
    for (const seed of seeds(4)) {
      const { points, pose } = scene(seed);
      const random = new Random(seed);
      const spread = points.map((point, i) => point.map((part) => (i < 85 ? 1e4 * part : part)));
      const [from, to] = [undefined, pose].map((view) => jitter(random, plain(camera.project(spread, view)), 0.5));
      expect(camera.relativePose(from, to).pose.translation.angleTo(pose.translation)).toBeLessThan(0.05);
    }
  });

  it("gives no wrong motion for six noisy pairs", () => {
    const errors = seeds(20).flatMap((seed) => {
      const { from, to, pose } = scene(seed, { count: 6, noise: 0.5 });
      return unlessDegenerate(() => camera.relativePose(from, to).pose.translation.angleTo(pose.translation)) ?? [];
    });
    expect(errors.length).toBeGreaterThan(0);
    expect(Math.max(...errors)).toBeLessThan(0.5);
  });

  it("refuses a flat scene that two motions explain", () => {
    const { from, to } = scene(0, { ...SPOILT, depth: slope, translation: [0.5, 0, 1] });
    expect(() => camera.relativePose(from, to)).toThrow(refused(/flat, and two motions/));
  });

  it.each([{}, SPOILT, { noise: 1, outliers: 10 }])("refuses a camera that only turned, with %o", (faults) => {
    for (const seed of seeds(3)) {
      const { from, to } = scene(seed, { ...faults, translation: [0, 0, 0] });
      expect(() => camera.relativePose(from, to)).toThrow(refused(/only turned/));
      expect(() => camera.relativePose(from, from)).toThrow(refused(/only turned/));
    }
  });

  it("follows its threshold and its seed, and takes in more pairs than it searches", () => {
    const { from, to } = scene(0, { count: 2500, noise: 0.5 });
    const found = camera.relativePose(from, to, { threshold: 3, seed: 4 });
    expect(found.inliers).toHaveLength(2500);
    expect(camera.relativePose(from, to, { threshold: 3, seed: 4 })).toEqual(found);
  });

  it.skipIf(!hasShared)("finds the turn between neighbouring views of the temple", () => {
    const lines = readFileSync(sharedPath("data/temple/templeSR_par.txt"), "utf8").split("\n");
    const viewOf = (number) => {
      const [name, ...fields] = lines[number].split(" ");
      const values = fields.map(Number);
      return {
        lens: new Camera({ fx: values[0], fy: values[4], cx: values[2], cy: values[5] }),
        pose: new EuclideanTransform3D({ rotation: [9, 12, 15].map((start) => values.slice(start, start + 3)) }),
        features: detectFeatures(readImage(sharedPath("data/temple", name))),
      };
    };
    for (const views of [[1, 2].map(viewOf), [10, 11].map(viewOf)]) {
      for (const [a, b] of [views, views.toReversed()]) {
        const { from, to } = matchFeatures(a.features, b.features);
        const truth = b.pose.compose(a.pose.inv());
        const errors = seeds(3).map((seed) => degreesBetween(a.lens.relativePose(from, to, { seed }).pose, truth));
        expect(Vector.from(errors).median()).toBeLessThan(1.5);
      }
    }
  });
});

describe("triangulate", () => {
  it.each([1, 1e-100, 1e100])("gives the points in the first view's frame, in units of %d", (unit) => {
    const { points, from, to, pose } = scene(3);
    const scaled = new EuclideanTransform3D({ rotation: pose.rotation, translation: pose.translation.mul(unit) });
    expectClose(camera.triangulate(from, to, scaled).div(unit), points, 1e-8);
  });

  it("gives NaN at infinity and behind the cameras, and refuses views without a baseline", () => {
    const pose = new EuclideanTransform3D({ translation: [-1, 0, 0] });
    const from = [
      [400, 300],
      [400, 300],
      [400, 300],
    ];
    const points = pinhole
      .triangulate(
        from,
        [
          [300, 300],
          [400, 300],
          [500, 300],
        ],
        pose,
      )
      .toArray();
    expect(points).toEqual([
      [0, 0, 8],
      [NaN, NaN, NaN],
      [NaN, NaN, NaN],
    ]);
    expect(() => pinhole.triangulate(from, from, new EuclideanTransform3D())).toThrow(refused(/no baseline/));
  });

  it.skipIf(!python)("moves the pixels as OpenCV's correctMatches does", () => {
    const { from, to, pose } = scene(4, { noise: 1, lens: pinhole, translation: [1, 0.2, 0.3] });
    const program = `import cv2, json, sys, numpy as np
K, R, t, a, b = map(np.array, json.load(sys.stdin))
F = np.linalg.inv(K).T @ np.cross(t, R.T).T @ np.linalg.inv(K)
print(json.dumps([points[0].tolist() for points in cv2.correctMatches(F, a[None], b[None])]))`;
    const expected = python(program, [...plain([pinhole.matrix, pose.rotation, pose.translation]), from, to]);
    const points = pinhole.triangulate(from, to, pose);
    expectClose([pinhole.project(points), pinhole.project(points, pose)], expected, 1e-5);
  });
});

describe("estimateFundamental", () => {
  const medianMiss = (matrix, { from, to }) => {
    const misses = from.map((point, i) => {
      const line = matrix.mul(vec(...point, 1));
      return Math.abs(line.dot([...to[i], 1])) / Math.hypot(line.x, line.y);
    });
    return Vector.from(misses).median();
  };

  it("is exact from eight pairs, with rank 2 and norm 1", () => {
    for (const seed of seeds(10)) {
      const { from, to } = scene(seed, { lens: pinhole });
      const { matrix } = estimateFundamental(from.slice(0, 8), to.slice(0, 8));
      expect(medianMiss(matrix, { from, to })).toBeLessThan(1e-6);
      expect(matrix.norm()).toBeCloseTo(1, 12);
      expect(matrix.svd().s.get(2)).toBeLessThan(1e-15);
    }
  });

  it.each([
    ["a deep scene", undefined],
    ["a plane with a few points off it", (x, y, i) => (i < 88 ? slope(x, y) : 3 + (i % 3) / 2)],
  ])("withstands noise and outliers in %s", (_, depth) => {
    for (const seed of seeds(5)) {
      const { from, to } = scene(seed, { ...SPOILT, depth, lens: pinhole });
      const { matrix, inliers } = estimateFundamental(from, to);
      expect(medianMiss(matrix, scene(seed, { depth, lens: pinhole }))).toBeLessThan(0.25);
      expectInliers(inliers, SPOILT);
    }
  });

  it("finds the same pairs far from the origin and in another unit", () => {
    const { from, to } = scene(0, { ...SPOILT, lens: pinhole });
    const [farFrom, farTo] = [from, to].map((points) => mat(points).add(1e7).mul(1e-9));
    expect(estimateFundamental(farFrom, farTo, { threshold: 1e-9 }).inliers).toEqual(
      estimateFundamental(from, to).inliers,
    );
  });

  it.each([{}, SPOILT, { noise: 1, outliers: 10 }])("refuses a flat scene and a pure turn, with %o", (faults) => {
    for (const [seed, shape] of [{ depth: slope }, { translation: [0, 0, 0] }].entries()) {
      const { from, to } = scene(seed, { ...faults, ...shape, lens: pinhole });
      expect(() => estimateFundamental(from, to)).toThrow(refused(/scene is flat, or the camera only turned/));
    }
  });
});

it("matches that share one pixel do not make it an epipole", () => {
  const { from, to } = scene(0, { noise: 0.3, lens: pinhole });
  to.fill([123, 456], 0, 55);
  for (const { inliers } of [pinhole.relativePose(from, to), estimateFundamental(from, to)]) {
    expectInliers(inliers, { outliers: 55 });
  }
});

describe.each([
  ["estimatePose", 4, ({ points, to }, options) => pinhole.estimatePose(points, to, options)],
  ["relativePose", 6, ({ from, to }, options) => pinhole.relativePose(from, to, options)],
  ["estimateFundamental", 8, ({ from, to }, options) => estimateFundamental(from, to, options)],
])("%s names the cause", (_, fewest, estimate) => {
  it("of bad arguments", () => {
    const good = scene(0);
    expect(() => estimate(scene(0, { count: fewest - 1 }))).toThrow(refused(`at least ${fewest}`));
    expect(() => estimate({ ...good, to: good.to.slice(1) })).toThrow(failure("ShapeError", /pair up/));
    expect(() => estimate({ ...good, to: good.to.with(3, [NaN, 0]) })).toThrow(failure("RangeError", /\[3\].*finite/));
    expect(() => estimate(good, { threshold: 0 })).toThrow(/threshold/);
  });

  it.each([{}, { noise: 0.4 }, SPOILT])("of points on one line, with %o", (faults) => {
    expect(() => estimate(scene(1, { ...faults, place: onLine, lens: pinhole }))).toThrow(refused(/collinear/));
  });

  it("of pure noise", () => {
    expect(() => estimate(scene(0, { count: 15, outliers: 15 }))).toThrow(refused(/chance explains/));
  });
});
