// Eigenvectors of a real Schur form, by back substitution.

import { indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "../dense/arena.ts";
import type { Spectrum } from "../dense/schur.ts";
import { Scalar } from "./scalar.ts";

/** A vector is scaled down when an element passes this, as it does quickly for a defective eigenvalue. */
const LARGEST_ELEMENT = 1e20;

/**
 * Fills the zero matrix X. Column k is the vector of a real eigenvalue k; for a complex pair, columns k and k + 1 are
 * the real and imaginary parts of the first one's.
 */
export function findSchurVectors(space: Arena, t: Block, spectrum: Spectrum, x: Block): void {
  let largest = Number.MIN_VALUE / Number.EPSILON;
  for (let k = 0; k < t.cols; k++)
    largest = Math.max(largest, space.kernels.largestMagnitude(t.rows, indexAt(t, 0, k)));
  for (let k = 0; k < t.cols; k++) {
    checkInterrupt();
    if (spectrum.imag[k] < 0) continue;
    const value = new Scalar(spectrum.real[k], spectrum.imag[k]);
    const leastPivot = Math.max(Number.EPSILON * value.abs(), 1e-100 * largest, Number.MIN_VALUE);
    substitute(space, t, spectrum, k, value, leastPivot, x);
  }
}

function substitute(
  { heap, kernels }: Arena,
  t: Block,
  { imag }: Spectrum,
  k: number,
  value: Scalar,
  leastPivot: number,
  x: Block,
): void {
  const isComplex = imag[k] > 0;
  const parts = isComplex ? [indexAt(x, 0, k), indexAt(x, 0, k + 1)] : [indexAt(x, 0, k)];
  const element = (row: number): Scalar => new Scalar(heap[parts[0] + row], isComplex ? heap[parts[1] + row] : 0);
  const entry = (row: number, col: number): Scalar => new Scalar(heap[indexAt(t, row, col)], 0);
  const shifted = (row: number): Scalar => entry(row, row).sub(value);

  /** Sets the elements from `row` on, and takes their columns of T from the right-hand side above them. */
  const settle = (row: number, solved: Scalar[]): void => {
    for (const [i, z] of solved.entries()) {
      heap[parts[0] + row + i] = z.real;
      if (isComplex) heap[parts[1] + row + i] = z.imag;
    }
    const size = Math.max(sizeOf(solved[0]), sizeOf(solved[solved.length - 1]));
    for (const part of parts) {
      if (size > LARGEST_ELEMENT) kernels.divide(k + parts.length, size, part);
      kernels.addProduct(row, solved.length, -1, indexAt(t, 0, row), t.colStride, part + row, part);
    }
  };

  const one = new Scalar(1, 0);
  /** With element `row` of the pair at 1, that row of the block gives the other element. */
  const partnerOf = (row: number, other: number): Scalar => shifted(row).div(entry(row, other)).neg();
  if (!isComplex) settle(k, [one]);
  else if (sizeOf(entry(k, k + 1)) >= sizeOf(entry(k + 1, k))) settle(k, [one, partnerOf(k, k + 1)]);
  else settle(k, [partnerOf(k + 1, k), one]);

  for (let row = k - 1; row >= 0; row--) {
    if (imag[row] === 0) {
      settle(row, [element(row).div(awayFromZero(shifted(row), leastPivot))]);
      continue;
    }
    row--;
    const block = [
      [shifted(row), entry(row, row + 1)],
      [entry(row + 1, row), shifted(row + 1)],
    ];
    settle(row, solvePair(block, [element(row), element(row + 1)], leastPivot));
  }
}

function sizeOf(z: Scalar): number {
  return Math.abs(z.real) + Math.abs(z.imag);
}

/** A repeated eigenvalue gives a zero pivot. Moving it by round-off gives a vector with as small a residual. */
function awayFromZero(pivot: Scalar, leastPivot: number): Scalar {
  return sizeOf(pivot) < leastPivot ? new Scalar(leastPivot, 0) : pivot;
}

/** A 2×2 system, with complete pivoting. */
function solvePair(a: Scalar[][], b: Scalar[], leastPivot: number): Scalar[] {
  let row = 0;
  let col = 0;
  for (let i = 1; i < 4; i++) {
    if (sizeOf(a[i >> 1][i & 1]) <= sizeOf(a[row][col])) continue;
    row = i >> 1;
    col = i & 1;
  }
  const pivot = awayFromZero(a[row][col], leastPivot);
  const multiplier = a[1 - row][col].div(pivot);
  const remainder = awayFromZero(a[1 - row][1 - col].sub(multiplier.mul(a[row][1 - col])), leastPivot);
  const other = b[1 - row].sub(multiplier.mul(b[row])).div(remainder);
  const own = b[row].sub(a[row][1 - col].mul(other)).div(pivot);
  return col === 0 ? [own, other] : [other, own];
}
