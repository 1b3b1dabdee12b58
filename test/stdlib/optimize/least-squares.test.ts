import { describe, expect, test } from "vitest";
import { fitCurve, fitPolynomial, leastSquares, Matrix, Vector } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";

const python = pythonWith("scipy");
const decay = (t, a, b, c) => a * Math.exp(-b * t) + c;
const t = Vector.linspace(0, 4, 40);
const clean = t.map((value) => decay(value, 5, 1.3, 1)).addScaled(Vector.randomNormal(40, { seed: 1 }), 0.05);
const spoilt = clean.map((value, i) => (i % 9 === 4 ? value + 6 : value));
const missesOf = (y) => (p) => t.map((value) => decay(value, ...p)).sub(y);
const gap = (found, wanted) => found.div(wanted).sub(1).norm(Infinity);

describe.skipIf(!python)("beside SciPy", () => {
  const CASES = [
    { loss: "huber", lossScale: 0.1 },
    { loss: "cauchy", lossScale: 0.1 },
    { lower: [0, 0, 0], upper: [4, 9, 9] },
    { lower: [1, 0.1, 0.2], upper: [4, 1, 1], loss: "huber", lossScale: 0.2 },
  ];

  test("bounds, losses and weights give the same results", () => {
    const sigma = t.add(1).div(20);
    const theirs = python(
      `
import json, sys, numpy as np
from scipy.optimize import least_squares, curve_fit
t, y, sigma, cases = json.load(sys.stdin)
t, tight = np.array(t), dict(xtol=1e-15, ftol=1e-15, gtol=1e-15)
f = lambda t, a, b, c: a * np.exp(-b * t) + c
fits = [least_squares(lambda p: f(t, *p) - y, [1, 1, 1], "3-point", (c.get("lower", -np.inf), c.get("upper", np.inf)),
  loss=c.get("loss", "linear"), f_scale=c.get("lossScale", 1), **tight).x.tolist() for c in cases]
weighted = [curve_fit(f, t, y, [1, 1, 1], sigma, flag, method="trf", **tight) for flag in (False, True)]
print(json.dumps([fits, [[p.tolist(), np.sqrt(np.diag(c)).tolist()] for p, c in weighted]]))`,
      [t, spoilt, sigma, CASES],
    );
    for (const [k, options] of CASES.entries()) {
      expect(gap(leastSquares(missesOf(spoilt), [1, 1, 1], options).parameters, theirs[0][k])).toBeLessThan(1e-6);
      expect(gap(fitCurve(t, spoilt, decay, [1, 1, 1], options).parameters, theirs[0][k])).toBeLessThan(1e-6);
    }
    for (const [k, absoluteSigma] of [false, true].entries()) {
      const fit = fitCurve(t, spoilt, decay, [1, 1, 1], { sigma, absoluteSigma });
      expect(gap(fit.parameters, theirs[1][k][0])).toBeLessThan(1e-5);
      expect(gap(fit.standardErrors, theirs[1][k][1])).toBeLessThan(1e-5);
    }
  });
});

test("bounded linear problems meet the conditions for a minimum, and the function sees nothing outside", () => {
  for (let seed = 0; seed < 40; seed++) {
    const A = Matrix.random(12, 5, { seed }).add(seed % 3);
    const b = Vector.randomNormal(12, { seed: seed + 100 }).add(2);
    const residuals = (p) => {
      if (p.min() < 0 || p.max() > 1) throw new Error("outside");
      return A.mul(p).sub(b);
    };
    const bounds = { lower: Vector.zeros(5), upper: Vector.ones(5) };
    const fit = leastSquares(residuals, Vector.zeros(5).fill((seed % 4) / 3), bounds);
    const downhill = fit.parameters.sub(fit.residuals.mul(A)).clamp(0, 1);
    expect(downhill.distance(fit.parameters)).toBeLessThan(1e-5);
  }
});

test.each([1e-12, 1e12])("a robust fit from afar is the same in a unit of %d", (unit) => {
  const usual = fitCurve(t, spoilt, decay, [5, 1, 1], { loss: "cauchy", lossScale: 0.1 });
  const fit = fitCurve(t, spoilt.mul(unit), decay, [1, 1, 0], { loss: "cauchy", lossScale: 0.1 * unit });
  expect(gap(fit.parameters, usual.parameters.mulElements([unit, 1, unit]))).toBeLessThan(1e-6);
  expect(gap(fit.standardErrors, usual.standardErrors.mulElements([unit, 1, unit]))).toBeLessThan(1e-5);
});

test("outliers hardly widen a robust fit's standard errors", () => {
  const robust = fitCurve(t, spoilt, decay, [5, 1, 1], { loss: "cauchy", lossScale: 0.15 });
  expect(gap(robust.standardErrors, fitCurve(t, clean, decay, [5, 1, 1]).standardErrors)).toBeLessThan(0.3);
});

test("residuals that hide a large offset are still fitted", () => {
  const residuals = (p) => t.map((value, i) => 1e6 + decay(value, ...p) - (1e6 + clean.get(i)));
  const usual = leastSquares(missesOf(clean), [1, 1, 1]);
  expect(gap(leastSquares(residuals, [1, 1, 1]).parameters, usual.parameters)).toBeLessThan(1e-5);
});

test("a square system is solved, and has no standard errors", () => {
  const fit = leastSquares(([x, y]) => [x * x + y * y - 4, x - y], [1, 0.5]);
  expect(fit.parameters.distance([Math.SQRT2, Math.SQRT2])).toBeLessThan(1e-14);
  expect(fit.standardErrors.toArray()).toEqual([NaN, NaN]);
  expect(leastSquares(([x, y]) => [x + y ** 3, Math.sin(y)], [1, 0.5]).parameters.norm()).toBeLessThan(1e-14);
});

