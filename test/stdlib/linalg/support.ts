import { expect } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { Matrix, Vector } from "../../../stdlib/linalg/index.ts";

/** Sizes on both sides of every threshold: plain kernels, odd tiles, recursion leaves, panels. */
export const SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 13, 17, 33, 45, 101];

export const SHAPES = [
  ...SIZES.map((n) => [n, n]),
  ...[
    [0, 3],
    [1, 6],
    [2, 3],
    [4, 11],
    [9, 10],
    [3, 130],
    [20, 67],
    [37, 110],
  ].flatMap(([m, n]) => [
    [m, n],
    [n, m],
  ]),
];

export const FEW_SHAPES = [
  [1, 1],
  [2, 2],
  [3, 3],
  [8, 8],
  [35, 35],
  [2, 5],
  [19, 6],
];

export const normal = (rows, cols, seed = 1) =>
  Matrix.randomNormal(rows, cols, { seed: seed * 1e6 + rows * 1e3 + cols });

export function ofRank(rows, cols, rank, seed = 1) {
  return rank === 0 ? Matrix.zeros(rows, cols) : normal(rows, rank, seed).mul(normal(rank, cols, seed + 1));
}

/** Powers of ten up to ±`digits`, in no order. */
export const scales = (length, digits, seed) =>
  Vector.random(length, { seed }).map((share) => 10 ** (digits * (2 * share - 1)));

export function withSingularValues(rows, cols, valueAt, seed = 1) {
  const size = Math.min(rows, cols);
  const left = normal(rows, size, seed).qr().Q;
  return left.scaleCols(Vector.fromFunction(size, valueAt)).mul(normal(size, cols, seed + 1).lq().Q);
}

function sparseIntegers(rows, cols, seed) {
  const random = new Random(seed + rows);
  return Matrix.fromFunction(rows, cols, () => (random.uniform() < 2 / cols ? random.below(5) - 2 : 0));
}

/** Ways to make a matrix of any shape, each hard in its own way. */
export const KINDS = {
  random: normal,
  zero: (m, n) => Matrix.zeros(m, n),
  ones: (m, n) => Matrix.zeros(m, n).fill(1),
  "rank-deficient": (m, n, seed) => ofRank(m, n, Math.min(m, n) >> 1, seed),
  graded: (m, n, seed) => withSingularValues(m, n, (k) => 10 ** ((-20 * k) / Math.min(m, n)), seed),
  clustered: (m, n, seed) => withSingularValues(m, n, (k) => 1 + (k % 3) + k * 1e-15, seed),
  "badly scaled": (m, n, seed = 1) =>
    normal(m, n, seed)
      .scaleRows(scales(m, 30, seed))
      .scaleCols(scales(n, 30, seed + 1)),
  huge: (m, n, seed) => normal(m, n, seed).mul(1e300),
  tiny: (m, n, seed) => normal(m, n, seed).mul(1e-290),
  sparse: (m, n, seed = 1) => sparseIntegers(m, n, seed),
  shift: (m, n) => Matrix.fromFunction(m, n, (row, col) => Number((row + 1) % n === col)),
  strided: (m, n, seed) => normal(m + 3, n + 4, seed).block(2, 1, m, n),
  bytes: (m, n, seed) => normal(m, n, seed).mul(60).add(128).cast("u8"),
};

const TOLERANCE = 2e-13;

/** The two agree to `tolerance`, relative to `scale`. */
export function expectClose(actual, expected, scale = expected.norm(), tolerance = TOLERANCE) {
  expect(actual.sub(expected).norm()).toBeLessThanOrEqual(tolerance * scale);
}

export function expectOrthonormal(columns) {
  const adjoint = columns.conjTranspose?.() ?? columns.transpose();
  expectClose(adjoint.mul(columns), Matrix.identity(columns.cols), 1);
}

export function errorOf(job) {
  try {
    job();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
  return "no error";
}

const SPECIAL = [0, -0, NaN, Infinity, -Infinity, 1e308, -1e308, 5e-324, 1e-200, 0.5, 2, 255.5];

/** Seeded numbers of all sizes, of which `share` are zeros, NaN, infinities and others at the edges. */
export function awkwardNumbers(seed, share = 0.1) {
  const random = new Random(seed);
  const ordinary = () => random.normal() * 10 ** (random.below(5) - 2);
  return () => (random.uniform() < share ? SPECIAL[random.below(SPECIAL.length)] : ordinary());
}
