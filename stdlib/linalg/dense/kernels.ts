/**
 * The inner loops of the dense algorithms. Arrays are given by their index in the arena's heap. Vectors are
 * contiguous, and so are the columns of a matrix, which lie `ld…` apart.
 */
export interface Kernels {
  /** xᵀy. */
  dot(n: number, x: number, y: number): number;
  /** The largest |xᵢ|, or 0. */
  largestMagnitude(n: number, x: number): number;
  /** The sum of |xᵢ|. */
  sumOfMagnitudes(n: number, x: number): number;
  /** yᵢ = max(yᵢ, |xᵢ|). */
  raiseToMagnitudes(n: number, x: number, y: number): void;
  /** x /= divisor. */
  divide(n: number, divisor: number, x: number): void;
  /** y += αx. */
  addScaled(n: number, alpha: number, x: number, y: number): void;
  /** y += αAx, for an m×n matrix. */
  addProduct(m: number, n: number, alpha: number, a: number, lda: number, x: number, y: number): void;
  /** y += αAᵀx, for an m×n matrix. */
  addTransposedProduct(m: number, n: number, alpha: number, a: number, lda: number, x: number, y: number): void;
  /** A = (I − τvvᵀ)A, for an m×n matrix. */
  reflect(m: number, n: number, tau: number, v: number, a: number, lda: number): void;
  /** A += αxyᵀ, for an m×n matrix. */
  addOuterProduct(m: number, n: number, alpha: number, x: number, y: number, a: number, lda: number): void;
  /** y += αAx, by the lower triangle of a symmetric matrix. */
  addSymmetricProduct(n: number, alpha: number, a: number, lda: number, x: number, y: number): void;
  /** A −= xyᵀ + yxᵀ, in the lower triangle. Elements above the diagonal may change too. */
  subtractSymmetricOuterProduct(n: number, x: number, y: number, a: number, lda: number): void;
  /** Reflects `count` triples, `between` apart, by v = (1, v1, v2). The elements of one lie `within` apart. */
  reflectTriples(count: number, a: number, within: number, between: number, tau: number, v1: number, v2: number): void;
  /** Applies and uses up `count` rotations of m-long columns. Each is two column offsets, a cosine and a sine. */
  rotate(m: number, count: number, rotations: number, a: number): void;
  /** B = T⁻¹B for a lower triangle of at most 8 rows. The strides of T, and `step` down a column of B, may be negative. */
  substitute(
    n: number,
    cols: number,
    t: number,
    down: number,
    across: number,
    isUnit: boolean,
    b: number,
    step: number,
    ldb: number,
  ): void;
  /** C += αAB, for an m×k and a k×n matrix with any strides. k is from 1 to 256, and n at most 512. */
  multiply(
    m: number,
    n: number,
    k: number,
    alpha: number,
    a: number,
    aRowStride: number,
    aColStride: number,
    b: number,
    bRowStride: number,
    bColStride: number,
    c: number,
    ldc: number,
  ): void;
}
