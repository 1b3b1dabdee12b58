import { describe, expect, test } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { ComplexMatrix, Matrix, mat } from "../../../stdlib/linalg/index.ts";
import { errorOf, expectClose, expectOrthonormal, FEW_SHAPES, KINDS, normal, SHAPES, SIZES } from "./support.ts";

const AT_EVERY_SHAPE = ["random", "rank-deficient"];

const isDescending = (values, slack = 0) =>
  [...values].every((value, k, all) => k === 0 || value <= all[k - 1] + slack);

describe.each(Object.entries(KINDS))("a %s matrix", (kind, make) => {
  const matrices = (AT_EVERY_SHAPE.includes(kind) ? SHAPES : FEW_SHAPES).map(([m, n]) => make(m, n));
  const squares = matrices.filter((A) => A.rows === A.cols);

  test("is LU with its rows permuted", () => {
    for (const A of matrices) {
      const { L, U, permutation } = A.lu();
      expect(L.equals(L.lowerTriangle()) && U.equals(U.upperTriangle())).toBe(true);
      expect(L.diagonal().sub(1).isZero()).toBe(true);
      expectClose(L.mul(U), A.pickRows(permutation));
    }
  });

  test.each([false, true])("is QR, LQ, RQ and QL with full: %s", (full) => {
    for (const A of matrices) {
      const [qr, lq, rq, ql] = [A.qr({ full }), A.lq({ full }), A.rq({ full }), A.ql({ full })];
      for (const product of [qr.Q.mul(qr.R), lq.L.mul(lq.Q), rq.R.mul(rq.Q), ql.Q.mul(ql.L)]) expectClose(product, A);
      for (const Q of [qr.Q, lq.Q.transpose(), rq.Q.transpose(), ql.Q]) expectOrthonormal(Q);
      const shorter = Math.min(A.rows, A.cols);
      const inner = full ? [A.rows, A.cols, A.cols, A.rows] : [shorter, shorter, shorter, shorter];
      expect([qr.Q.cols, lq.Q.rows, rq.Q.rows, ql.Q.cols]).toEqual(inner);
      expect(qr.R.equals(qr.R.upperTriangle()) && lq.L.equals(lq.L.lowerTriangle())).toBe(true);
      expect(rq.R.equals(rq.R.upperTriangle(rq.R.cols - rq.R.rows))).toBe(true);
      expect(ql.L.equals(ql.L.lowerTriangle(ql.L.cols - ql.L.rows))).toBe(true);
    }
  });

  test("is QR with its columns pivoted", () => {
    for (const A of matrices) {
      const { Q, R, permutation } = A.pivotedQr();
      expectClose(Q.mul(R), A.pickCols(permutation));
      expectOrthonormal(Q);
      expect(isDescending(R.diagonal().abs(), 1e-7 * A.norm())).toBe(true);
    }
  });

  test.each([false, true])("has an SVD with full: %s", (full) => {
    for (const A of matrices) {
      const { U, s, V } = A.svd({ full });
      expect([U.cols, V.cols]).toEqual(full ? [A.rows, A.cols] : [s.length, s.length]);
      expectClose(U.mul(Matrix.diagonal(s).withSize(U.cols, V.cols)).mul(V.transpose()), A);
      expectOrthonormal(U);
      expectOrthonormal(V);
      expect(isDescending([...s, 0])).toBe(true);
      expectClose(A.svdvals(), s);
    }
  });

  test("has orthonormal eigenvectors once it is symmetric", () => {
    for (const S of squares.map((A) => A.add(A.transpose()))) {
      const { values, vectors } = S.eigh();
      expectClose(vectors.scaleCols(values).mul(vectors.transpose()), S);
      expectOrthonormal(vectors);
      expect(isDescending(values.neg())).toBe(true);
      expectClose(S.eigvalsh(), values);
    }
  });

  test("has unit eigenvectors", () => {
    for (const A of squares) {
      const { values, vectors } = A.eig();
      expectClose(vectors.premul(A), vectors.mul(ComplexMatrix.diagonal(values)), A.norm(), 1e-12);
      expect(vectors.abs().elementNorm(2, { axis: 0 }).sub(1).isZero(1e-14)).toBe(true);
      expect(values.sum().equals(A.trace(), 1e-13 * A.norm())).toBe(true);
      expect(isDescending(values.real())).toBe(true);
      expectClose(A.eigvals(), values, A.norm(), 1e-7);
    }
  });

  test("splits space into its range and the complement, its rows and the null space", () => {
    for (const A of matrices) {
      const [range, complement, kernel] = [A.columnSpace(), A.orthogonalComplement(), A.nullSpace()];
      if (kind !== "graded")
        expect([range.cols, A.rows - complement.cols, A.cols - kernel.cols]).toEqual(Array(3).fill(A.rank()));
      expectClose(range.mul(range.transpose().mul(A)), A);
      expect(complement.transpose().mul(A).norm()).toBeLessThanOrEqual(2e-13 * A.norm());
      expect(A.mul(kernel).norm()).toBeLessThanOrEqual(2e-13 * A.norm());
      expectOrthonormal(kernel);
    }
  });
});

