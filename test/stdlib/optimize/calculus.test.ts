import { describe, expect, onTestFinished, test } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { findRoot, integrate, Matrix, solveOde, Vector } from "../../../stdlib/index.ts";

const { abs, cbrt, cos, exp, log, PI, sign, sin, sqrt, tan } = Math;

describe("findRoot", () => {
  test.each([
    [(x) => cos(x) - x, 0, 1, 0.7390851332151607],
    [(x) => x * x - 2e-200, 1, 0, Math.SQRT2 * 1e-100],
    [(x) => 1e-250 * (x - 1e9 - 0.1), -1e308, 1e308, 1e9 + 0.1],
    [(x) => (x - 1) ** 9, -3, 4, 1],
    [(x) => cbrt(x * x - 2), 0, 4, Math.SQRT2],
    [log, 0, 5, 1],
    [sin, -1, 2, 0],
    [(x) => x - 2, 2, 2, 2],
  ])("solves %s", (f, from, to, root) => {
    expect(abs(findRoot(f, from, to) - root)).toBeLessThanOrEqual(1e-15 * root + 1e-300);
  });

  test("needs few calls", () => {
    let calls = 0;
    findRoot((x) => ++calls && x ** 3 - 2 * x - 5, 0, 10);
    expect(calls).toBeLessThan(16);
  });

  test.each([
    [(x) => x * x + 1, /change sign/],
    [tan, /jumps/],
    [(x) => (x < 1.3 ? -1 : x), /jumps/],
    [(x) => (x < 1.3 ? -1 : exp(100 * (x - 1.3))), /jumps/],
    [(x) => sqrt(x - 1.5) - 0.1, /NaN at x = 1/],
  ])("refuses %s", (f, message) => expect(() => findRoot(f, 1, 2)).toThrow(message));
});

describe("integrate", () => {
  test.each([
    [sin, PI, 0, -2],
    [(x) => x ** 20, 0, 1, 1 / 21],
    [log, 0, 1, -1],
    [(x) => x ** -0.9, 0, 1, 10],
    [(x) => 1 / sqrt(1 - x * x), -1, 1, PI],
    [(x) => log(abs(x)), -1, 1, -2],
    [(x) => sin(x) / x, -1, 1, 1.892166140734366],
    [(x) => sin(x) ** 2, 0, 1000 * PI, 500 * PI],
    [(x) => exp(-x * x), -Infinity, Infinity, sqrt(PI)],
    [(x) => exp(-x * x), -1e6, 1e6, sqrt(PI)],
    [(x) => exp(-((x - 300) ** 2)), -Infinity, Infinity, sqrt(PI)],
    [(x) => x ** 3 / (exp(x) - 1), 0, Infinity, PI ** 4 / 15],
    [(x) => exp(x / 1e-20), -Infinity, 0, 1e-20],
    [(x) => exp(-x / 1e20), 0, Infinity, 1e20],
    [(x) => x ** -1.1, 1, Infinity, 10],
    [() => 0, 0, 1, 0],
    [(x) => exp(-((x - 1e4) ** 2)), 0, Infinity, sqrt(PI)],
    [(x) => exp(-x * x) + exp(-((x - 300) ** 2)), -Infinity, Infinity, 2 * sqrt(PI)],
    [(x) => (1 - x) ** -0.99, 0, 1, 100],
    [(x) => x ** -0.99, 0, 1, 100],
    [(x) => (3e-9 - x) ** -0.8, 0, 3e-9, 5 * 3e-9 ** 0.2],
    [(x) => abs(x - 0.3) ** -0.75, 0, 1, 4 * (0.3 ** 0.25 + 0.7 ** 0.25)],
    // Euler's B(1/4, 1/4).
    [(x) => (x * (1 - x)) ** -0.75, 0, 1, 7.416298709205487],
  ])("gives that of %s from %d to %d", (f, from, to, wanted) => {
    expect(abs(integrate(f, from, to) - wanted)).toBeLessThanOrEqual(2e-9 * abs(wanted));
  });

  test("finds a jump or a kink wherever it lies", () => {
    for (const place of Vector.random(100, { seed: 1 })) {
      expect(integrate((x) => (x < place ? 1 : 2), 0, 1)).toBeCloseTo(2 - place, 8);
      expect(integrate((x) => abs(x - place), 0, 1)).toBeCloseTo((place ** 2 + (1 - place) ** 2) / 2, 8);
    }
  });

  test("advises where it has seen nothing on an endless range", () => {
    const advice = [];
    onTestFinished(installHost({ advise: (message) => advice.push(message) }));
    integrate((x) => exp(-((x - 1.234e9) ** 2)), 0, Infinity);
    expect(advice).toEqual([expect.stringContaining("narrow peak")]);
  });

  test("copes with cancelling, with timestamps and with a singularity inside", () => {
    expect(integrate(sin, 0, 2 * PI)).toBeCloseTo(0, 14);
    expect(integrate((x) => (x - 1.7e9) ** 2, 1.7e9, 1.7e9 + 3)).toBeCloseTo(9, 6);
    expect(integrate((x) => abs(x - 1) ** -0.5, 0, 5)).toBeCloseTo(6, 5);
  });

  test.each([
    [(x) => 1 / x, 0, 1, /does not settle/],
    [(x) => 1 / x, -1, 1, /does not settle/],
    [(x) => 1 / x, 1, Infinity, /does not settle/],
    [(x) => x ** -2, -1, 2, /does not settle/],
    [(x) => 1 / (1 - x), 0, 1, /near x = 1/],
    [(x) => (1 - x) ** -1.1, 0, 1, /near x = 1/],
    [(x) => (1 - x + 1e-14) ** -0.9, 0, 1, /near x = 1/],
    [(x) => 1 / (x - 0.3), 0, 1, /near x = 0.3/],
    [(x) => x / (1 + x * x), -Infinity, Infinity, /does not settle/],
    [tan, 0, PI / 2, /does not settle/],
    [sin, 0, Infinity, /does not settle/],
    [exp, 0, Infinity, /does not settle/],
    [sqrt, -1, 1, /NaN at x/],
    [sin, NaN, 1, /from NaN/],
  ])("refuses %s from %d to %d", (f, from, to, message) => expect(() => integrate(f, from, to)).toThrow(message));
});

