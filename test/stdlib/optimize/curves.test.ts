import { describe, expect, test } from "vitest";
import { fitCurve, fitPolynomial, mat, Vector } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { sharedSession } from "../../support/sandbox.ts";

const noise = (length, seed = 1) => Vector.randomNormal(length, { seed });
const worstShare = (actual, expected) => actual.div(expected).sub(1).norm(Infinity);

/** `code` is both JavaScript and Python. */
const PROBLEMS = {
  cooling: { code: "a + b * exp(-x / c)", range: [0, 900], truth: [21, 60, 180], start: [1, 1, 100], sigma: 0.5 },
  peak: { code: "a * exp(-(((x - b) / c) ** 2))", range: [-5, 9], truth: [3, 2, 1.5], start: [1, 0, 3], sigma: 0.05 },
  logistic: {
    code: "a / (1 + exp(b - c * x))",
    range: [0, 80],
    truth: [72, 2.6, 0.07],
    start: [100, 1, 0.1],
    sigma: 1,
  },
  wave: { code: "a * sin(b * x + c)", range: [0, 10], truth: [2, 1.3, 0.4], start: [1, 1.2, 0], sigma: 0.1 },
  thermistor: {
    code: "a * exp(b / (x + c))",
    range: [50, 125],
    truth: [0.0056, 6181, 345],
    start: [0.02, 4000, 250],
    sigma: 2,
  },
  "tiny units": {
    code: "a + b * exp(-x / c)",
    range: [0, 1e-8],
    truth: [1e-12, 5e-12, 2e-9],
    start: [1e-11, 1e-11, 1e-9],
    sigma: 1e-13,
  },
};

function problem({ code, range, truth }, length = 60) {
  const model = new Function("x", "a", "b", "c", `const { exp, sin } = Math; return ${code}`);
  const x = Vector.linspace(...range, length);
  return { model, x, exact: x.map((value) => model(value, ...truth)) };
}

test.each(Object.entries(PROBLEMS))("fitCurve recovers the parameters of exact data of %s", (_name, given) => {
  const { model, x, exact } = problem(given);
  expect(worstShare(fitCurve(x, exact, model, given.start).parameters, given.truth)).toBeLessThan(1e-9);
});

const python = pythonWith("scipy");
test.skipIf(!python)("fitCurve agrees with SciPy on noisy data", () => {
  const cases = Object.values(PROBLEMS).map((given) => {
    const { model, x, exact } = problem(given);
    return { ...given, model, x, y: exact.addScaled(noise(x.length), given.sigma) };
  });
  const program = `import json, sys
from numpy import array, exp, sin
from scipy.optimize import curve_fit
fit = lambda g: curve_fit(eval("lambda x, a, b, c: " + g["code"]), array(g["x"]), g["y"], g["truth"], ftol=1e-14, xtol=1e-14)
print(json.dumps([[part.tolist() for part in fit(g)] for g in json.load(sys.stdin)]))`;
  for (const [k, [parameters, covariance]] of python(program, cases).entries()) {
    const { x, y, model, start, code } = cases[k];
    const { parameters: found, standardErrors: errors, covariance: ours } = fitCurve(x, y, model, start);
    expect(found.sub(parameters).div(errors).norm(Infinity), code).toBeLessThan(1e-3);
    expect(ours.sub(covariance).div(errors.outer(errors)).norm(), code).toBeLessThan(1e-3);
    expect(worstShare(errors, mat(covariance).diagonal().sqrt()), code).toBeLessThan(1e-3);
  }
});

test("a model that is linear in its parameters fits as the polynomial does, also where one is zero", () => {
  const x = Vector.linspace(-2, 2, 4501);
  const y = x.powElements(2).add(x.cos().mul(0.1));
  const curve = fitCurve(x, y, (t, a, b, c) => a + b * t + c * t * t, [0, 0, 0]);
  const polynomial = fitPolynomial(x, y, 2);
  expect(curve.parameters.distance(polynomial.parameters)).toBeLessThan(1e-9);
  expect(worstShare(curve.standardErrors, polynomial.standardErrors)).toBeLessThan(1e-7);
  expect(curve.residuals.distance(y.sub(polynomial.at(x)))).toBeLessThan(1e-7);
  expect(curve.at(3)).toBeCloseTo(polynomial.at(3), 8);
});

