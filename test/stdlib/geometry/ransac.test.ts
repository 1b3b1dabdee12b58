import { describe, expect, it, onTestFinished } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { Random } from "../../../stdlib/core/random.ts";
import {
  AffineTransform2D,
  Circle,
  Ellipse,
  EstimationError,
  EuclideanTransform2D,
  EuclideanTransform3D,
  Line2D,
  ProjectiveTransform2D,
  RansacEstimator,
  SimilarityTransform2D,
} from "../../../stdlib/index.ts";
import { expectClose, failure, jitter, randomPoints, rows } from "./support.ts";

const CORNERS = rows("0 0; 800 0; 800 600; 0 600");
const MOTION = new EuclideanTransform2D({ angle: 0.6, translation: [120, -90] });
const HOMOGRAPHY = new ProjectiveTransform2D(rows("0.9 0.2 30; -0.1 1.1 12; 4e-4 -2e-4 1"));
const range = (count) => Array.from({ length: count }, (_, i) => i);

/** The first `inlierCount` pairs follow the transform. */
function pairs(truth, count, inlierCount, seed = 1, sigma = 0.5) {
  const random = new Random(seed);
  const from = randomPoints(random, count);
  return [
    from,
    [...jitter(random, truth.apply(from.slice(0, inlierCount)), sigma), ...randomPoints(random, count - inlierCount)],
  ];
}