test("a start where the sum of squares is highest is left", () => {
  expect(Math.abs(leastSquares(([a]) => [Math.sin(a), Math.cos(a) + 2], [0]).parameters.get(0))).toBeCloseTo(
    Math.PI,
    6,
  );
  const fit = leastSquares(([a, b]) => [a - 1, 1 - b * b, b / 10], [0, 0]);
  expect(fit.parameters.abs().distance([1, Math.sqrt(0.995)])).toBeLessThan(1e-7);
});

test.each([
  ["a sum", (a, b) => a + b, [1, 1]],
  ["a sum in other units", (a, b) => 1e-9 * a + 1e12 * b, [1e9, 1e-12]],
  ["a product, from its saddle", (a, b) => a * b, [0, 0]],
])("redundant parameters in %s have infinite errors, and the others those of the lesser model", (_, slope, start) => {
  const line = fitPolynomial(t, clean, 1);
  const fit = leastSquares(([c, a, b]) => t.mul(slope(a, b)).add(c).sub(clean), [0, ...start]);
  const [c, a, b] = fit.parameters;
  expect(gap(line.parameters, [c, slope(a, b)])).toBeLessThan(1e-6);
  expect(Math.abs(slope(a, 0))).toBeLessThan(10);
  expect(fit.standardErrors.toArray()).toEqual([expect.closeTo(line.standardErrors.get(0), 7), Infinity, Infinity]);
  expect(fit.covariance.row(1).toArray()).toEqual([NaN, Infinity, NaN]);
});

// The first three, and their least sums of squares, are from the test set of Moré, Garbow and Hillstrom.
test.each([
  [
    "Powell",
    ([a, b, c, d]) => [a + 10 * b, 5 ** 0.5 * (c - d), (b - 2 * c) ** 2, 10 ** 0.5 * (a - d) ** 2],
    [3, -1, 0, 1],
    0,
  ],
  [
    "Freudenstein and Roth",
    ([a, b]) => [a - 13 + ((5 - b) * b - 2) * b, a - 29 + ((b + 1) * b - 14) * b],
    [0.5, -2],
    48.9842,
  ],
  [
    "Jennrich and Sampson",
    ([a, b]) => Vector.linspace(1, 10, 10).map((i) => 2 + 2 * i - Math.exp(i * a) - Math.exp(i * b)),
    [0.3, 0.4],
    124.362,
  ],
  ["a triple root", ([a]) => [a ** 3], [1], 0],
  ["an unused parameter", ([a]) => [a - 1, a - 3], [0, 5], 2],
])("the singular minimum of %s is found", (_, residuals, start, squares) => {
  const found = leastSquares(residuals, start).residuals.norm() ** 2;
  expect(Math.abs(found - squares)).toBeLessThan(1e-5 * squares + 1e-30);
});

test("a Jacobian saves calls, and a wrong one is survived or named", () => {
  const jacobian = ([a, b]) => t.toArray().map((x) => [Math.exp(-b * x), -a * x * Math.exp(-b * x), 1]);
  const run = (options) => {
    let calls = 0;
    return { ...leastSquares((p) => ++calls && missesOf(clean)(p), [1, 1, 1], options), calls };
  };
  const [plain, guided] = [run({}), run({ jacobian })];
  expect(gap(guided.parameters, plain.parameters)).toBeLessThan(1e-7);
  expect(guided.calls).toBeLessThan(plain.calls);
  const holed = clean.map((value, i) => (i === 3 ? NaN : value));
  const options = { omitNaN: true, sigma: holed.abs() };
  const usual = fitCurve(t, holed, decay, [1, 1, 1], options).parameters;
  expect(gap(fitCurve(t, holed, decay, [1, 1, 1], { ...options, jacobian }).parameters, usual)).toBeLessThan(1e-7);
  const cubes = (p) => p.powElements(3).sub(8);
  const wrong = { jacobian: (p) => Matrix.diagonal(p.mulElements(p).mul(-3)) };
  expect(leastSquares(cubes, [1, 1], wrong).parameters.distance([2, 2])).toBeLessThan(1e-14);
  expect(() => leastSquares(cubes, [1, 1], { ...wrong, upper: [9, 1] })).toThrow(/column 0/);
});

test.each([
  [() => leastSquares(() => [1, NaN], [1]), /Residual 1 is NaN/],
  [() => leastSquares((p) => p, [2], { upper: [1] }), /outside its bounds/],
  [() => leastSquares((p) => p, [2], { lower: [NaN] }), /must be below/],
  [() => leastSquares((p) => p, [2], { lower: [0, 0] }), /a bound for each/],
  [() => leastSquares((p) => p, []), /at least one/],
  [() => leastSquares((p) => p, [1], { lossScale: 2 }), /needs a loss/],
  [() => leastSquares((p) => p, [1], { jacobian: () => [[1, 2]] }), /1×1/],
  [() => leastSquares(([a]) => (a === 1 ? [1, 2] : [1]), [1]), /2 residuals at the start/],
  [() => leastSquares(([a, b]) => [a + b], [1, 1]), /as many residuals/],
  [() => leastSquares(([a, b]) => t.map((x) => a * (1 - Math.exp(-b * (x + 1))) - 3 + x), [1, 1]), /do not determine/],
  [() => leastSquares(([a]) => [1 / a], [1]), /did not converge/],
  [() => leastSquares(([a]) => [a < 1 ? NaN : a], [3]), /did not converge/],
  [() => fitCurve(t, clean, decay, [1, 1, 1], { sigma: t }), /sigma\[0\] must be a positive/],
  [() => fitCurve(t, clean, decay, [1, 1, 1], { absoluteSigma: true }), /needs sigma/],
])("bad input %# gets its cause", (call, message) => expect(call).toThrow(message));
