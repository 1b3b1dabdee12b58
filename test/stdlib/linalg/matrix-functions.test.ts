import { expect, test } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { Matrix, mat, Vector, vec } from "../../../stdlib/linalg/index.ts";
import { pythonWith } from "../../support/python.ts";
import { errorOf, expectClose, expectOrthonormal, normal, ofRank, SIZES, scales } from "./support.ts";

const python = pythonWith("numpy", "scipy");
/** Its eigenvalues, most of them complex, lie to the right of the imaginary axis. */
const shifted = (n) => normal(n, n).add(Matrix.identity(n).mul(2 + 2 * Math.sqrt(n)));
const turn = (angle) => Matrix.vstack([vec(1, 0).rotate(-angle), vec(0, 1).rotate(-angle)]);
const expectEachClose = (actual, expected, tolerance = 1e-12) =>
  expect(actual.zip(expected, (a, b) => (a === b ? 0 : Math.abs(a / b - 1))).max()).toBeLessThan(tolerance);

test.skipIf(!python)("results agree with NumPy and SciPy", () => {
  const [A, P, T] = [normal(30, 30), shifted(30), normal(50, 7).scaleCols(Vector.range(1, 8)).add(100)];
  const holed = T.clone();
  holed.set(3, 2, NaN);
  const cases = {
    "sl.expm(A)": A.expm(),
    "sl.expm(A / 100)": A.div(100).expm(),
    "sl.expm(20 * (A - A.T))": A.sub(A.transpose()).mul(20).expm(),
    "sl.expm(-9 * P)": P.mul(-9).expm(),
    "sl.sqrtm(P).real": P.sqrtm(),
    "sl.sqrtm(P @ P.T)": P.mul(P.transpose()).sqrtm(),
    "sl.logm(P).real": P.logm(),
    "sl.logm(sl.expm(A / 2)).real": A.div(2).expm().logm(),
    "np.cov(T.T)": T.covariance(),
    "np.cov(np.delete(T, 3, 0).T, ddof=0)": holed.covariance({ ddof: 0, omitNaN: true }),
    "np.corrcoef(T.T)": T.correlation(),
    "[[np.cov(A[0], A[1])[0, 1], np.corrcoef(A[0], A[1])[0, 1]]]": mat([
      [A.row(0).covariance(A.row(1)), A.row(0).correlation(A.row(1))],
    ]),
    "[np.linalg.eigvalsh(np.cov(T.T))[::-1]]": mat([T.pca().variances]),
    "[[np.linalg.cond(A, p) for p in (1, np.inf, 'fro')]]": mat([
      [1, Infinity, "frobenius"].map((kind) => A.cond(kind)),
    ]),
    "np.apply_along_axis(np.diff, 0, T)": T.mapCols((column) => column.diff()),
    "np.apply_along_axis(np.diff, 1, T)": T.mapRows((row) => row.diff()),
    "[np.ptp(T, 1)]": mat([T.mapRows((row) => row.max() - row.min())]),
    ...Object.fromEntries([-1, 0, 1, 2, 7].map((k) => [`np.rot90(T, ${k})`, T.rot90(k)])),
  };
  const program = `import json, sys, numpy as np, scipy.linalg as sl
*given, cases = json.load(sys.stdin)
A, P, T = map(np.array, given)
print(json.dumps([np.array(eval(case)).tolist() for case in cases]))`;
  const expected = python(program, [A, P, T, Object.keys(cases)]);
  for (const [k, [name, ours]] of Object.entries(cases).entries())
    expect(ours.distance(expected[k]) / ours.norm(), name).toBeLessThan(1e-11);
});

test.each(SIZES)("roots and logarithms of size %i are undone by squaring and by expm", (n) => {
  const A = shifted(n);
  expectClose(A.sqrtm().pow(2), A);
  expectClose(A.logm().expm(), A);
});

test.each(["expm", "sqrtm", "logm"])("%s does not depend on the units of the variables", (name) => {
  const [A, units] = [shifted(5), scales(5, 9, 1)];
  const inUnits = (M) => M.scaleRows(units).scaleCols(units.divInto(1));
  expectEachClose(inUnits(A)[name](), inUnits(A[name]()), 1e-10);
});

test("a covariance of variables in very different units keeps its small variances", () => {
  const correlation = normal(12, 4).correlation();
  const units = vec(1e-6, 1e9, 1, 1e4);
  const covariance = correlation.scaleRows(units).scaleCols(units);
  expectEachClose(covariance.sqrtm().pow(2), covariance, 1e-9);
  expect(covariance.logm().trace()).toBeCloseTo(covariance.logDet().log, 9);
});

test("matrices that are defective, stiff, singular, extreme or nearly a half turn", () => {
  expectEachClose(Matrix.fromFlat(2, 2, [4, 1e12, 0, 4]).sqrtm(), Matrix.fromFlat(2, 2, [2, 2.5e11, 0, 2]));
  expectEachClose(Matrix.fromFlat(2, 2, [2, 1e12, 0, 2]).logm(), Matrix.fromFlat(2, 2, [Math.LN2, 5e11, 0, Math.LN2]));
  expectEachClose(
    Matrix.fromFlat(2, 2, [1, 1e8, 0, -1]).expm(),
    Matrix.fromFlat(2, 2, [Math.E, 1e8 * Math.sinh(1), 0, 1 / Math.E]),
  );
  expectEachClose(
    Matrix.fromFlat(2, 2, [-1e12, 0, 1e12, -1]).expm(),
    Matrix.fromFlat(2, 2, [0, 0, 1 / Math.E, 1 / Math.E]),
    1e-11,
  );
  const factor = ofRank(9, 9, 3);
  const singular = factor.mul(factor.transpose());
  expectClose(singular.sqrtm().pow(2), singular);
  for (const scale of [1e-300, 1e300]) {
    expectClose(shifted(4).mul(scale).sqrtm().div(Math.sqrt(scale)), shifted(4).sqrtm());
    expectClose(shifted(4).mul(scale).logm(), shifted(4).logm().addScaled(Matrix.identity(4), Math.log(scale)));
  }
  expectClose(turn(3.14).logm(), turn(Math.PI / 2).mul(3.14));
  expectClose(turn(3.14).sqrtm(), turn(1.57));
  expect(Matrix.zeros(2, 2).expm().isIdentity()).toBe(true);
});

