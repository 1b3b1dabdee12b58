import { describe, expect, it } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import {
  AffineTransform2D,
  EuclideanTransform2D,
  EuclideanTransform3D,
  mat,
  ProjectiveTransform2D,
  SimilarityTransform2D,
  vec,
} from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { expectClose, failure, jitter, plain, randomPoints, rows } from "./support.ts";

const python = pythonWith("numpy", "scipy");

const KINDS = [
  [new EuclideanTransform2D({ angle: 2.5, translation: [30, -7] }), 3, 2],
  [new SimilarityTransform2D({ angle: -1, scale: 0.4, translation: [3, 70] }), 4, 2],
  [new AffineTransform2D(rows("1.2 0.3 5; 0.4 -0.8 9")), 6, 3],
  [new ProjectiveTransform2D(rows("0.9 0.2 30; -0.1 1.1 12; 4e-4 -2e-4 1")), 8, 4],
].map(([truth, freedom, minimal]) => ({
  truth,
  freedom,
  minimal,
  Kind: truth.constructor,
  name: truth.constructor.name,
}));

describe.each(KINDS)("$name", ({ truth, freedom, minimal, Kind }) => {
  const from = randomPoints(new Random(1), 30);
  const to = truth.apply(from);

  it("is recovered from a minimal set, from all pairs and from selected ones", () => {
    expectClose(Kind.estimate(from.slice(0, minimal), to.slice(0, minimal)).toMatrix(), truth.toMatrix(), 1e-8);
    expectClose(Kind.estimate(mat(from), mat(to)).toMatrix(), truth.toMatrix(), 1e-8);
    const spoilt = to.with(0, vec(1e3, 0));
    expectClose(Kind.estimate(from, spoilt, { indices: [1, 2, 5, 8, 9] }).toMatrix(), truth.toMatrix(), 1e-8);
    expect(truth.degreesOfFreedom).toBe(freedom);
  });

  it("stays accurate at map coordinates", () => {
    const far = (points) => points.map(([x, y]) => [x + 5e5, y + 4e6]);
    for (const count of [minimal, 30]) {
      expectClose(Kind.estimate(far(from).slice(0, count), far(to).slice(0, count)).apply(far(from)), far(to), 1e-3);
    }
  });

  it("inverts, and composes into the more general kind", () => {
    expect(truth.inv()).toBeInstanceOf(Kind);
    expectClose(truth.inv().apply(to), from, 1e-8);
    for (const other of KINDS) {
      const both = truth.compose(other.truth);
      expect(both).toBeInstanceOf(other.freedom > freedom ? other.Kind : Kind);
      expectClose(both.apply(from), truth.apply(other.truth.apply(from)), 1e-7);
    }
  });

  it("names what is wrong with its input", () => {
    const same = from.map(() => [0.1, 0.7]);
    expect(() => Kind.estimate(same, to)).toThrow(failure("EstimationError", /points in from coincide/));
    expect(() => Kind.estimate(from, same)).toThrow(failure("EstimationError", /points in to coincide/));
    expect(() => Kind.estimate([], [])).toThrow(failure("EstimationError", `at least ${minimal} pairs, not 0`));
    expect(() => Kind.estimate(from, to.slice(1))).toThrow(failure("ShapeError", /30 points, but to has 29/));
    expect(() => Kind.estimate(from.with(3, [NaN, 0]), to)).toThrow(
      failure("RangeError", /from\[3\] must have finite/),
    );
    expect(() => Kind.estimate(from, to, { indices: [0, 30] })).toThrow(failure("RangeError", /Index 30/));
    expect(() => truth.apply([1, 2, 3])).toThrow(failure("ShapeError", /2 coordinates, not 3/));
  });
});

it.skipIf(!python)("finds the same least squares as SciPy's optimiser", () => {
  const random = new Random(2);
  const from = randomPoints(random, 40);
  const cases = KINDS.map(({ truth }) => ({
    to: jitter(random, truth.apply(from), 4),
    start: truth.toMatrix().toArray(),
  }));
  const expected = python(
    `
import json, sys, numpy as np
from scipy.optimize import least_squares
source, cases = json.load(sys.stdin)
points = np.c_[source, np.ones(len(source))]
forms = [
  (lambda m: [np.arctan2(m[3], m[0]), m[2], m[5]], lambda p: [np.cos(p[0]), -np.sin(p[0]), p[1], np.sin(p[0]), np.cos(p[0]), p[2], 0, 0, 1]),
  (lambda m: m[[0, 3, 2, 5]], lambda p: [p[0], -p[1], p[2], p[1], p[0], p[3], 0, 0, 1]),
  (lambda m: m[:6], lambda p: [*p, 0, 0, 1]),
  (lambda m: m[:8], lambda p: [*p, 1])]
def moved(entries):
  q = points @ np.reshape(entries, (3, 3)).T
  return q[:, :2] / q[:, 2:]
results = []
for (parameters, entries), case in zip(forms, cases):
  best = least_squares(lambda p: (moved(entries(p)) - case["to"]).ravel(), parameters(np.ravel(case["start"])), x_scale="jac", ftol=1e-14, xtol=1e-14)
  results.append(moved(entries(best.x)).tolist())
print(json.dumps(results))`,
    [from, cases],
  );
  for (const [i, { Kind }] of KINDS.entries())
    expectClose(Kind.estimate(from, cases[i].to).apply(from), expected[i], 0.01);
});

