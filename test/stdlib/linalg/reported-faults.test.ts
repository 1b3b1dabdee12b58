// Faults that users of other numeric libraries have reported.
import { expect, test } from "vitest";
import { BandMatrix, ComplexMatrix, Matrix, mat, vec } from "../../../stdlib/linalg/index.ts";
import { errorOf, expectClose } from "./support.ts";

test("the SVD of repeated rows ends", () => {
  const rows = [
    [2, 1, 0, 0],
    [2, 0, 1, 0],
    [2, 0, 0, 1],
  ];
  for (const A of [mat([...rows, ...rows]), mat(rows.flatMap((row) => [row, row]))]) {
    expectClose(A.svd().s, vec(Math.sqrt(26), Math.SQRT2, Math.SQRT2, 0));
  }
});

test("lstsq of dependent columns gives the shortest solution", () => {
  const { x, rank } = mat([
    [1, 1, 2],
    [1, 2, 3],
    [1, 3, 4],
    [1, 4, 5],
  ]).lstsq([3, 5, 7, 9]);
  expectClose(x, vec(0, 1, 1));
  expect(rank).toBe(2);
});

test("the full SVD of one row has a square V", () => {
  const { s, V } = mat([[1, 2, 2]]).svd({ full: true });
  expect([s.toArray(), V.rows, V.cols]).toEqual([[expect.closeTo(3, 14)], 3, 3]);
});

test("pinv of a wide matrix with a zero column", () => {
  expectClose(
    mat([
      [0, 1, 1],
      [0, 0, 2],
    ]).pinv(),
    mat([
      [0, 0],
      [1, -0.5],
      [0, 0.5],
    ]),
  );
});

test("eig pairs each value with its own vector", () => {
  const { values, vectors } = mat([
    [4, 1],
    [2, 3],
  ]).eig();
  expect(values.equals([5, 2], 1e-14)).toBe(true);
  expectClose(
    vectors.real().div(vectors.real().row(0)),
    mat([
      [1, 1],
      [1, -2],
    ]),
  );
});

test("inv refuses a matrix that only round-off keeps from being singular", () => {
  expect(
    errorOf(() =>
      mat([
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.5, 0.7, 0.9],
      ]).inv(),
    ),
  ).toMatch(/^SingularMatrixError/);
});

test("solve pivots", () => {
  expect(
    mat([
      [1e-17, 1],
      [1, 1],
    ])
      .solve([1, 2])
      .toArray(),
  ).toEqual([1, 1]);
});

test("det does not overflow on the way", () => {
  expect(Matrix.diagonal([1e200, 1e200, 1e-200, 1e-200]).det()).toBeCloseTo(1, 14);
});

const COMPLEX = ["solve", "inv", "det", "svd", "svdvals", "eigh", "eigvalsh"];
const REAL = [
  ...COMPLEX,
  ...["lu", "cholesky", "qr", "lq", "rq", "ql", "pivotedQr", "eig", "eigvals", "logDet", "pinv", "rank", "cond"],
  ...["nullSpace", "columnSpace", "lstsq", "solveWithError", "solveTriangular"],
];

test.each([NaN, Infinity, -Infinity])("every factorisation names the place of %d", (value) => {
  for (const n of [3, 50]) {
    const A = Matrix.identity(n);
    A.set(2, 1, value);
    const ones = Array(n).fill(1);
    const subjects = [
      [A, REAL],
      [ComplexMatrix.from(Matrix.identity(n), A), COMPLEX],
      [BandMatrix.from(A), ["solve"]],
    ];
    for (const [subject, names] of subjects) {
      for (const name of names) {
        const call = () => (/solve|lstsq/.test(name) ? subject[name](ones) : subject[name]());
        expect(errorOf(call), name).toMatch(new RegExp(`^RangeError: .* holds ${value} at \\(2, 1\\)`));
      }
    }
    expect(errorOf(() => A.orthogonalComplement())).toContain(`${value} at (2, 1)`);
    expect(errorOf(() => Matrix.identity(n).lstsq(A.col(1)))).toContain(`right-hand side holds ${value} at (2, 0)`);
  }
});
