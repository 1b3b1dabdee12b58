import { describe, expect, test } from "vitest";
import { Matrix, mat, Vector, vec } from "../../../stdlib/linalg/index.ts";
import { errorOf, expectClose, normal, ofRank, SHAPES, SIZES, scales, withSingularValues } from "./support.ts";

const hilbert = (n, factor = 1) => Matrix.fromFunction(n, n, (row, col) => factor / (row + col + 1));

describe("square systems", () => {
  test.each(SIZES)("of size %i leave small residuals", (n) => {
    const A = normal(n, n);
    const lu = A.lu();
    for (const B of [normal(n, 0), normal(n, 1, 2), normal(n, 7, 2), normal(n, 3, 2).col(1)]) {
      for (const transpose of [false, true]) {
        for (const X of [A.solve(B, { transpose }), lu.solve(B, { transpose }), A.solveWithError(B, { transpose }).x]) {
          expect(X.constructor).toBe(B.constructor);
          expectClose((transpose ? A.transpose() : A).mul(X), B, A.norm() * X.norm());
        }
      }
    }
    for (const inverse of [A.inv(), lu.inv(), A.pow(-1)]) expect(A.mul(inverse).isIdentity(1e-11)).toBe(true);
    expect([lu.det(), lu.logDet()]).toEqual([A.det(), A.logDet()]);
  });

  test.each([2, 5, 40])("of size %i are solved whatever the units of rows and columns", (n) => {
    const [rows, cols, x] = [scales(n, 100, 1), scales(n, 100, 2), normal(n, 1).col(0)];
    const A = normal(n, n).scaleRows(rows).scaleCols(cols);
    expectClose(A.solve(A.mul(x.div(cols))).mulElements(cols), x, x.norm(), 1e-10);
    expectClose(A.solve(x.div(rows).mul(A), { transpose: true }).mulElements(rows), x, x.norm(), 1e-10);
  });

  test("that lack one unit of rank are refused", () => {
    for (const n of [1, 2, 3, 4, 5, 8, 20, 60]) {
      for (let seed = 1; seed <= (n < 10 ? 50 : 3); seed++) {
        const A = ofRank(n, n, n - 1, seed);
        expect(errorOf(() => A.inv())).toMatch(/^SingularMatrixError/);
      }
    }
    for (const job of [(A) => A.solve([1, 2]), (A) => A.lu().solve([1, 2]), (A) => A.solveWithError([1, 2])]) {
      expect(
        errorOf(() =>
          job(
            mat([
              [1, 2],
              [2, 4],
            ]),
          ),
        ),
      ).toMatch(/^SingularMatrixError/);
    }
  });

  test("that are only ill-conditioned are solved, with an honest error", () => {
    // The factor makes every element a whole number, so the solution is exactly all ones.
    const A = hilbert(10, 232792560);
    const { x, error } = A.solveWithError(A.sum({ axis: 1 }));
    expect(x.sub(1).isZero(1e-14)).toBe(true);
    const rounded = hilbert(10).solveWithError(hilbert(10).sum({ axis: 1 }));
    expect(rounded.x.sub(1).norm(Infinity)).toBeLessThan(rounded.error);
    expect(error).toBeLessThan(0.05);
    expect(
      mat([
        [4, 1],
        [2, 3],
      ]).solveWithError([1, 2]).error,
    ).toBeLessThan(1e-14);
  });

  test("an LU object does not follow later changes to the matrix", () => {
    const A = mat([
      [1, 2],
      [3, 4],
    ]);
    const lu = A.lu();
    A.fill(0);
    lu.U.fill(0);
    expect(lu.solve([1, 3]).equals([1, 0], 1e-15)).toBe(true);
    expect(lu.permutation).toEqual([1, 0]);
  });
});

describe("the determinant", () => {
  test("has the sign of the permutation, and is 0 for a singular matrix", () => {
    expect(Matrix.identity(5).swapRows(1, 4).det()).toBe(-1);
    expect(
      mat([
        [1, 2],
        [2, 4],
      ]).det(),
    ).toBe(0);
    expect(
      mat([
        [1, 2],
        [2, 4],
      ]).logDet(),
    ).toEqual({ sign: 0, log: -Infinity });
    expect(Matrix.zeros(0, 0).det()).toBe(1);
  });

  test("overflows only when the result does", () => {
    const A = Matrix.identity(401).mul(-10);
    expect(A.det()).toBe(-Infinity);
    expect(A.logDet()).toEqual({ sign: -1, log: expect.closeTo(401 * Math.LN10, 9) });
    expect(Matrix.diagonal([1e300, 1.5e8]).det()).toBeCloseTo(1.5e308, -294);
    expect(Matrix.diagonal([5e-324, 1]).det()).toBe(5e-324);
  });
});

describe("triangular systems", () => {
  test.each([1, 3, 9, 45])("of size %i read only their triangle", (n) => {
    const full = normal(n, n).div(n).add(Matrix.identity(n).mul(3));
    const B = normal(n, 5);
    for (const triangle of ["lower", "upper"]) {
      const T = full[`${triangle}Triangle`]();
      const cluttered = T.map((value) => value || NaN);
      expectClose(T.mul(T.solveTriangular(B)), B);
      expectClose(T.transpose().mul(cluttered.solveTriangular(B, { triangle, transpose: true })), B);
      T.diagonal().fill(1);
      expectClose(T.mul(cluttered.solveTriangular(B, { triangle, unitDiagonal: true })), B);
    }
  });

  test("say what is wrong", () => {
    expect(
      errorOf(() =>
        mat([
          [1, 2],
          [3, 4],
        ]).solveTriangular([1, 1]),
      ),
    ).toMatch(/not triangular/);
    expect(
      errorOf(() =>
        mat([
          [1, 2],
          [0, 0],
        ]).solveTriangular([1, 1]),
      ),
    ).toMatch(/^Singular.*\(1, 1\)/);
  });
});

