import { describe, expect, it } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { Circle, Ellipse, Line2D } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { expectClose, failure, jitter, rows } from "./support.ts";

const python = pythonWith("numpy", "scipy");
const parametersOf = ({ center, a, b, angle }) => [...center, a, b, angle];

describe("Line2D and Circle", () => {
  it("fit a vertical line by perpendicular distances", () => {
    const line = Line2D.fit(rows("4 0; 6 0; 4 10; 6 10"));
    expectClose([line.point, line.direction, line.angle, line.distance([8, 100])], [5, 5, 0, 1, Math.PI / 2, 3]);
  });

  it("fit the circle through three points", () => {
    const circle = Circle.fit(rows("0 0; 6 0; 0 8"));
    expectClose([circle.center, circle.radius, circle.distance([3, 5])], [3, 4, 5, 4]);
  });

  it("reach the geometric optimum of Gander, Golub and Strebel's six points", () => {
    const circle = Circle.fit(rows("1 7; 2 6; 5 8; 7 7; 9 5; 3 7"));
    expectClose([circle.center, circle.radius], [4.7398, 2.9835, 4.7142], 1e-3);
  });

  it("say why points determine nothing", () => {
    expect(() => Line2D.fit(rows("1 1; 1 1"))).toThrow(failure("EstimationError", /coincide/));
    expect(() => Line2D.fit(rows("0 0; 1 0; 1 1; 0 1"))).toThrow(failure("EstimationError", /every direction/));
    expect(() => Circle.fit(rows("0 0; 1 1; 2 2; 5 5"))).toThrow(failure("EstimationError", /collinear/));
    expect(() => new Line2D([0, 0], [0, 0])).toThrow(/direction must not be zero/);
    expect(() => new Circle([0, 0], -1)).toThrow(/radius must be a positive number/);
  });
});

describe("Ellipse", () => {
  it("keeps a ≥ b and the angle in (−π/2, π/2]", () => {
    expectClose(parametersOf(new Ellipse([1, 2], 3, 5)), [1, 2, 5, 3, Math.PI / 2]);
    expectClose(new Ellipse([0, 0], 5, 3, 3).angle, 3 - Math.PI);
    expect(new Ellipse([0, 0], 5, 3, Math.PI / 2).contains([0, 4])).toBe(true);
    expect(new Ellipse([0, 0], 5, 3).contains([0, 4])).toBe(false);
  });

  it("is recovered from five points or a short arc, however thin, small or far away", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 200; trial++) {
      const a = 10 ** (6 * random.uniform() - 3);
      const center = [1000 * a * random.normal(), 1000 * a * random.normal()];
      const truth = new Ellipse(center, a, a * 10 ** (-0.1 - 3 * random.uniform()), 3 * random.uniform() - 1.5);
      for (const points of [truth.points(5), truth.points(100).slice(0, 15)]) {
        const fitted = Ellipse.fit(points);
        expectClose([fitted.center, fitted.a], [center, a], 1e-4 * a);
        expectClose([fitted.b / truth.b, fitted.angle], [1, truth.angle], 1e-4);
      }
    }
  });

  it("fits an exact circle", () => {
    expectClose(parametersOf(Ellipse.fit(rows("5 0; 0 5; -5 0; 0 -5; 3 4; -3 -4"))).slice(0, 4), [0, 0, 5, 5]);
  });

  it.skipIf(!python)("solves Fitzgibbon's generalised eigenproblem as SciPy does", () => {
    const points = jitter(new Random(2), new Ellipse([1, -2], 6, 3, 0.7).points(60).slice(0, 35), 0.3);
    const expected = python(
      `
import json, sys, numpy as np, scipy.linalg
x, y = np.transpose(json.load(sys.stdin))
design = np.c_[x * x, x * y, y * y, x, y, np.ones_like(x)]
constraint = np.zeros((6, 6)); constraint[0, 2] = constraint[2, 0] = 2; constraint[1, 1] = -1
A, B, C, D, E, F = scipy.linalg.eigh(constraint, design.T @ design)[1][:, -1]
form = np.array([[A, B / 2], [B / 2, C]])
center = np.linalg.solve(-2 * form, [D, E])
values, vectors = np.linalg.eigh(form / (center @ form @ center - F))
print(json.dumps([*center, *values ** -0.5, np.arctan(vectors[1, 0] / vectors[0, 0])]))`,
      points,
    );
    expectClose(parametersOf(Ellipse.fit(points)), expected, 1e-8);
  });

  it.each([
    ["0 0; 1 0; 2 0; 3 0; 1 2", /all the points but one are collinear/],
    ["0 0; 1 1; 2 2; 3 3; 4 4", /are collinear/],
    ["0 0; 1 0; 1 1; 0 2; 0 0; 1 1", /fewer than five are distinct/],
    ["-2 4; -1 1; 0 0; 1 1; 2 4; 3 9", /parabola/],
    ["0 0; 1 0; 2 0; 0 1; 1 1; 3 1", /parallel lines/],
    ["0 0; 1 0; 1 1; 0 2", /at least 5 points, not 4/],
  ])("refuses %s", (points, cause) => {
    expect(() => Ellipse.fit(rows(points))).toThrow(failure("EstimationError", cause));
  });

  it("measures the distance that a dense outline gives, on the axes too", () => {
    const random = new Random(3);
    for (const b of [0.2, 3, 5]) {
      const ellipse = new Ellipse([0, 0], 5, b);
      const outline = ellipse.points(8000).map((point) => point.toArray());
      for (const [x, y] of [
        ...rows("0 0; 1 0; 3.2 0; 4.9 0; 9 0; 0 1; 0 -9"),
        ...jitter(random, Array(20).fill([0, 0]), 4),
      ]) {
        expectClose(ellipse.distance([x, y]), Math.min(...outline.map(([u, v]) => Math.hypot(u - x, v - y))), 2e-4);
      }
    }
  });
});
