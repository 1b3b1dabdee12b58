import { describe, expect, test } from "vitest";
import { Matrix, mat, Vector, vec } from "../../../stdlib/linalg/index.ts";
import { errorOf, expectClose, normal } from "./support.ts";

const sample = () =>
  mat([
    [1, 2, 3],
    [4, 5, 6],
  ]);

function naiveProduct(A, B) {
  const [rows, cols] = [A.toArray(), B.transpose().toArray()];
  return Matrix.fromFunction(A.rows, B.cols, (i, j) => rows[i].reduce((sum, value, k) => sum + value * cols[j][k], 0));
}

test.each([
  [
    (A) => Matrix.fromFlat(-1, 3, A.flatten()),
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    () => Matrix.diagonal([7], -1),
    [
      [0, 0],
      [7, 0],
    ],
  ],
  [
    (A) => Matrix.hstack([A, [7, 8]]),
    [
      [1, 2, 3, 7],
      [4, 5, 6, 8],
    ],
  ],
  [
    (A) => Matrix.vstack([[7, 8, 9], A]),
    [
      [7, 8, 9],
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    (A) => A.pickRows([1, 1]).pickCols([2, 0]),
    [
      [6, 4],
      [6, 4],
    ],
  ],
  [(A) => A.block(0, 1, 2, 2).reshape(1, 4), [[2, 3, 5, 6]]],
  [(A) => A.withSize(3, 1, 9), [[1], [4], [9]]],
  [
    (A) => A.swapRows(0, 1).swapCols(0, 2),
    [
      [6, 5, 4],
      [3, 2, 1],
    ],
  ],
  [
    (A) => A.flipRows().flipCols().transpose(),
    [
      [6, 3],
      [5, 2],
      [4, 1],
    ],
  ],
  [
    (A) => A.upperTriangle(1).add(A.lowerTriangle(-1)),
    [
      [0, 2, 3],
      [4, 0, 6],
    ],
  ],
  [
    (A) => A.scaleRows([1, 2]).scaleCols([1, 0, -1]),
    [
      [1, 0, -3],
      [8, 0, -12],
    ],
  ],
  [
    (A) => A.normalizeCols(Infinity),
    [
      [0.25, 0.4, 0.5],
      [1, 1, 1],
    ],
  ],
  [
    (A) => A.normalizeRows(1).mul(30),
    [
      [5, 10, 15],
      [8, 10, 12],
    ],
  ],
  [
    (A) => A.sub([1, 2, 3]),
    [
      [0, 0, 0],
      [3, 3, 3],
    ],
  ],
  [
    (A) => A.map((value, row, col) => 100 * row + 10 * col + value),
    [
      [1, 12, 23],
      [104, 115, 126],
    ],
  ],
  [
    (A) =>
      A.zip(A.flipRows(), Math.hypot)
        .map((value, row, col) => value ** 2 - row - col ** 2)
        .round(),
    [
      [17, 29, 45],
      [17, 29, 45],
    ],
  ],
  [
    (A) => A.mulElements(A).sqrt().neg().abs().clamp(2, 5),
    [
      [2, 2, 3],
      [4, 5, 5],
    ],
  ],
  [
    (A) => A.addOuterInPlace([1, 2], [1, 0, 1], -1),
    [
      [0, 2, 2],
      [2, 5, 4],
    ],
  ],
  [
    () =>
      mat([
        [1, 1],
        [1, 0],
      ]).pow(10),
    [
      [89, 55],
      [55, 34],
    ],
  ],
  [
    () =>
      mat([
        [1, 1],
        [1, 0],
      ]).pow(-2),
    [
      [1, -1],
      [-1, 2],
    ],
  ],
  [
    () => Matrix.zeros(2, 2).pow(0),
    [
      [1, 0],
      [0, 1],
    ],
  ],
])("%s", (change, expected) => {
  expectClose(change(sample()), mat(expected));
});

describe("element types", () => {
  test.each([
    ["u8", [0, 2, 255, 0]],
    ["u16", [0, 2, 65535, 0]],
    ["i16", [-32768, 2, 32767, 0]],
    ["i32", [-(2 ** 31), 2, 2 ** 31 - 1, 0]],
    ["f32", [-1e10, Math.fround(1.6), 1e10, NaN]],
  ])("a cast to %s rounds and saturates", (type, expected) => {
    expect(
      mat([[-1e10, 1.6, 1e10, NaN]])
        .cast(type)
        .toArray(),
    ).toEqual([expected]);
  });

  test("integers compute in f64, and f32 widens only to meet f64", () => {
    const [bytes, singles] = [mat([[200]]).cast("u8"), mat([[1]]).cast("f32")];
    expect([bytes.add(bytes).get(0, 0), bytes.mul(bytes).get(0, 0)]).toEqual([400, 40_000]);
    expect([singles.add(1).type, singles.add(singles).type, singles.add([[1]]).type]).toEqual(["f32", "f32", "f64"]);
  });
});

describe("views", () => {
  test("write through", () => {
    const A = Matrix.zeros(3, 4);
    A.row(0).fill(1);
    A.col(3).fill(2);
    A.diagonal(-1).fill(3);
    A.block(1, 1, 2, 2).col(1).addInPlace(4);
    expect(A.toArray()).toEqual([
      [1, 1, 1, 2],
      [3, 0, 4, 2],
      [0, 3, 4, 2],
    ]);
  });

  test("may overlap in any direction", () => {
    for (const [row, col] of [
      [0, 0],
      [0, 2],
      [1, 0],
      [1, 2],
      [2, 1],
    ]) {
      const A = normal(62, 62);
      const expected = A.block(1, 1, 60, 60).clone();
      expect(
        A.block(row, col, 60, 60)
          .setAll(A.block(1, 1, 60, 60))
          .equals(expected),
      ).toBe(true);
    }
  });
});

test("reductions, whole and by axis", () => {
  const A = sample();
  expect([A.sum(), A.mean(), A.min(), A.max(), A.trace(), A.argmax()]).toEqual([21, 3.5, 1, 6, 6, { row: 1, col: 2 }]);
  for (const name of ["sum", "mean", "std", "rms", "min", "max", "argmin", "argmax"]) {
    expect([...A[name]({ axis: 1 })]).toEqual([A.row(0)[name](), A.row(1)[name]()]);
    expect([...A[name]({ axis: 0 })]).toEqual([0, 1, 2].map((col) => A.col(col)[name]()));
  }
  expect(
    normal(40, 70)
      .sum({ axis: 0 })
      .equals(normal(40, 70).transpose().sum({ axis: 1 })),
  ).toBe(true);
  expect([A.elementNorm(1), A.distance(A.add(2), Infinity)]).toEqual([21, 2]);
});

test("tests with a tolerance", () => {
  const A = mat([
    [1, 1e-9],
    [0, 1],
  ]);
  expect([A.isIdentity(), A.isSymmetric(), A.isZero(), A.equals([[1, 0]]), A.div(0).isFinite()]).not.toContain(true);
  expect([A.isIdentity(1e-8), A.isSymmetric(1e-8), A.isZero(1), A.isFinite()]).not.toContain(false);
});

describe("the product", () => {
  test.each([
    [0, 3, 2],
    [3, 0, 2],
    [40, 0, 40],
    [1, 1, 1],
    [3, 3, 3],
    [1, 70, 9],
    [9, 70, 1],
    [70, 1, 9],
    [2, 300, 2],
    [13, 11, 15],
    [101, 7, 6],
    [5, 261, 7],
    [7, 5, 530],
    [530, 5, 7],
    [3, 800, 4],
    [790, 3, 5],
    [5, 3, 790],
  ])("of %i×%i and ×%i is the plain sum, from views and other types too", (m, k, n) => {
    const A = normal(m + 1, k + 2).block(1, 1, m, k);
    for (const B of [normal(k, n, 2), normal(k, n, 2).mul(50).cast("i16")]) expectClose(A.mul(B), naiveProduct(A, B));
  });

  test.each([2, 30])("spreads NaN to its row and no further (size %i)", (n) => {
    const A = normal(n, n);
    A.set(n - 1, 0, NaN);
    const product = A.mul(Matrix.zeros(n, n));
    expect([...product.row(n - 1)].every(Number.isNaN) && product.block(0, 0, n - 1, n).isZero()).toBe(true);
  });

  test("adds in place with factors and transposes, even of the target itself", () => {
    const [A, B, C] = [normal(20, 30), normal(30, 20, 2), normal(30, 30, 3)];
    const options = { alpha: 2, beta: -3, transposeA: true, transposeB: true };
    expectClose(C.clone().addProductInPlace(A, B, options), B.mul(A).transpose().mul(2).addScaled(C, -3));
    const square = C.mul(C);
    expectClose(C.addProductInPlace(C, C, { beta: 0 }), square);
    const x = A.col(0);
    expectClose(
      Vector.zeros(30).fill(NaN).addProductInPlace(A, x, { alpha: 2, beta: 0, transposeA: true }),
      x.mul(A).mul(2),
    );
    expect([...vec(1, 1).addProductInPlace(sample(), [1, 0, 1])]).toEqual([5, 11]);
  });
});

test.each([
  [(A) => A.add(A.transpose()), /2×3.*3×2/],
  [(A) => A.mul(A), /2×3.*2×3/],
  [(A) => A.mul([1, 2]), /2×3.*length 2/],
  [(A) => A.lstsq([1, 2, 3]), /2×3.*length 3/],
  [(A) => Matrix.identity(3).solve(A), /3×3.*2×3/],
  [(A) => A.addProductInPlace(A, A.transpose()), /2×3.*2×2/],
  [(A) => Matrix.vstack([A, [1, 2]]), /2×3.*1×2/],
  [(A) => A.reshape(4, 2), /2×3.*4×2/],
  [(A) => A.inv(), /square.*2×3/],
  [(A) => A.eig(), /square.*2×3/],
  [(A) => A.pow(2), /square.*2×3/],
  [(A) => A.lu().det(), /square.*2×3/],
  [() => mat([[1, 2], [3]]), /Row 1 has 1 .* row 0 has 2/],
])("%s gives the shapes", (job, shapes) => {
  expect(errorOf(() => job(sample()))).toMatch(new RegExp(`^ShapeError: .*${shapes.source}`));
});

test("prints with aligned points, and only the ends when large", () => {
  expect(
    `${mat([
      [1.5, -20],
      [100, 1 / 3],
    ])}`,
  ).toBe("Matrix 2×2\n    1.5  -20\n  100      0.333333");
  const lines = `${Matrix.zeros(1000, 1000)}`.split("\n");
  expect([lines.length, lines.every((line) => line.length <= 100)]).toEqual([12, true]);
});

test("a subclass copies its rows, and its results are plain matrices", () => {
  class Shear extends Matrix {
    constructor(k) {
      super([
        [1, k],
        [0, 1],
      ]);
    }
  }
  const result = new Shear(2).add(1);
  expect([result.constructor, result.toArray()]).toEqual([
    Matrix,
    [
      [2, 3],
      [1, 2],
    ],
  ]);
});
