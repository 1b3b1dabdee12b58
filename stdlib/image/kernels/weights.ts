// The algebra of kernels, in one dimension or two. A kernel is a stencil and a norm that divides it.

import { checkInteger, checkNumber } from "../../core/checks.ts";
import { ShapeError } from "../../core/errors.ts";
import { type Grid, packedGrid } from "../../core/grid.ts";
import { allocate, checkInterrupt, pollAt } from "../../core/host.ts";
import { copyOf } from "../../linalg/arrays/copy.ts";
import { formatNumber } from "../../linalg/arrays/format.ts";
import { LARGEST_KERNEL } from "../pixels/checks.ts";
import { mirrorStencil, type Stencil } from "../rows/stencil.ts";

/** Options of Gaussian kernels. */
export type GaussianOptions = {
  /** How far the kernel reaches on each side; 3 sigma, rounded up, by default. */
  radius?: number;
};

export function checkedStencil(grid: Grid, top: number = -(grid.rows >> 1), left: number = -(grid.cols >> 1)): Stencil {
  if (grid.rows === 0 || grid.cols === 0) throw new ShapeError("A kernel needs at least one weight");
  for (const first of [top, left]) checkInteger("A kernel's first index", first, -LARGEST_KERNEL, LARGEST_KERNEL);
  const weights = copyOf(grid, "f64").data as Float64Array;
  for (let k = 0; k < weights.length; k++) {
    pollAt(k);
    checkNumber("A kernel's weight", weights[k]);
  }
  // Adding zero turns the -0 of a kernel of one weight into 0.
  return { top: top + 0, left: left + 0, rows: grid.rows, cols: grid.cols, weights };
}

export function checkedNorm(norm: number = 1): number {
  checkNumber("The norm", norm);
  if (norm === 0) throw new RangeError("The norm must not be 0: it divides the weights");
  return norm;
}

export function weightGrid({ weights, rows, cols }: Stencil): Grid {
  return packedGrid("f64", weights, rows, cols);
}

/** Zero outside the stencil. */
export function weightAt({ top, left, rows, cols, weights }: Stencil, row: number, col: number): number {
  const [r, c] = [row - top, col - left];
  return r >= 0 && r < rows && c >= 0 && c < cols ? weights[r * cols + c] : 0;
}

export function sumOfWeights({ weights }: Stencil): number {
  return sumOf(weights, (weight) => weight);
}

function sumOf(weights: Float64Array, term: (weight: number) => number): number {
  return weights.reduce((sum, weight, k) => {
    pollAt(k);
    return sum + term(weight);
  }, -0);
}

/** The sum of the weights, as the norm that makes them add up to 1. */
export function unitNorm(stencil: Stencil): number {
  const sum = sumOfWeights(stencil);
  const magnitude = sumOf(stencil.weights, Math.abs);
  if (Math.abs(sum) <= 8 * Number.EPSILON * magnitude) {
    throw new RangeError("Cannot normalize a kernel whose weights add up to 0");
  }
  return sum;
}

/** Whether k(-i) = sign · k(i) everywhere. */
export function hasParity(stencil: Stencil, norm: number, sign: 1 | -1, tolerance: number): boolean {
  checkNumber("The tolerance", tolerance, 0);
  const { top, left, cols, weights } = stencil;
  return weights.every((weight, k) => {
    pollAt(k);
    const opposite = weightAt(stencil, -top - Math.floor(k / cols), -left - (k % cols));
    return Math.abs(weight - sign * opposite) <= tolerance * Math.abs(norm);
  });
}

/** (k(i) + sign · k(-i)) / 2, over a centred range. */
export function parityPart(stencil: Stencil, sign: 1 | -1): Stencil {
  const mirrored = mirrorStencil(stencil);
  const [top, left] = [Math.min(stencil.top, mirrored.top), Math.min(stencil.left, mirrored.left)];
  const [rows, cols] = [1 - 2 * top, 1 - 2 * left];
  const weights = allocate(Float64Array, rows * cols);
  for (let r = 0; r < rows; r++) {
    checkInterrupt();
    for (let c = 0; c < cols; c++) {
      weights[r * cols + c] = (weightAt(stencil, top + r, left + c) + sign * weightAt(mirrored, top + r, left + c)) / 2;
    }
  }
  return { top, left, rows, cols, weights };
}

/** Samples of the bell, which add up to 1. */
export function gaussianWeights(sigma: number, { radius }: GaussianOptions = {}): Float64Array {
  checkNumber("sigma", sigma, 0, 100_000);
  const reach = radius ?? Math.ceil(3 * sigma);
  checkInteger("The radius", reach, 0, LARGEST_KERNEL >> 1);
  const bell = allocate(Float64Array, 2 * reach + 1);
  for (let i = -reach; i <= reach; i++) bell[i + reach] = i === 0 ? 1 : Math.exp(-0.5 * (i / sigma) ** 2);
  const sum = bell.reduce((total, weight) => total + weight);
  return bell.map((weight) => weight / sum);
}

export function boxWeights(size: number): Float64Array {
  checkInteger("The size", size, 1, LARGEST_KERNEL);
  return allocate(Float64Array, size).fill(1);
}

export function describeNorm(norm: number): string {
  return norm === 1 ? "" : ` / ${formatNumber(norm)}`;
}
