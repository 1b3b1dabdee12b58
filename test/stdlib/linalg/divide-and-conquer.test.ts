import { expect, test } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { Matrix, Vector } from "../../../stdlib/linalg/index.ts";
import { expectClose, expectOrthonormal, KINDS } from "./support.ts";

const random = new Random(1);
const bidiagonal = (n, diagonalAt, couplingAt) =>
  Matrix.diagonal(Vector.fromFunction(n, diagonalAt)).add(Matrix.diagonal(Vector.fromFunction(n - 1, couplingAt), 1));
const wild = () => random.below(2) * 10 ** (random.below(600) - 300);

/** Each deflates in its own way: not at all, by small weights, by equal values, or wholly. */
test.each([
  ["random", 131, KINDS.random],
  ["zero", 129, KINDS.zero],
  ["ones, whose chain falls to underflow", 134, KINDS.ones],
  ["clustered", 130, KINDS.clustered],
  ["huge", 129, KINDS.huge],
  [
    "differences, with equal halves",
    261,
    (n) =>
      bidiagonal(
        n,
        () => 1,
        () => -1,
      ),
  ],
  [
    "Wilkinson's, glued",
    147,
    (n) =>
      bidiagonal(
        n,
        (k) => Math.abs((k % 21) - 10) / 2,
        (k) => (k % 21 === 20 ? 1e-10 : 1),
      ),
  ],
  [
    "Jordan",
    130,
    (n) =>
      bidiagonal(
        n,
        () => 0,
        () => 1,
      ),
  ],
  ["wildly scaled", 133, (n) => bidiagonal(n, wild, wild)],
])("a matrix long enough to be divided: %s", (_, n, make) => {
  const A = make(n, n);
  const { U, s, V } = A.svd();
  expectClose(U.scaleCols(s).mul(V.transpose()), A);
  expectClose(s, A.svdvals());
  expect(s.min()).toBeGreaterThanOrEqual(0);
  const S = A.add(A.transpose());
  const { values, vectors } = S.eigh();
  expectClose(vectors.scaleCols(values).mul(vectors.transpose()), S);
  for (const basis of [U, V, vectors]) expectOrthonormal(basis);
});
