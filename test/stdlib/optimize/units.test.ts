import fc from "fast-check";
import { expect, test } from "vitest";
import { ConvergenceError, fitCurve, fitPolynomial, Vector, vec } from "../../../stdlib/index.ts";

const { exp, sin } = Math;
const decay = (t, h, tau) => h * exp(-t / tau);
const peak = (x, a, m, s) => a * exp(-(((x - m) / s) ** 2));
const DECAY = vec(10.1, 6, 3.7, 2.2, 1.4);
const PEAK = [0.02, 0.1, 0.62, 2.05, 2.98, 2.01, 0.6, 0.09, 0.01];
const worstShare = (actual, expected) => actual.div(expected).sub(1).norm(Infinity);
const power = (most) => fc.double({ min: -most, max: most, noNaN: true }).map((exponent) => 10 ** exponent);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 25, endOnFailure: true });

test.each([1e-200, 1e-13, 1, 1e13, 1e200])("a decay in units of %d is fitted from a start of ones", (unit) => {
  const { parameters } = fitCurve(Vector.range(5), DECAY.mul(unit), decay, [1, 1]);
  expect(worstShare(parameters, [10.0696 * unit, 1.98077])).toBeLessThan(1e-5);
});

test("a peak is fitted at a timestamp, and in nanometres from a start at zero", () => {
  const late = fitCurve(Vector.range(9).add(1.7e9), PEAK, peak, [1, 1.7e9 + 3.5, 2]).parameters;
  expect(worstShare(late.sub([0, 1.7e9, 0]), [2.9905, 3.9879, 1.5957])).toBeLessThan(5e-5);
  const small = fitCurve(Vector.range(9).sub(3.5).mul(1e-9), PEAK, peak, [1, 0, 2e-9]).parameters;
  expect(worstShare(small, [2.9905, 4.879e-10, 1.5957e-9])).toBeLessThan(2e-4);
});

/** Each parameter is a `level` or a `height` in y, a `place`, a `width` or a `rate` in x, or a plain `number`. */
const MODELS = {
  peak: {
    model: (x, a, m, s, c) => c + peak(x, a, m, s),
    kinds: "height place width level",
    truth: [3, 0.5, 1.5, 1],
    start: [1, 0, 2, 0],
  },
  step: {
    model: (x, a, m, k, c) => c + a / (1 + exp(-k * (x - m))),
    kinds: "height place rate level",
    truth: [2, -1, 1.3, 0.5],
    start: [0, 0, 1, 0],
  },
  wave: {
    model: (x, a, m, k) => a * sin(k * (x - m)),
    kinds: "height place rate",
    truth: [2, 0.3, 1.1],
    start: [1, 0, 1],
  },
  line: {
    model: (x, m, a, c) => c + a * Math.abs(x - m),
    kinds: "place slope level",
    truth: [0.55, 2, 1],
    start: [0, 1, 0],
  },
};
const X = Vector.linspace(-4, 4, 33);
const NOISE = Vector.randomNormal(33, { seed: 3 }).mul(0.05);

test.each(Object.keys(MODELS))(
  "scaling and shifting the %s scales and shifts its parameters and their errors",
  (name) => {
    const { model, kinds, truth, start } = MODELS[name];
    const y = X.map((x) => model(x, ...truth)).add(NOISE);
    const plain = fitCurve(X, y, model, start);
    const shift = fc.constantFrom(0, 1e3, -1e6, 1.7e9);
    check(power(100), power(100), shift, shift, (xUnit, yUnit, xShift, anyYShift) => {
      const yShift = kinds.includes("level") ? anyYShift : 0;
      const unitOf = { height: yUnit, level: yUnit, place: xUnit, width: xUnit, rate: 1 / xUnit, slope: yUnit / xUnit };
      const units = Vector.from(kinds.split(" ").map((kind) => unitOf[kind]));
      const shifts = kinds.split(" ").map((kind) => ({ place: xShift, level: yShift })[kind] ?? 0);
      const guess = Vector.from(start).add(shifts).mulElements(units);
      const fit = fitCurve(X.add(xShift).mul(xUnit), y.add(yShift).mul(yUnit), model, guess);
      const misses = fit.parameters.div(units).sub(shifts).sub(plain.parameters).div(plain.standardErrors);
      expect(misses.norm(Infinity)).toBeLessThan(0.02);
      expect(worstShare(fit.standardErrors.div(units), plain.standardErrors)).toBeLessThan(2e-3);
    });
  },
);

