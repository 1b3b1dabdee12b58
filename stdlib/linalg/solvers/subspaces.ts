// What the singular values tell: rank, condition, the pseudo-inverse and the fundamental subspaces.
import { checkNumber } from "../../core/checks.ts";
import { SingularMatrixError } from "../../core/errors.ts";
import { blockOf, type Grid, sizeOf, transposeOf } from "../../core/grid.ts";
import { elementNorm, largestMagnitude, reduceAlong } from "../arrays/reductions.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { type Block, stored } from "../arrays/transfer.ts";
import { leadingColumns } from "../dense/blocks.ts";
import { product } from "../dense/product.ts";
import { divideRows } from "../dense/scaling.ts";
import { checkFinite, precisionOf } from "./checks.ts";
import { inverse } from "./square.ts";
import { singularValues, svd } from "./svd.ts";

/** How many times its worst rounding error f32 data may be off, and still count as dependent. */
const F32_MARGIN = 8;

/**
 * The share of the largest singular value up to which one counts as zero. For f64 the default is NumPy's. The work is
 * always done in f64, so f32 adds only the rounding of the data, which does not grow with the longer side.
 */
export function rankTolerance(a: Grid, tolerance?: number): number {
  if (tolerance !== undefined) checkNumber("tolerance", tolerance, 0);
  const [shorter, longer] = [Math.min(a.rows, a.cols), Math.max(a.rows, a.cols)];
  return tolerance ?? (a.type === "f32" ? Math.min(longer, F32_MARGIN * shorter) : longer) * precisionOf(a);
}

/** How many of the descending magnitudes are above `tolerance` times the first. */
export function countAbove(magnitudes: Float64Array, tolerance: number): number {
  const firstSmall = magnitudes.findIndex((value) => Math.abs(value) <= tolerance * Math.abs(magnitudes[0]));
  return firstSmall < 0 ? magnitudes.length : firstSmall;
}

export function rank(a: Grid, tolerance?: number): number {
  return countAbove(singularValues(a).data, rankTolerance(a, tolerance));
}

export function condition(a: Grid, kind: "frobenius" | number = 2): number {
  if (sizeOf(a) === 0) throw new RangeError("An empty matrix has no condition number");
  if (kind === 2) {
    const values = singularValues(a).data;
    return values[0] === 0 ? Infinity : values[0] / values[values.length - 1];
  }
  const norm = matrixNorm(a, kind);
  checkSquare("The condition number in this norm", a, "; the 2-norm takes any shape");
  try {
    return norm * matrixNorm(inverse(a), kind);
  } catch (error) {
    if (error instanceof SingularMatrixError) return Infinity;
    throw error;
  }
}

export function pseudoInverse(a: Grid, tolerance?: number): Grid {
  const threshold = rankTolerance(a, tolerance);
  const { u, s, v } = svd(a);
  const kept = countAbove(s.data, threshold);
  const scaledV = leadingColumns(v, kept);
  divideRows(transposeOf(scaledV), s.data);
  return product(scaledV, transposeOf(leadingColumns(u, kept)));
}

export function columnSpace(a: Grid, tolerance?: number): Block {
  const threshold = rankTolerance(a, tolerance);
  const { u, s } = svd(a);
  return stored(leadingColumns(u, countAbove(s.data, threshold)));
}

export function nullSpace(a: Grid, tolerance?: number): Block {
  const threshold = rankTolerance(a, tolerance);
  const { s, v } = svd(a, a.rows < a.cols);
  const kept = countAbove(s.data, threshold);
  return stored(blockOf(v, 0, kept, v.rows, v.cols - kept));
}

export function orthogonalComplement(a: Grid, tolerance?: number): Block {
  checkFinite(a);
  return nullSpace(transposeOf(a), tolerance);
}

export function matrixNorm(a: Grid, kind: "frobenius" | number): number {
  if (kind === "frobenius") return elementNorm(a);
  if (kind === 1 || kind === Infinity) {
    return largestMagnitude(reduceAlong(a, kind === 1 ? 0 : 1, (line) => elementNorm(line, 1)));
  }
  if (kind !== 2) {
    throw new RangeError(`A matrix norm is "frobenius", 1, 2 or Infinity, not ${kind}; elementNorm takes any p`);
  }
  const magnitude = largestMagnitude(a);
  return magnitude > 0 && magnitude < Infinity ? singularValues(a).data[0] : magnitude;
}