describe("transforms of the plane", () => {
  it("take every form of point, and give back the same form of list", () => {
    const turn = new EuclideanTransform2D({ angle: Math.PI / 2, center: [1, 1] });
    for (const point of [[2, 1], { x: 2, y: 1 }, vec(2, 1), Float32Array.of(2, 1)])
      expectClose(turn.apply(point), [1, 2]);
    expectClose(turn.apply(mat(rows("2 1; 1 1"))).row(0), [1, 2]);
    expect(turn.apply([])).toEqual([]);
    expect(`${new SimilarityTransform2D({ scale: 2 })}`).toBe(
      "SimilarityTransform2D { angle: 0, scale: 2, translation: [0, 0] }",
    );
  });

  it("never reflect where a rotation is asked for", () => {
    const from = randomPoints(new Random(3), 10);
    const mirrored = from.map(([x, y]) => [-x, y]);
    expect(EuclideanTransform2D.estimate(from, mirrored).toMatrix().det()).toBeCloseTo(1, 12);
    expect(SimilarityTransform2D.estimate(from, mirrored).toMatrix().det()).toBeGreaterThan(0);
    expect(ProjectiveTransform2D.estimate(from, mirrored).toMatrix().det()).toBeCloseTo(-1, 9);
  });

  it("refuse collinear points", () => {
    const doubled = (points) =>
      ProjectiveTransform2D.estimate(
        points,
        points.map(([x, y]) => [2 * x, 2 * y]),
      );
    expect(() => doubled(rows("0 0; 1 0; 2 0; 0 1"))).toThrow(failure("EstimationError", /three .* are collinear/));
    expect(() => doubled(rows("0 0; 1 0; 2 0; 3 0; 7 0; 0 1"))).toThrow(
      failure("EstimationError", /but one are collinear/),
    );
    const line = rows("0 0; 0.1 0.3; 0.2 0.6; 0.7 2.1");
    expect(() => AffineTransform2D.estimate(line, line)).toThrow(failure("EstimationError", /collinear/));
  });

  it("estimate a homography that sends the origin to infinity", () => {
    const truth = new ProjectiveTransform2D(rows("0 0 1; 0 1 0; 1 0 0"));
    const from = rows("1 1; 2 -1; -1 3; -2 -2; 3 5; -3 -6");
    expectClose(ProjectiveTransform2D.estimate(from, truth.apply(from)).apply([4, 2]), [0.25, 0.5]);
    expect(() => truth.apply([0, 1])).toThrow(failure("RangeError", /sends \(0, 1\) to infinity/));
  });

  it("refuse matrices of the wrong kind", () => {
    expect(() => new AffineTransform2D(rows("1 2 0; 2 4 0"))).toThrow(failure("SingularMatrixError", /inverse/));
    expect(() => new AffineTransform2D(rows("1 0 0; 0 1 0; 1 0 1"))).toThrow(/use ProjectiveTransform2D/);
    expect(() => new ProjectiveTransform2D(rows("1 0; 0 1"))).toThrow(failure("ShapeError", /3×3 matrix, not 2×2/));
    expect(() => new ProjectiveTransform2D(rows("1 0 0; 0 NaN 0; 0 0 1"))).toThrow(/finite/);
    expect(() => new SimilarityTransform2D({ scale: 0 })).toThrow(/scale must be a positive number/);
  });
});

describe("EuclideanTransform3D", () => {
  const random = new Random(4);
  const from = jitter(random, Array(12).fill([0, 0, 0]), 10);

  it("turns right-handedly", () => {
    const turn = new EuclideanTransform3D({
      rotation: { axis: [2, 2, 2], angle: (2 * Math.PI) / 3 },
      translation: [0, 0, 5],
    });
    expectClose(turn.apply({ x: 1, y: 0, z: 0 }), [0, 1, 5]);
    expectClose(turn.toMatrix(), rows("0 0 1 0; 1 0 0 0; 0 1 0 5; 0 0 0 1"));
  });

  it("is recovered, inverted and composed, half turns too", () => {
    const other = new EuclideanTransform3D({ rotation: { axis: [1, 0, 2], angle: 1 }, translation: [1, 2, 3] });
    for (const angle of [0, 0.3, 2, Math.PI]) {
      const truth = new EuclideanTransform3D({ rotation: { axis: from[0], angle }, translation: from[1] });
      const to = truth.apply(from);
      expectClose(EuclideanTransform3D.estimate(from, to).toMatrix(), truth.toMatrix());
      expectClose(EuclideanTransform3D.estimate(from, to, { indices: [2, 4, 6] }).toMatrix(), truth.toMatrix());
      expectClose(truth.inv().apply(to), from);
      expectClose(truth.compose(other).toMatrix(), truth.toMatrix().mul(other.toMatrix()));
    }
  });

  it("never reflects, and refuses what is no rotation", () => {
    const mirrored = from.map(([x, y, z]) => [x, y, -z]);
    expect(EuclideanTransform3D.estimate(from, mirrored).rotation.det()).toBeCloseTo(1, 12);
    const line = rows("0 0 0; 1 2 3; 2 4 6");
    expect(() => EuclideanTransform3D.estimate(line, line)).toThrow(failure("EstimationError", /collinear/));
    expect(() => new EuclideanTransform3D({ rotation: rows("1 0 0; 0 1 0; 0 0 -1") })).toThrow(/reflection/);
    expect(() => new EuclideanTransform3D({ rotation: rows("2 0 0; 0 1 0; 0 0 1") })).toThrow(/length 1/);
    const rounded = new EuclideanTransform3D({ rotation: rows("0.7071 -0.7071 0; 0.7071 0.7071 0; 0 0 1") });
    expectClose(plain(rounded.apply([[Math.SQRT2, 0, 0]])), [[1, 1, 0]], 1e-14);
  });
});
