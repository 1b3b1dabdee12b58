// The matrix exponential by scaling and squaring, with the Padé approximant of degree 13. The scale is chosen as by
// Al-Mohy and Higham (2009), since scaling more than is needed costs accuracy.

import { blockOf, type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { transform } from "../arrays/elementwise.ts";
import { abs } from "../arrays/loops.ts";
import { largestMagnitude } from "../arrays/reductions.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { allocateBlock } from "../arrays/transfer.ts";
import { product } from "../dense/product.ts";
import { checkFinite } from "../solvers/checks.ts";
import { solve } from "../solvers/square.ts";
import { matrixNorm } from "../solvers/subspaces.ts";
import { sumOfTerms } from "./terms.ts";

const DEGREE = 13;
/** Up to this size of the matrix, the approximant is right to working precision. */
const REACH = 4.25;
/** (13!)² / (26! 27!), the factor of A²⁷, with which the approximant's error begins. */
const LEADING_ERROR = 8.83e-36;
/** Each squaring doubles the error, so more would leave fewer than three digits. */
const MOST_HALVINGS = 43;

/** The numerator's coefficients, from the constant on. The denominator has them with alternating signs. */
const PADE = [1];
for (let k = 0; k < DEGREE; k++) PADE.push((PADE[k] * (DEGREE - k)) / ((k + 1) * (2 * DEGREE - k)));

export function exponential(a: Grid): Grid {
  checkSquare("expm", a, "; exp treats each element alone");
  checkFinite(a);
  const halvings = halvingsFor(a);
  const triangular = isTriangular(a);
  if (halvings > MOST_HALVINGS && !triangular) {
    throw new RangeError("The elements of this matrix are so large that round-off would swamp its exponential");
  }
  let result = approximant(sumOfTerms(0, [2 ** -halvings, a]));
  for (let left = halvings; left >= 0; left--) {
    if (triangular) setExactDiagonal(result, a, 2 ** -left);
    if (left > 0) result = product(result, result);
  }
  if (Number.isFinite(largestMagnitude(result))) return result;
  throw new RangeError("The exponential of this matrix overflows");
}

function approximant(x: Grid): Grid {
  const x2 = product(x, x);
  const x4 = product(x2, x2);
  const x6 = product(x4, x2);
  const everySecondFrom = (first: number): Grid => {
    const c = PADE.slice(first);
    const high = product(x6, sumOfTerms(0, [c[8], x2], [c[10], x4], [c[12], x6]));
    return sumOfTerms(c[0], [c[2], x2], [c[4], x4], [c[6], x6], [1, high]);
  };
  const [even, odd] = [everySecondFrom(0), product(x, everySecondFrom(1))];
  return solve(sumOfTerms(0, [1, even], [-1, odd]), sumOfTerms(0, [1, even], [1, odd]));
}

function halvingsFor(a: Grid): number {
  const norm = matrixNorm(a, 1);
  if (norm <= REACH) return 0;
  if (norm === Infinity) throw new RangeError("The norm of this matrix overflows");
  const forPowers = Math.log2(Math.min(norm, growthOfPowers(a)) / REACH);
  // Powers that are small only by cancellation are computed with the errors of the powers of |A|.
  const logError = Math.log2(LEADING_ERROR / (Number.EPSILON / 2)) + logNormOfAbsolutePower(a) - Math.log2(norm);
  return Math.ceil(Math.max(0, forPowers, logError / (2 * DEGREE)));
}

/** By how much each further factor can enlarge a high power. Far from normality, that is much less than the norm. */
function growthOfPowers(a: Grid): number {
  const a2 = product(a, a);
  const a4 = product(a2, a2);
  const a6 = product(a4, a2);
  const rootOfNorm = (power: Grid, exponent: number): number => matrixNorm(power, 1) ** (1 / exponent);
  const [d6, d8, d10] = [rootOfNorm(a6, 6), rootOfNorm(product(a4, a4), 8), rootOfNorm(product(a4, a6), 10)];
  const growth = Math.max(d8, Math.min(d6, d10));
  return Number.isNaN(growth) ? Infinity : growth;
}

/** log₂ of the 1-norm of |A|²⁷, whose column sums take only products with a row. */
function logNormOfAbsolutePower(a: Grid): number {
  const magnitudes = transform(a, abs, "f64");
  const weights = allocateBlock(1, a.rows);
  weights.data.fill(1);
  let logNorm = 0;
  for (let k = 0; k <= 2 * DEGREE; k++) {
    const sums = product(weights, magnitudes);
    const largest = largestMagnitude(sums);
    if (largest === 0) return -Infinity;
    logNorm += Math.log2(largest);
    for (let col = 0; col < a.cols; col++) weights.data[col] = sums.data[indexAt(sums, 0, col)] / largest;
  }
  return logNorm;
}

function isTriangular(a: Grid): boolean {
  const isZeroBelow = (grid: Grid): boolean => {
    for (let row = 1; row < grid.rows; row++) if (largestMagnitude(blockOf(grid, row, 0, 1, row)) > 0) return false;
    return true;
  };
  return isZeroBelow(a) || isZeroBelow(transposeOf(a));
}

/** Spares the slow rates of a stiff triangular system the errors that all the squarings would multiply. */
function setExactDiagonal(result: Grid, a: Grid, scale: number): void {
  for (let k = 0; k < a.rows; k++) result.data[indexAt(result, k, k)] = Math.exp(scale * a.data[indexAt(a, k, k)]);
}