describe.each(["svd", "qr"])("least squares by %s", (method) => {
  test("is the pseudo-inverse's solution at every shape and rank", () => {
    for (const [m, n] of SHAPES) {
      for (const rank of new Set([Math.min(m, n), Math.min(m, n) >> 1, 0])) {
        const A = withSingularValues(m, n, (k) => (k < rank ? 1 + k : 0));
        const B = normal(m, m % 2 === 0 ? 2 : 17);
        for (const refine of [true, false]) {
          const fit = A.lstsq(B, { method, refine });
          expect(fit.rank).toBe(rank);
          expectClose(fit.x, A.pinv().mul(B), B.norm(), 1e-12);
          expectClose(fit.residual, A.mul(fit.x).sub(B).elementNorm(2, { axis: 0 }), B.norm());
        }
      }
    }
  });

  test("does not take small units for a loss of rank", () => {
    const [A, b, units] = [normal(30, 5), normal(30, 1).col(0), vec(1e-150, 1, 1e150, 1e-20, 1e20)];
    const fit = A.scaleCols(units).lstsq(b, { method });
    expect(fit.rank).toBe(5);
    expectClose(fit.x.mulElements(units), A.lstsq(b).x);
  });

  test("gives the shortest solution in the caller's units", () => {
    const { x } = mat([[1, 1e6]]).lstsq([1], { method });
    expect(
      x
        .div([1, 1e6])
        .mul(1 + 1e12)
        .equals([1, 1], 1e-14),
    ).toBe(true);
  });

  test.each([1e4, 1e8, 1e12, 1e18])("splits a repeated column of size %d fairly beside small ones", (size) => {
    for (const rows of [4, 50]) {
      const data = normal(rows, 3);
      const A = data.mul([
        [1, 0, 0, 0, 0],
        [0, size, 3 * size, 0, 0],
        [0, 0, 0, 0, 0.01],
      ]);
      const { x, rank, residual } = A.lstsq(data.mul([2, 10, 5]), { method });
      expectClose(x.mulElements([1, size, size, 1, 0.01]), vec(2, 1, 3, 0, 5), 1, 1e-11);
      expect([rank, residual < 1e-11]).toEqual([3, true]);
    }
  });

  test("drops what is below the tolerance", () => {
    const A = mat([
      [1, 1],
      [1, 1 + 1e-9],
      [1, 1],
    ]);
    expect([A.lstsq([1, 2, 3], { method }).rank, A.lstsq([1, 2, 3], { method, tolerance: 1e-6 }).rank]).toEqual([2, 1]);
  });

  test("refines away the error that a large residual causes", () => {
    const A = Matrix.fromFunction(21, 9, (t, power) => t ** power);
    // Differences of order 20 vanish on these polynomials, so this is at right angles to every column.
    const binomial = (n, k) => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);
    const b = A.sum({ axis: 1 }).add(Vector.fromFunction(21, (k) => (-1) ** k * binomial(20, k) * 1e6));
    expect(A.lstsq(b, { method }).x.sub(1).norm(Infinity)).toBeLessThan(1e-14);
    expect(A.lstsq(b, { method, refine: false }).x.sub(1).norm(Infinity)).toBeGreaterThan(1e-8);
  });
});

test("the pseudo-inverse meets Penrose's conditions", () => {
  for (const [m, n] of SHAPES) {
    const A = ofRank(m, n, Math.ceil(Math.min(m, n) / 2));
    const P = A.pinv();
    expectClose(A.mul(P).mul(A), A);
    expectClose(P.mul(A).mul(P), P);
    expect(A.mul(P).isSymmetric(1e-12) && P.mul(A).isSymmetric(1e-12)).toBe(true);
  }
});

test("rank goes by the tolerance, and by the precision of the elements", () => {
  const A = Matrix.diagonal([10, 1e-2, 1e-8]);
  expect([A.rank(), A.rank({ tolerance: 1e-6 }), A.cast("f32").rank()]).toEqual([3, 2, 2]);
  expect(A.pinv({ tolerance: 1e-6 }).diagonal().equals([0.1, 100, 0], 1e-12)).toBe(true);
  expect(A.nullSpace({ tolerance: 1e-6 }).abs().toArray()).toEqual([[0], [0], [1]]);
});

test("norms and the condition number", () => {
  const A = mat([
    [1, -2],
    [3, 4],
  ]);
  expect([A.norm(), A.norm(1), A.norm(Infinity)]).toEqual([Math.sqrt(30), 6, 7]);
  expect(A.norm(2)).toBeCloseTo(Math.sqrt(15 + Math.sqrt(125)), 14);
  expect(errorOf(() => A.norm(3))).toMatch(/elementNorm/);
  expect(hilbert(5).cond()).toBeCloseTo(476607.25, 1);
  expect(Matrix.zeros(2, 2).cond()).toBe(Infinity);
});

test.each([100, 100_000])("%i rows of f32 keep the rank that their precision shows", (rows) => {
  const powers = Matrix.fromFunction(rows, 4, (row, col) => (0.3 + (0.4 * row) / rows) ** col).cast("f32");
  const truth = vec(1, 2, 3, 4);
  const b = powers.cast("f64").mul(truth);
  for (const x of [powers.lstsq(b).x, powers.pinv().mul(b)]) expectClose(x, truth, 1, 1e-9);
  expect([powers.rank(), powers.transpose().rank(), ofRank(rows, 4, 2).cast("f32").rank()]).toEqual([4, 4, 2]);
});
