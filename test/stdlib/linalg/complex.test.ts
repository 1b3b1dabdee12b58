import { describe, expect, test } from "vitest";
import { Complex, ComplexMatrix, ComplexVector, complex, Matrix, mat } from "../../../stdlib/linalg/index.ts";
import { errorOf, expectClose, expectOrthonormal, FEW_SHAPES, KINDS, normal } from "./support.ts";

const i = complex(0, 1);
const random = (m, n, seed = 1) => ComplexMatrix.from(normal(m, n, seed), normal(m, n, seed + 7));

test.each([
  [() => complex(1, 2).mul(complex(3, -4)), 11, 2],
  [() => complex(11, 2).div(complex(3, -4)), 1, 2],
  [() => complex(1e308, 1e307).div(complex(1e307, -1e308)), 0, 1],
  [() => i.divInto(1).subFrom(2), 2, 1],
  [() => i.pow(-3).conj().neg(), 0, 1],
  [() => i.pow(i), Math.exp(-Math.PI / 2), 0],
  [() => complex(0).pow(0.5), 0, 0],
  [() => complex(-4).sqrt(), 0, 2],
  [() => complex(-3, -4).sqrt(), 1, -2],
  [() => complex(-1).log(), 0, Math.PI],
  [() => Complex.fromPolar(2, Math.PI / 2), 0, 2],
])("%s", (compute, real, imag) => {
  expect(compute().toJSON()).toEqual({ real: expect.closeTo(real, 14), imag: expect.closeTo(imag, 14) });
});

describe("complex arrays", () => {
  test("take numbers, complex numbers and parts, and copy them", () => {
    const real = mat([
      [1, 0],
      [2, 3],
    ]);
    const A = ComplexMatrix.from(real, [
      [0, 1],
      [0, -1],
    ]);
    expect(A.equals([[1, i], ComplexVector.from([2, complex(3, -1)])])).toBe(true);
    for (const copy of [new ComplexMatrix(real), new ComplexMatrix(A), new ComplexVector(real.row(0)), A.clone()])
      copy.fill(i);
    expect([real.sum(), `${A}`, `${A.row(1)}`]).toEqual([
      6,
      "ComplexMatrix 2×2\n  1+0i  0+1i\n  2+0i  3-1i",
      "ComplexVector [2+0i, 3-1i]",
    ]);
  });

  test("have parts and views that write through", () => {
    const A = ComplexMatrix.zeros(2, 2);
    A.imag().set(0, 1, 5);
    A.col(0).setAll([1, i]);
    A.block(1, 1, 1, 1).set(0, 0, complex(3, 4));
    expect(A.toJSON()).toEqual({
      real: [
        [1, 0],
        [0, 3],
      ],
      imag: [
        [0, 5],
        [1, 4],
      ],
    });
    expect([A.abs().toArray(), A.absSquared().sum(), A.arg().get(0, 1)]).toEqual([
      [
        [1, 5],
        [1, 5],
      ],
      52,
      Math.PI / 2,
    ]);
    expect(A.conjTranspose().toJSON().imag).toEqual([
      [-0, -1],
      [-5, -4],
    ]);
  });

  test("compute each element as the scalars do", () => {
    const [A, B] = [random(50, 50), random(50, 50, 2)];
    for (const name of ["add", "sub", "subFrom", "mulElements", "div", "divInto"]) {
      const scalarName = name.replace("Elements", "");
      expect(
        A[name](B)
          .get(49, 7)
          .equals(A.get(49, 7)[scalarName](B.get(49, 7))),
      ).toBe(true);
      expect(A.row(3)[name](i).get(7).equals(A.get(3, 7)[scalarName](i))).toBe(true);
    }
  });

  test("come from a complex number and a real array", () => {
    const A = normal(2, 3);
    for (const name of ["add", "sub", "subFrom", "mul", "div", "divInto"]) {
      expect(
        i[name](A)
          .get(1, 2)
          .equals(i[name](A.get(1, 2))),
      ).toBe(true);
    }
    expectClose(i.mul(A.row(0)).exp(), ComplexVector.from(A.row(0).cos(), A.row(0).sin()));
  });

  test("multiply as rows by columns", () => {
    const [A, B] = [random(3, 4), random(4, 2, 2)];
    expect(
      A.mul(B)
        .get(2, 1)
        .equals(A.row(2).dot(B.col(1)), 1e-14),
    ).toBe(true);
    expectClose(A.mul(B.col(1)), A.mul(B).col(1));
    expectClose(A.row(1).mul(B), A.mul(B).row(1));
    expectClose(B.premul(A.real()), ComplexMatrix.from(A.real()).mul(B));
    expect(errorOf(() => A.mul(A))).toMatch(/^ShapeError: .*3×4.*3×4/);
    expect(errorOf(() => A.add(B))).toMatch(/^ShapeError: .*3×4.*4×2/);
  });
});