test("heights, baselines and lifetimes may start many orders off, or at zero", () => {
  const t = Vector.linspace(0, 8, 33);
  const y = t.map((value) => 2 + decay(value, 5, 1.7)).add(NOISE);
  const model = (value, c, h, tau) => c + decay(value, h, tau);
  const plain = fitCurve(t, y, model, [2, 5, 1.7]);
  const guess = fc.constantFrom(0, 1, -1);
  check(power(15), power(30), guess, guess, (tUnit, yUnit, c, h) => {
    const fit = fitCurve(t.mul(tUnit), y.mul(yUnit), model, [c, h, 1]);
    expect(worstShare(fit.parameters.div([yUnit, yUnit, tUnit]), plain.parameters)).toBeLessThan(1e-6);
  });
});

test("milliseconds since 1970, and a model that computes in f32, cost few digits", () => {
  const x = Vector.range(9);
  const plain = fitCurve(x, PEAK, peak, [1, 3.5, 2]);
  const late = fitCurve(x.add(1.7e12), PEAK, peak, [1, 1.7e12 + 3.5, 2]);
  const coarse = fitCurve(x, PEAK, (...given) => Math.fround(peak(...given)), [1, 3.5, 2]);
  expect(worstShare(late.parameters.sub([0, 1.7e12, 0]), plain.parameters)).toBeLessThan(1e-4);
  expect(worstShare(coarse.parameters, plain.parameters)).toBeLessThan(1e-4);
  for (const fit of [late, coarse]) expect(worstShare(fit.standardErrors, plain.standardErrors)).toBeLessThan(1e-2);
});

test("a line through timestamps is the polynomial's", () => {
  const [x, y] = [X.add(1.7e9), X.mul(2).add(NOISE)];
  const [curve, polynomial] = [fitCurve(x, y, (t, a, b) => a + b * t, [0, 0]), fitPolynomial(x, y, 1)];
  expect(curve.parameters.sub(polynomial.parameters).div(polynomial.standardErrors).norm()).toBeLessThan(0.02);
  expect(worstShare(curve.standardErrors, polynomial.standardErrors)).toBeLessThan(2e-3);
});

test("scaling and shifting a polynomial's points keeps its curve, and scales its highest term", () => {
  const y = X.powElements(3).add(NOISE);
  const plain = fitPolynomial(X, y, 3);
  check(power(50), power(100), fc.constantFrom(0, 1.7e9), (xUnit, yUnit, shift) => {
    const x = X.add(shift).mul(xUnit);
    const fit = fitPolynomial(x, y.mul(yUnit), 3);
    expect(fit.at(x).div(yUnit).distance(plain.at(X))).toBeLessThan(1e-3);
    for (const part of ["parameters", "standardErrors"]) {
      expect(fit[part].get(3) / (yUnit / xUnit ** 3) / plain[part].get(3)).toBeCloseTo(1, 3);
    }
  });
});

test("a fit that reaches no minimum says so", () => {
  const x = Vector.range(1, 9);
  expect(() => fitCurve(x, [0, 0, 0.1, -0.1, 1, 1.1, 1, 0.9], (t, a, m) => (t > m ? a : 0), [1, 2.5])).toThrow(
    "do not determine",
  );
  // The best value lies beyond the model's domain, and then at infinity.
  expect(() => fitCurve(x, x.mul(3).add(x.sin().mul(0.1)), (t, a) => (a > 2 ? NaN : a * t), [1])).toThrow(
    ConvergenceError,
  );
  expect(() => fitCurve(x, x, (t, a, tau) => a * (1 - exp(-t / tau)), [1, 1])).toThrow(
    /did not converge|do not determine/,
  );
});