describe("RANSAC for built-in models", () => {
  it.each([
    ["a Euclidean transform among 90% outliers", MOTION, 20],
    ["a homography among 80% outliers", HOMOGRAPHY, 40],
  ])("recovers %s in at least 95 of 100 seeds", (_, truth, inlierCount) => {
    const recovered = range(100).filter((seed) => {
      const { model } = new RansacEstimator(truth.constructor, { seed }).estimate(
        ...pairs(truth, 200, inlierCount, seed),
      );
      return CORNERS.every((corner) => model.apply(corner).sub(truth.apply(corner)).norm() < 3);
    });
    expect(recovered.length).toBeGreaterThanOrEqual(95);
  });

  it.each([EuclideanTransform2D, SimilarityTransform2D, AffineTransform2D, ProjectiveTransform2D])(
    "finds the nine points of a moved grid, with errors under the model that it returns: %#",
    (Kind) => {
      const grid = [0, 10, 20].flatMap((y) => [0, 10, 20].map((x) => [x, y]));
      const [from, to] = [
        [...grid, [5, 5]],
        [...grid.map(([x, y]) => [x + 5, y - 3]), [90, 90]],
      ];
      for (const seed of range(30)) {
        const { model, inliers, errors } = new RansacEstimator(Kind, { seed }).estimate(from, to);
        expect(inliers).toEqual(range(9));
        expectClose(
          errors,
          from.map((point, i) => model.apply(point).sub(to[i]).norm()),
        );
        expectClose(model.apply([0, 0]), [5, -3]);
      }
    },
  );

  it("ends on the least-squares fit of its inliers, unless told not to refine", () => {
    const [from, to] = pairs(HOMOGRAPHY, 200, 100);
    const { model, inliers } = new RansacEstimator(ProjectiveTransform2D).estimate(from, to);
    expectClose(model.apply(CORNERS), ProjectiveTransform2D.estimate(from, to, { indices: inliers }).apply(CORNERS));
    const { errors } = new RansacEstimator(ProjectiveTransform2D, { refine: false }).estimate(from, to);
    expect(errors.toArray().filter((error) => error < 1e-8)).toHaveLength(4);
  });

  it("adapts the number of iterations, and repeats itself for a seed", () => {
    const run = (inlierCount, options) =>
      new RansacEstimator(EuclideanTransform2D, options).estimate(...pairs(MOTION, 100, inlierCount));
    expect(run(100).iterations).toBeLessThan(3);
    expect(run(20).iterations).toBe(Math.ceil(Math.log(0.001) / Math.log(1 - (20 * 19) / (100 * 99))));
    expect(run(20, { confidence: 0.9 }).iterations).toBeLessThan(run(20).iterations);
    expect(run(50, { confidence: 1, maxIterations: 77 }).iterations).toBe(77);
    expect(run(50, { threshold: 0.5 }).inliers.length).toBeLessThan(35);
    const unrefined = (seed) => run(50, { seed, refine: false }).model.angle;
    expect(unrefined(1)).toBe(unrefined(1));
    expect(unrefined(1)).not.toBe(unrefined(2));
  });

  it("finds lines, circles and ellipses among as many outliers", () => {
    const random = new Random(5);
    const find = (Shape, points) =>
      new RansacEstimator(Shape, { threshold: 1 }).estimate([
        ...jitter(random, points, 0.3),
        ...randomPoints(random, 80),
      ]).model;
    const line = find(
      Line2D,
      range(80).map((i) => [10 * i, 100 + 5 * i]),
    );
    expectClose([line.angle, line.distance([0, 100])], [Math.atan(0.5), 0], 0.2);
    const circle = find(Circle, new Ellipse([300, 200], 90, 90).points(80));
    expectClose([circle.center, circle.radius], [300, 200, 90], 0.2);
    const ellipse = find(Ellipse, new Ellipse([300, 200], 150, 60, 1).points(80));
    expectClose([ellipse.center, ellipse.a, ellipse.b, ellipse.angle], [300, 200, 150, 60, 1], 0.3);
  });

  it("finds a motion in space", () => {
    const random = new Random(6);
    const truth = new EuclideanTransform3D({ rotation: { axis: [1, 2, 3], angle: 2 }, translation: [5, 6, 7] });
    const cloud = (count) => jitter(random, Array(count).fill([0, 0, 0]), 100);
    const from = cloud(60);
    const { model, inliers } = new RansacEstimator(EuclideanTransform3D).estimate(from, [
      ...truth.apply(from.slice(0, 20)),
      ...cloud(40),
    ]);
    expect(inliers).toEqual(range(20));
    expectClose(model.toMatrix(), truth.toMatrix());
  });

  it("says why it cannot estimate", () => {
    const line = range(10).map((i) => [i, 2 * i]);
    const estimator = new RansacEstimator(ProjectiveTransform2D, { maxIterations: 50 });
    expect(() => estimator.estimate(line, line)).toThrow(
      failure("EstimationError", /every sample was degenerate.*collinear/),
    );
    expect(() => estimator.estimate([[0, 0]], [[0, 0]])).toThrow(failure("EstimationError", /at least 4 pairs, not 1/));
    expect(() => estimator.estimate(line)).toThrow(failure("TypeError", /call estimate\(from, to\)/));
    expect(() => new RansacEstimator(Circle).estimate(line, line)).toThrow(
      failure("TypeError", /call estimate\(points\)/),
    );
    expect(() => new RansacEstimator({})).toThrow(failure("TypeError", /estimate\(from, to\) or fit\(points\)/));
    const rigid = new RansacEstimator(EuclideanTransform2D, { maxIterations: 5 });
    expect(() => rigid.estimate(rows("0 0; 1 0"), rows("0 0; 50 0"))).toThrow(
      failure("EstimationError", /within the threshold/),
    );
  });

  it("reports progress to the end, and can be interrupted", () => {
    const run = () =>
      new RansacEstimator(EuclideanTransform2D, { confidence: 1, maxIterations: 500 }).estimate(
        ...pairs(MOTION, 50, 20),
      );
    const reports = [];
    onTestFinished(installHost({ reportProgress: (...report) => reports.push(report) }));
    run();
    expect([reports[0], reports.at(-1)]).toEqual([
      ["RANSAC", 63, 500],
      ["RANSAC", 500, 500],
    ]);
    reports.length = 0;
    installHost({ checkInterrupt: () => expect(reports.length, "interrupted").toBeLessThan(2) });
    expect(run).toThrow(/interrupted/);
  });
});