describe("solveOde", () => {
  const counted = (slope, ...rest) => {
    let calls = 0;
    return { rows: solveOde((t, y) => ++calls && slope(t, y), ...rest), calls };
  };

  test.each([
    [1, 1, 0],
    [1e-15, 1e15, 0],
    [1e9, -1e-9, 0],
    [1, 1, 1.7e9],
  ])("follows an oscillator of size %d, in a time of unit %d from %d", (size, unit, origin) => {
    const t = Vector.range(0, 20, 0.125);
    const rows = solveOde((_, [x, v]) => [v, -x / unit ** 2], t.mul(unit).add(origin), [size, 0]);
    expect(rows.col(0).div(size).distance(t.cos(), Infinity)).toBeLessThan(1e-7);
  });

  test("the error follows the tolerance", () => {
    const errorAt = (tolerance) =>
      abs(solveOde((t, [y]) => [y * cos(t)], [0, 100], [1], { tolerance }).get(1, 0) - exp(sin(100)));
    expect(errorAt(1e-5)).toBeGreaterThan(1e-8);
    expect(errorAt(1e-12)).toBeLessThan(1e-10);
  });

  // The references of these two are those of the Bari test set for initial value problems.
  test("solves Robertson's reactions", () => {
    const reactions = (_, [a, b, c]) => [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b];
    const { rows, calls } = counted(reactions, [0, 1e11], [1, 0, 0]);
    expect(
      rows.row(1).div([2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505]).sub(1).norm(),
    ).toBeLessThan(1e-4);
    expect(calls).toBeLessThan(10_000);
  });

  test("solves van der Pol's stiff oscillator", () => {
    const { rows, calls } = counted((_, [x, v]) => [v, 1000 * (1 - x * x) * v - x], [0, 2000], [2, 0]);
    expect(rows.get(1, 0)).toBeCloseTo(1.706167732170469, 5);
    expect(calls).toBeLessThan(20_000);
  });

  test("interpolates a stiff solution", () => {
    const t = Vector.linspace(0, 10, 333);
    const { rows, calls } = counted((t, [y]) => [-1e7 * (y - sin(t)) + cos(t)], t, [0]);
    expect(rows.col(0).distance(t.sin(), Infinity)).toBeLessThan(1e-7);
    expect(calls).toBeLessThan(20_000);
  });

  test.each([1e-5, 1e-8])("notices when the stiffness ends, at a tolerance of %d", (tolerance) => {
    const last = solveOde((t, [y]) => [(t < 5 ? 1e9 : 1) * (sin(t) - y)], [0, 6], [0], { tolerance }).get(1, 0);
    const wanted = (sin(6) - cos(6) + (sin(5) + cos(5)) / Math.E) / 2;
    expect(abs(last - wanted)).toBeLessThan(100 * tolerance);
  });

  test("spreads heat from a point, as the eigenvectors say", () => {
    const A = Matrix.fromFunction(40, 40, (i, j) => (i === j ? -2 : Number(abs(i - j) === 1)));
    const start = Matrix.identity(40).col(3);
    const { values, vectors } = A.eigh();
    const wanted = vectors.mul(start.mul(vectors).mulElements(values.mul(900).exp()));
    expect(
      solveOde((_, y) => A.mul(y), [0, 900], start)
        .row(1)
        .div(wanted)
        .sub(1)
        .norm(Infinity),
    ).toBeLessThan(1e-5);
  });

  test("starts from rest, passes a switch, and sees a pulse with maxStep", () => {
    expect(solveOde((t) => [t ** 6], [0, 1], [0]).get(1, 0)).toBeCloseTo(1 / 7, 7);
    expect(solveOde((t, [y]) => [Number(t > 1) - y], [0, 3], [0]).get(1, 0)).toBeCloseTo(1 - exp(-2), 6);
    expect(solveOde((t) => [Number(abs(t - 77.7) < 0.05)], [0, 100], [1], { maxStep: 0.05 }).get(1, 0)).toBeCloseTo(
      1.1,
      4,
    );
    expect(solveOde(() => [1], [2, 2], [5]).toArray()).toEqual([[5], [5]]);
  });

  test.each([
    [(_, [y]) => [y * y], 0.99, 100],
    [(t) => [abs(1.1 - t) ** -0.5], 2, 1 + 2 * (sqrt(1.1) + sqrt(0.9))],
    [(t, [y]) => [1e9 * (sign(3 - t) - y)], 5, -1],
  ])("takes %s until %d for no pole", (slope, end, wanted) => {
    expect(solveOde(slope, [0, end], [1]).get(1, 0)).toBeCloseTo(wanted, 4);
  });

  test.each([
    [(_, [y]) => [y * y], [0, 2], /blows up.* t = (0\.9999|1\.0000)/],
    [(_, [y]) => [y * y], [0, 1], /blows up.* t = (0\.9999|1,)/],
    [(_, [y]) => [exp(y - 1)], [0, 1], /blows up.* t = (0\.9999|1,)/],
    [(t) => [1 / (1 - t)], [0, 2], /blows up.* t = 0\.9999/],
    [(t) => [1 / (1 - t)], [0, 1], /blows up.* t = 0\.9999/],
    [(t) => [tan(t)], [0, -2], /blows up.* t = -1\.5707/],
    [(t) => [t > 1 ? 1 / (t - 1) : 0], [0, 2], /blows up/],
    [(_, [y]) => [y], [0, 1000], /blows up/],
    [(t) => [sqrt(1 - t)], [0, 2], /NaN just after t = (0\.9999|1,)/],
    [(_, [y]) => [-sign(y)], [0, 2], /no headway|blows up/],
    [() => [NaN], [0, 1], /NaN at the start/],
    [() => [1, 2], [0, 1], /must have 1 elements/],
    [() => [1], [0, 2, 1], /rise or fall/],
    [() => [1], [], /at least one/],
  ])("refuses %s over %j", (slope, times, message) => expect(() => solveOde(slope, times, [1])).toThrow(message));
});