describe("cholesky", () => {
  test.each([...SIZES, 150])("factors a positive definite matrix of size %i", (n) => {
    const A = normal(n, n + 2).mul(normal(n, n + 2).transpose());
    const L = A.cholesky();
    expectClose(L.mul(L.transpose()), A);
    expect(L.equals(L.lowerTriangle()) && [...L.diagonal()].every((value) => value > 0)).toBe(true);
    expect(A.cholesky({ triangle: "upper" }).equals(L.transpose())).toBe(true);
  });

  test("says where positive definiteness ends", () => {
    const A = Matrix.identity(30);
    A.set(20, 20, -1);
    expect(errorOf(() => A.cholesky())).toMatch(/^SingularMatrixError: .*not positive definite.*21×21/);
  });
});

test.each(["eigh", "eigvalsh", "cholesky"])("%s forgives round-off but not asymmetry", (name) => {
  expect(
    errorOf(() =>
      mat([
        [2, 1 + 1e-14],
        [1, 2],
      ])[name](),
    ),
  ).toBe("no error");
  expect(
    errorOf(() =>
      mat([
        [2, 1.5],
        [1, 2],
      ])[name](),
    ),
  ).toMatch(/^RangeError: .*symmetric.*1.5 at \(0, 1\) and 1 at \(1, 0\)/);
});

describe("eig", () => {
  test("reads the eigenvalues of a permuted triangle exactly", () => {
    const order = [3, 0, 4, 1, 2];
    const jordan = Matrix.identity(5)
      .mul(2)
      .add(Matrix.diagonal([1, 1, 1, 1], -1));
    expect(jordan.pickRows(order).pickCols(order).eigvals().equals([2, 2, 2, 2, 2])).toBe(true);
  });

  test("is not disturbed by a diagonal similarity", () => {
    const A = normal(6, 6);
    const factors = [1e-12, 1, 1e9, 1e-3, 1e14, 1e5];
    const inverses = factors.map((factor) => 1 / factor);
    expectClose(A.scaleRows(factors).scaleCols(inverses).eigvals(), A.eigvals());
  });

  test("leaves small residuals however wildly the elements differ", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 300; trial++) {
      const digits = trial % 2 === 0 ? 20 : 300;
      const element = () => random.below(2) * random.normal() * 10 ** (random.below(2 * digits) - digits);
      const A = Matrix.fromFunction(2 + (trial % 7), 2 + (trial % 7), element);
      const { values, vectors } = A.eig();
      expectClose(vectors.premul(A), vectors.mul(ComplexMatrix.diagonal(values)), A.norm());
    }
  });

  test("keeps the vectors of a long Jordan block finite", () => {
    for (const value of [0, 1]) {
      const A = Matrix.diagonal(Array(59).fill(1), 1).addScaled(Matrix.identity(60), value);
      const { vectors } = A.eig();
      expectClose(vectors.premul(A), vectors.mul(value), 1);
    }
  });

  test("gives independent vectors for a repeated complex pair", () => {
    const A = mat([
      [0, -1, 0, 0],
      [1, 0, 0, 0],
      [0, 0, 0, -1],
      [0, 0, 1, 0],
    ]);
    expect(A.eig().vectors.svdvals().min()).toBeCloseTo(1);
  });
});

test("the iteration ends on values that differ only in their last bits", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 1500; trial++) {
    const A = Matrix.identity(2 + (trial % 4))
      .map((one) => one + (random.below(9) - 4) * 1.5e-16)
      .upperTriangle();
    expect(A.svdvals().sub(1).isZero(1e-14) && A.eigvals().real().sub(1).isZero(1e-14)).toBe(true);
    expect(A.add(A.transpose()).eigvalsh().sub(2).isZero(1e-14)).toBe(true);
  }
});

test("the SVD keeps singular values that are far apart", () => {
  const s = Matrix.diagonal([1e-200, -1e200, 1]).svdvals();
  expect(s.toArray()).toEqual([1e200, 1, 1e-200]);
});