test("timestamps do no harm", () => {
  const seconds = Vector.range(0, 600, 5);
  const [x, y] = [seconds.add(1.7e9), seconds.map((t) => 4 * Math.exp(-(((t - 310) / 80) ** 2)))];
  expect(
    fitPolynomial(x, y, 8)
      .at(x)
      .distance(fitPolynomial(seconds, y, 8).at(seconds)),
  ).toBeLessThan(1e-10);
  const peak = fitCurve(x, y, (t, a, b, c) => a * Math.exp(-(((t - b) / c) ** 2)), [1, 1.7e9 + 250, 100]);
  expect(peak.parameters.distance([4, 1.7e9 + 310, 80])).toBeLessThan(1e-5);
});

test("steps that leave the model's domain are taken back", () => {
  const x = Vector.linspace(1, 9, 20);
  const fit = fitCurve(x, x.sub(0.99).sqrt().mul(3), (t, a, b) => a * Math.sqrt(t - b), [1, -20]);
  expect(fit.parameters.distance([3, 0.99])).toBeLessThan(1e-8);
});

test("as many points as parameters give the curve through them, and no errors", () => {
  const { parameters, standardErrors } = fitPolynomial([0, 1, 2], [1, 2, 5], 2);
  expect(parameters.distance([1, 0, 1])).toBeLessThan(1e-14);
  expect(standardErrors.toArray()).toEqual([NaN, NaN, NaN]);
  expect(fitPolynomial([7, 7], [1, 3], 0).at(100)).toBe(2);
});

test("omitNaN leaves points out, and keeps the residuals in their places", () => {
  const fit = fitPolynomial([0, NaN, 1, 2, 3], [1, 9, NaN, 5, 7], 1, { omitNaN: true });
  expect(fit.parameters.distance([1, 2])).toBeLessThan(1e-14);
  expect(fit.residuals.toArray().map(Number.isNaN)).toEqual([false, true, true, false, false]);
});

test("bad input is refused with its cause", () => {
  const [x, y] = [Vector.range(1, 6), Vector.range(2, 12, 2)];
  for (const [fit, message] of [
    [() => fitPolynomial(x, [1, 2], 1), "5 values of x and 2 of y"],
    [() => fitPolynomial([], [], 0), "at least as many points, not 0"],
    [() => fitPolynomial(x, y, 1e9), "at least as many points, not 5"],
    [() => fitPolynomial(x, y, 1.5), "degree must be a whole number"],
    [() => fitPolynomial([1, 1, 2, 2], [1, 2, 3, 4], 2), "polynomial of degree 2"],
    [() => fitPolynomial([1, 2], [1, NaN], 1), "Point 1 is (2, NaN): pass { omitNaN: true }"],
    [() => fitPolynomial([1, Infinity], [1, 2], 1, { omitNaN: true }), "both must be finite"],
    [() => fitCurve(x, y, (t, a, b) => a * t + b, [1]), "parameters: 2, not 1"],
    [() => fitCurve(x, y, (t) => t, []), "parameters: 1, not 0"],
    [() => fitCurve(x, y, (t, a) => a * t, [1, 1]), "one has no effect"],
    [() => fitCurve(x, y, (t, a, b) => a * b * t, [1, 3]), "two have the same"],
    [() => fitCurve(x, y, (t, a) => Math.sqrt(a - t), [3]), "gives NaN at x = 4"],
    [() => fitCurve(x, y, (_, a) => (a === 1 ? 1 : NaN), [1]), "no slope"],
  ]) {
    expect(fit, String(fit)).toThrow(message);
  }
});

describe("in a script", () => {
  const shared = sharedSession();

  test("a fit that is copied out keeps its numbers, and says that it has no curve", async () => {
    const copy = await shared.evaluate("fitPolynomial([0, 1, 2], [1, 3, 5], 1)");
    expect(copy.parameters.distance([1, 2])).toBeLessThan(1e-14);
    expect(() => copy.at(1)).toThrow("call at() on the original");
  });

  test.each([50, 500])("a model of the script's is fitted to %i points, and outlives the call", async (length) => {
    await shared.execute(`const x = Vector.linspace(0, 4, ${length}), y = 3 * x / (x + 2)
      const fit = fitCurve(x, y, (x, top, half) => top * x / (x + half), [1, 1])`);
    expect(await shared.shown("fit.at([2, 6])")).toBe("Vector2 [1.5, 2.25]");
  });
});