test.each([0, 1, 2, 7, 30])("a complex system of size %i is solved and inverted", (n) => {
  const [A, B] = [random(n, n), random(n, 3, 2)];
  expectClose(A.mul(A.solve(B)), B, B.norm(), 1e-12);
  expectClose(A.solve(B.col(1)), A.solve(B).col(1));
  expectClose(A.mul(A.inv()), ComplexMatrix.identity(n), 1, 1e-12);
  expect(A.det().mul(A.inv().det()).equals(1, 1e-12)).toBe(true);
});

test("complex determinants and singular matrices", () => {
  expect(
    ComplexMatrix.from([
      [1, i],
      [2, 3],
    ])
      .det()
      .equals(complex(3, -2), 1e-14),
  ).toBe(true);
  expect(
    ComplexMatrix.diagonal([1e200, 1e200, complex(0, 1e-200), 1e-200])
      .det()
      .equals(i, 1e-14),
  ).toBe(true);
  expect(
    errorOf(() =>
      ComplexMatrix.from([
        [1, i],
        [i, -1],
      ]).inv(),
    ),
  ).toMatch(/^SingularMatrixError/);
  expect(
    errorOf(() =>
      ComplexMatrix.from([
        [1, i],
        [i, 1],
      ]).eigh(),
    ),
  ).toMatch(/^RangeError: .*Hermitian/);
});

describe.each(["random", "zero", "ones", "rank-deficient", "huge", "tiny"])("a complex %s matrix", (kind) => {
  const matrices = [[0, 0], [0, 2], ...FEW_SHAPES].map(([m, n]) =>
    ComplexMatrix.from(KINDS[kind](m, n, 1), KINDS[kind](m, n, 5)),
  );

  test.each([false, true])("has an SVD with full: %s", (full) => {
    for (const A of matrices) {
      const { U, s, V } = A.svd({ full });
      expectClose(U.mul(Matrix.diagonal(s).withSize(U.cols, V.cols)).mul(V.conjTranspose()), A);
      expect([U.cols, V.cols]).toEqual(full ? [A.rows, A.cols] : [s.length, s.length]);
      expectOrthonormal(U);
      expectOrthonormal(V);
      expectClose(A.svdvals(), s);
    }
  });

  test("has orthonormal eigenvectors once it is Hermitian", () => {
    for (const H of matrices.filter((A) => A.rows === A.cols).map((A) => A.add(A.conjTranspose()))) {
      const { values, vectors } = H.eigh();
      expectClose(vectors.mul(Matrix.diagonal(values)).mul(vectors.conjTranspose()), H);
      expectOrthonormal(vectors);
      expectClose(H.eigvalsh(), values.sorted());
    }
  });
});

test.each([2, 3, 9, 40])("a determinant of size %i does not depend on the units of rows and columns", (n) => {
  // A unit lower triangle leaves the determinant of an upper one: the product of its diagonal.
  const lower = random(n, n, 2)
    .mulElements(Matrix.fromFunction(n, n, (row, col) => (row > col ? 0.2 : 0)))
    .add(Matrix.identity(n));
  const diagonal = Array.from({ length: n }, (_, k) => Complex.fromPolar(1 + k / n, k));
  const upper = random(n, n, 3)
    .mulElements(Matrix.fromFunction(n, n, (row, col) => (row < col ? 0.2 : 0)))
    .add(ComplexMatrix.diagonal(diagonal));
  const units = Matrix.diagonal(Array.from({ length: n }, (_, k) => 10 ** ((20 * (2 * k + 1 - n)) / (n - 1))));
  const truth = diagonal.reduce((product, value) => product.mul(value));
  const A = lower.mul(upper);
  for (const scaled of [A, A.premul(units), A.mul(units)])
    expect(scaled.det().div(truth).sub(1).abs()).toBeLessThan(1e-11);
});

test("a matrix with two equal rows has the determinant 0 exactly", () => {
  expect(
    ComplexMatrix.from([
      [2, i, 3],
      [1, 0, i],
      [2, i, 3],
    ])
      .det()
      .abs(),
  ).toBe(0);
});

test("infinite elements equal themselves, as in real arrays", () => {
  const v = ComplexVector.from([Infinity, complex(1, -Infinity)]);
  expect([v.equals(v), v.equals(v.conj()), v.equals(v.neg())]).toEqual([true, false, false]);
  expect(ComplexVector.from([NaN]).equals([NaN])).toBe(false);
});