describe("RANSAC for a model of one's own", () => {
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const meanShift = (from, to) => ({
    dx: mean(from.map((p, i) => to[i].x - p.x)),
    dy: mean(from.map((p, i) => to[i].y - p.y)),
  });
  const shifted = pairs(new EuclideanTransform2D({ translation: [5, -3] }), 60, 20, 1, 0);

  class Shift {
    static estimate(from, to) {
      return Object.assign(new Shift(), meanShift(from, to));
    }
    apply([x, y]) {
      return { x: x + this.dx, y: y + this.dy };
    }
  }

  it.each([
    ["a class whose models have apply", Shift],
    ["models that are functions", { estimate: (from, to) => (point) => point.add(Object.values(meanShift(from, to))) }],
    [
      "plain data with a residual",
      {
        sampleSize: 1,
        estimate: meanShift,
        residual: ({ dx, dy }, p, q) => Math.hypot(p.x + dx - q.x, p.y + dy - q.y),
      },
    ],
    ["a wrapper that refuses small samples", { estimate: (from, to) => AffineTransform2D.estimate(from, to) }],
    ["one that trips over small samples", { estimate: (from, to) => from[1].x && Shift.estimate(from, to) }],
  ])("takes %s", (_, model) => {
    expect(new RansacEstimator(model).estimate(...shifted).inliers).toEqual(range(20));
  });

  it("does not stop at a sample size that gives a model, but too poor a one", () => {
    const lenient = { estimate: (from, to) => (from.length < 3 ? Shift : AffineTransform2D).estimate(from, to) };
    for (const seed of range(5)) {
      expect(new RansacEstimator(lenient, { seed }).estimate(...pairs(MOTION, 40, 16, seed)).inliers).toEqual(
        range(16),
      );
    }
  });

  it("rules most samples out on a few points, and still finds the model", () => {
    let calls = 0;
    const counting = {
      sampleSize: 2,
      estimate: (from, to) => EuclideanTransform2D.estimate(from, to),
      residual: (model, from, to) => ++calls && model.apply(from).sub(to).norm(),
    };
    for (const seed of range(10)) {
      calls = 0;
      const { inliers, iterations } = new RansacEstimator(counting, { seed }).estimate(...pairs(MOTION, 100, 15, seed));
      expect(inliers).toEqual(range(15));
      expect(calls).toBeLessThan(0.7 * iterations * 100);
    }
  });

  it("fits one list, with signed residuals or a distance method", () => {
    const points = rows("0 7; 1 7; 2 -50; 3 7; 4 90");
    const level = { fit: (sample) => mean(sample.map(({ y }) => y)), residual: (y, point) => point.y - y };
    const found = new RansacEstimator(level).estimate(points);
    expect([found.model, found.errors.toArray()]).toEqual([7, [0, 0, 57, 0, 83]]);
    expect(
      new RansacEstimator({ fit: (sample) => Line2D.fit(sample) }, { threshold: 0.1 }).estimate(points).inliers,
    ).toEqual([0, 1, 3]);
  });

  it("skips degenerate samples, but passes other errors on", () => {
    const throwing = (error, sampleSize) => () =>
      new RansacEstimator(
        {
          sampleSize,
          estimate: () => {
            throw error;
          },
        },
        { maxIterations: 9 },
      ).estimate(...shifted);
    for (const sampleSize of [2, undefined]) {
      expect(throwing(new EstimationError("flat"), sampleSize)).toThrow(/every sample was degenerate \(flat\)/);
      expect(throwing(new SyntaxError("a bug"), sampleSize)).toThrow(failure("SyntaxError", /^a bug$/));
    }
    const run = (model) => () => new RansacEstimator(model).estimate(...shifted);
    expect(run({ estimate: meanShift })).toThrow(failure("TypeError", /define residual\(model, from, to\)/));
    expect(run({ estimate: () => ({ apply: () => 1 }) })).toThrow(/must map a point to a point/);
    expect(run({ estimate: meanShift, residual: () => {} })).toThrow(/must be a number, not undefined/);
    expect(run({ estimate: meanShift, sampleSize: 0.5 })).toThrow(/sampleSize must be a whole number/);
  });
});