test("principal components rebuild the data, also from fewer samples than variables", () => {
  for (const data of [normal(40, 5).add(1e3), normal(3, 8)]) {
    const { mean, components, variances, scores } = data.pca();
    expectOrthonormal(components);
    expectClose(scores.mul(components.transpose()).add(mean), data);
    expectClose(scores.variance({ axis: 0, ddof: 1 }), variances);
    expect(components.max({ axis: 0 }).equals(components.abs().max({ axis: 0 }))).toBe(true);
  }
});

test("correlation takes any unit, and a constant has none", () => {
  const data = normal(30, 3);
  expectClose(data.scaleCols([1e-200, 1, 1e200]).correlation(), data.correlation());
  expect(data.correlation().diagonal().toArray()).toEqual([1, 1, 1]);
  expect(vec(0.1, 0.1, 0.1).correlation([1, 2, 4])).toBe(NaN);
  expect(vec(1, NaN, 2, 3).correlation([-2, 9, -4, -6], { omitNaN: true })).toBeCloseTo(-1, 14);
});

test("LU without pivoting keeps the rows, and warns of a tiny pivot", () => {
  const warnings = [];
  const restore = installHost({ warn: (text) => warnings.push(text) });
  const { L, U } = Matrix.fromFlat(2, 2, [1, 2, 3, 4]).lu({ pivot: false });
  expect([L, U].map((factor) => factor.toMatlab())).toEqual(["[1 0; 3 1]", "[1 2; 0 -2]"]);
  for (const A of [shifted(45), shifted(9).block(0, 0, 9, 4), shifted(9).block(0, 0, 4, 9), Matrix.ones(3, 3)]) {
    const lu = A.lu({ pivot: false });
    expectClose(lu.L.mul(lu.U), A);
  }
  expectClose(shifted(9).lu({ pivot: false }).inv(), shifted(9).inv());
  expect(warnings).toEqual([]);
  Matrix.fromFlat(2, 2, [1e-20, 1, 1, 1]).lu({ pivot: false });
  restore();
  expect(warnings).toEqual([expect.stringContaining("A pivot is tiny")]);
});

test("MATLAB's syntax, a singular condition, and rows that are copies", () => {
  expect(vec(0.1 + 0.2, -Infinity, NaN, 1e-7).toMatlab()).toBe("[0.30000000000000004; -Inf; NaN; 1e-7]");
  expect(Matrix.zeros(0, 3).toMatlab()).toBe("zeros(0, 3)");
  const large = normal(70, 90);
  expect(JSON.parse(`[${large.toMatlab().replaceAll("; ", "],[").replaceAll(" ", ",")}]`)).toEqual(large.toArray());
  const ones = Matrix.ones(2, 2);
  expect(ones.cond(1)).toBe(Infinity);
  expect([ones.mapRows((row, index) => row.fill(index)).toMatlab(), ones.sum()]).toEqual(["[0 0; 1 1]", 4]);
});

test.each([
  ["a wide exponential", () => normal(2, 3).expm(), "ShapeError"],
  ["an overflow", () => mat([[800]]).expm(), "overflows"],
  ["a turn by 1e20", () => Matrix.fromFlat(2, 2, [0, 1e20, -1e20, 0]).expm(), "round-off would swamp"],
  ["NaN", () => mat([[NaN]]).sqrtm(), "holds NaN"],
  ["a negative eigenvalue", () => Matrix.diagonal([9, -4]).sqrtm(), "negative eigenvalue -4,"],
  ["one beside a huge element", () => Matrix.fromFlat(2, 2, [1, 1e20, 0, -1]).sqrtm(), "negative eigenvalue -1,"],
  ["a half turn", () => Matrix.diagonal([-1, -1]).logm(), "negative eigenvalue -1,"],
  ["a nilpotent root", () => Matrix.diagonal([1], 1).sqrtm(), "no square root"],
  ["a singular logarithm", () => ofRank(4, 4, 3).logm(), "so it has no logarithm"],
  ["one sample", () => normal(1, 3).covariance(), "more than 1 samples are needed"],
  ["no complete sample", () => vec(NaN, 1).correlation([1, NaN], { omitNaN: true }), "no samples"],
  ["unequal samples", () => vec(1, 2).covariance([1, 2, 3]), "lengths differ"],
  ["components of NaN", () => mat([[1], [NaN]]).pca(), "holds NaN at (1, 0)"],
  ["a zero pivot", () => Matrix.identity(2).flipRows().lu({ pivot: false }), "pivot at (0, 0) is zero"],
  ["an unknown norm", () => normal(2, 2).cond(3), "not 3"],
  ["ragged results", () => normal(2, 2).mapCols((column, index) => index || column), "a number for column 1"],
  ["half a quarter turn", () => normal(2, 2).rot90(0.5), "whole number"],
])("%s is refused", (_, job, message) => {
  expect(errorOf(job)).toContain(message);
});
