import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fitCurve, leastSquares } from "../../../stdlib/index.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";

const { exp, sin, cos, PI } = Math;
const cycle = (x, period, a, b) => a * cos((2 * PI * x) / period) + b * sin((2 * PI * x) / period);
const bell = (x, a, m, s) => a * exp(-(((x - m) / s) ** 2));
const MODELS = {
  BoxBOD: (x, a, b) => a * (1 - exp(-b * x)),
  Chwirut2: (x, a, b, c) => exp(-a * x) / (b + c * x),
  DanWood: (x, a, b) => a * x ** b,
  ENSO: (x, a, b, c, ...more) => a + cycle(x, 12, b, c) + cycle(x, ...more) + cycle(x, ...more.slice(3)),
  Eckerle4: (x, a, s, m) => (a / s) * exp(-0.5 * ((x - m) / s) ** 2),
  Gauss1: (x, a, b, ...more) => a * exp(-b * x) + bell(x, ...more) + bell(x, ...more.slice(3)),
  Hahn1: (x, a, b, c, d, e, f, g) => (a + b * x + c * x ** 2 + d * x ** 3) / (1 + e * x + f * x ** 2 + g * x ** 3),
  Kirby2: (x, a, b, c, d, e) => (a + b * x + c * x ** 2) / (1 + d * x + e * x ** 2),
  Lanczos3: (x, a, b, c, d, e, f) => a * exp(-b * x) + c * exp(-d * x) + e * exp(-f * x),
  MGH09: (x, a, b, c, d) => (a * (x ** 2 + x * b)) / (x ** 2 + x * c + d),
  MGH17: (x, a, b, c, d, e) => a + b * exp(-x * d) + c * exp(-x * e),
  Misra1a: (x, a, b) => a * (1 - exp(-b * x)),
  Rat42: (x, a, b, c) => a / (1 + exp(b - c * x)),
};

const numbersIn = (line) => line.trim().split(/\s+/).map(Number);

describe.skipIf(!hasShared).each(Object.keys(MODELS))("NIST's %s", (name) => {
  test.each([1, 2])("has its certified parameters and errors from start %i", (start) => {
    const text = readFileSync(sharedPath("data", "nist-nonlinear", `${name}.dat`), "utf8");
    const terms = [...text.matchAll(/^\s+b\d+ =(.*)/gm)].map(([, line]) => numbersIn(line));
    const rows = text.slice(text.lastIndexOf("Data:")).trim().split("\n").slice(1).map(numbersIn);
    const column = (table, k) => table.map((row) => row[k]);
    const [x, y, guess] = [column(rows, 1), column(rows, 0), column(terms, start - 1)];
    const residuals = (parameters) => x.map((value, i) => MODELS[name](value, ...parameters) - y[i]);
    for (const fit of [fitCurve(x, y, MODELS[name], guess), leastSquares(residuals, guess)]) {
      expect(fit.parameters.div(column(terms, 2)).sub(1).norm(Infinity)).toBeLessThan(1e-6);
      expect(fit.standardErrors.div(column(terms, 3)).sub(1).norm(Infinity)).toBeLessThan(1e-6);
    }
  });
});

test("a thermistor's curve is found from the far start of NIST's MGH10", () => {
  const model = (x, a, b, c) => a * exp(b / (x + c));
  const x = Array.from({ length: 16 }, (_, i) => 50 + 5 * i);
  const truth = [0.0056, 6181, 345];
  const { parameters } = fitCurve(
    x,
    x.map((value) => model(value, ...truth)),
    model,
    [2, 400000, 25000],
  );
  expect(parameters.div(truth).sub(1).norm()).toBeLessThan(1e-8);
  const residuals = (trial) => x.map((value) => model(value, ...trial) - model(value, ...truth));
  expect(leastSquares(residuals, [2, 400000, 25000]).parameters.div(truth).sub(1).norm()).toBeLessThan(1e-8);
});
