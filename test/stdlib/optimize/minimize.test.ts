import { expect, test } from "vitest";
import { Matrix, minimize, Vector } from "../../../stdlib/index.ts";

const { abs, cos, exp, log, max } = Math;
const rosenbrock = (p) =>
  p.toArray().reduce((sum, x, i, all) => (i ? sum + 100 * (x - all[i - 1] ** 2) ** 2 + (1 - all[i - 1]) ** 2 : 0), 0);
const beale = ([x, y]) => (1.5 - x + x * y) ** 2 + (2.25 - x + x * y * y) ** 2 + (2.625 - x + x * y ** 3) ** 2;
const sample = Vector.randomNormal(101, { seed: 3 }).mul(2).add(50);
const surprise = ([mean, sd]) => 101 * log(sd) + (sample.sub(mean).norm() / sd) ** 2 / 2;

test.each([
  ["Rosenbrock's valley", rosenbrock, [-1.2, 1], [1, 1]],
  ["the same in 20 parameters", rosenbrock, Array(20).fill(0), Array(20).fill(1)],
  ["Beale's function", beale, [1, 1], [3, 0.5]],
  [
    "Brown's badly scaled function",
    ([x, y]) => (x - 1e6) ** 2 + (y - 2e-6) ** 2 + (x * y - 2) ** 2,
    [1, 1],
    [1e6, 2e-6],
  ],
  ["a bowl at zero", (p) => p.dot(p), [1, 2, 3], [0, 0, 0]],
  ["a start at the minimum", (p) => p.dot(p), [0, 0], [0, 0]],
  ["a flat bowl", ([x, y]) => x ** 4 + (y - 1) ** 4, [1, 2], [0, 1]],
  ["a cost that cancels", ([x, y]) => 2 - cos(x) - cos(y - 1), [1, 2], [0, 1]],
  ["a steep start", ([x]) => exp(x) - 2 * x, [100], [log(2)]],
  ["a likelihood with a domain", surprise, [0, 1], [sample.mean(), sample.std()]],
  ["a median", ([x]) => sample.sub(x).norm(1), [0], [sample.median()]],
  ["a ridge", ([x, y]) => 10 * abs(x - y) + abs(x + y - 2), [5, 5], [1, 1]],
  ["a largest error", (p) => p.sub([1, 2, 3, 4, 5, 6]).norm(Infinity), Array(6).fill(0), [1, 2, 3, 4, 5, 6]],
  ["an inflection", ([x]) => x ** 4 - 4 * x ** 3, [0], [3]],
])("finds the minimum of %s", (_, cost, start, wanted) => {
  const { parameters, value } = minimize(cost, start);
  expect(
    parameters
      .sub(wanted)
      .div(wanted.map((x) => x || 1))
      .norm(Infinity),
  ).toBeLessThan(1e-6);
  expect(value).toBe(cost(parameters));
});

const wells = (p) => p.dot(p) + p.norm(4) ** 4;
test.each([
  [(p) => p.x * p.y + p.norm(4) ** 4, [0, 0], -1 / 8],
  [(p) => 7 + wells(p) + 2.1 * p.get(0) * p.get(1), Array(8).fill(1), 7 - 0.01 / 8],
  [
    (p) => wells(p.slice(0, 2)) + 3 * p.get(0) * p.get(1) + p.slice(2).distance([2, 3, 4]) ** 2,
    Array(5).fill(0),
    -1 / 8,
  ],
])("leaves the saddle of %s", (cost, start, least) => expect(minimize(cost, start).value).toBeCloseTo(least, 12));

test.each([-1, 0])("leaves a saddle between bounds of %d and 1", (least) => {
  expect(minimize(([x, y]) => -x * y, [0, 0], { lower: [least, least], upper: [1, 1] }).value).toBe(-1);
});

test.each([
  [[1e-9, 1e9], 0, 1e-30, 0],
  [[1e20, 1e20], 0, 1e30, 0],
  [[1, 1], 1e6, 1, 0],
  [[1, 1], 0, 1, 1e4],
])("does not mind units of %j, an origin at %d, or a cost times %d plus %d", (units, origin, factor, base) => {
  const cost = (p) => base + factor * rosenbrock(p.sub(origin).div(units));
  const { parameters } = minimize(cost, Vector.from([-1.2, 1]).mulElements(units).add(origin));
  expect(parameters.sub(origin).div(units).distance([1, 1])).toBeLessThan(1e-5);
});

test("bounded bowls meet the conditions for a minimum, with a gradient or without", () => {
  for (let seed = 0; seed < 30; seed++) {
    const size = 2 + (seed % 9);
    const [A, b] = [Matrix.random(12, size, { seed }), Vector.randomNormal(12, { seed }).add(2)];
    const cost = (p) => {
      if (p.min() < 0 || p.max() > 1) throw new Error("outside");
      return A.mul(p).distance(b) ** 2 / 2;
    };
    const gradient = (p) => A.mul(p).sub(b).mul(A);
    const options = { lower: Vector.zeros(size), upper: Vector.ones(size), ...(seed % 2 && { gradient }) };
    const { parameters } = minimize(cost, Vector.zeros(size).fill((seed % 4) / 3), options);
    expect(parameters.sub(gradient(parameters)).clamp(0, 1).distance(parameters)).toBeLessThan(1e-5);
  }
});

test("a gradient saves calls, and a wrong one does no harm", () => {
  const A = Matrix.random(40, 30, { seed: 1 });
  const run = (gradient) => {
    let calls = 0;
    const { parameters } = minimize((p) => ++calls && A.mul(p).distance(A.col(0)) ** 2 + 1, Vector.ones(30), {
      gradient,
    });
    expect(parameters.distance(Matrix.identity(30).col(0))).toBeLessThan(1e-6);
    return calls;
  };
  expect(run((p) => A.mul(p).sub(A.col(0)).mul(A).mul(2))).toBeLessThan(run(undefined) / 2);
  run((p) => p);
});

test.each([
  [([x]) => x, [1], /no minimum/],
  [([x, y]) => x * x - y * y, [1, 0], /no minimum/],
  [([x]) => log(abs(x)), [1], /no minimum|still falling/],
  [([x]) => exp(-x), [1], /stays level as parameter 0 grows/],
  [([x]) => x * x, [1, 1], /parameter 1/],
  [([x]) => max(0, x), [1], /stays level/],
  [([x]) => (x < 1 ? NaN : x), [3], /until it is NaN/],
  [() => NaN, [1], /NaN for the parameters in start/],
])("%s has no result", (cost, start, message) => expect(() => minimize(cost, start)).toThrow(message));
