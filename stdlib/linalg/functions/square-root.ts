// The principal square root by Higham's real Schur method (1987).

import { SingularMatrixError } from "../../core/errors.ts";
import { type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { isSymmetric } from "../arrays/compare.ts";
import { combine } from "../arrays/elementwise.ts";
import { multiply } from "../arrays/loops.ts";
import { largestMagnitude, powerOfTwoNear } from "../arrays/reductions.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { allocateBlock, type Block } from "../arrays/transfer.ts";
import { repeatedRow } from "../arrays/views.ts";
import { product } from "../dense/product.ts";
import { checkFinite, precisionOf } from "../solvers/checks.ts";
import { solve } from "../solvers/square.ts";
import { symmetricEigen } from "../solvers/symmetric-eigen.ts";
import { withLargestFirst } from "./grading.ts";
import {
  checkNotNegative,
  type DiagonalBlock,
  type SchurForm,
  setDiagonalBlock,
  throughSchurForm,
} from "./schur-form.ts";
import { sumOfTerms } from "./terms.ts";

/** An eigenvalue of zero may come out negative by this many roundings of the largest one, for each row. */
const ROUND_OFF_MARGIN = 8;

export function squareRoot(a: Grid): Grid {
  checkSquare("sqrtm", a, "; sqrt treats each element alone");
  const magnitude = checkFinite(a);
  if (magnitude === 0) return allocateBlock(a.rows, a.rows);
  const rootUnit = Math.min(2 ** 511, Math.max(2 ** -511, powerOfTwoNear(Math.sqrt(magnitude))));
  const unit = rootUnit * rootUnit;
  const scaled = sumOfTerms(0, [1 / unit, a]);
  const precision = precisionOf(a);
  const check = (eigenvalue: number, largest: number): void =>
    checkNotNegative("square root", eigenvalue, unit, ROUND_OFF_MARGIN * a.rows * precision * largest);
  if (isSymmetric(scaled, ROUND_OFF_MARGIN * Number.EPSILON))
    return sumOfTerms(0, [rootUnit, withLargestFirst(scaled, (ordered) => symmetricRoot(ordered, check))]);
  const root = throughSchurForm(scaled, (form) => {
    const largest = form.blocks.reduce((most, { real, imag }) => Math.max(most, Math.hypot(real, imag)), 0);
    for (const { size, real } of form.blocks) if (size === 1) check(real, largest);
    return rootOfSchurForm(form).t;
  });
  const residual = largestMagnitude(sumOfTerms(0, [1, product(root, root)], [-1, scaled]));
  if (!(residual <= Math.sqrt(precision))) {
    throw new SingularMatrixError("The matrix has no square root to working precision: it is singular, or nearly so");
  }
  return sumOfTerms(0, [rootUnit, root]);
}

/** By eigenvectors, which also serves a singular matrix such as the covariance of few samples. */
function symmetricRoot(a: Grid, check: (eigenvalue: number, largest: number) => void): Grid {
  const { values, vectors } = symmetricEigen(a, true);
  check(values.data[indexAt(values, 0, 0)], largestMagnitude(values));
  const roots = allocateBlock(1, a.rows);
  for (let k = 0; k < a.rows; k++) roots.data[k] = Math.sqrt(Math.max(0, values.data[indexAt(values, 0, k)]));
  return product(combine(vectors, repeatedRow(roots, a.rows), multiply, "f64"), transposeOf(vectors));
}

/** Goes up each column of blocks from the diagonal. Real eigenvalues below zero count as zero. */
export function rootOfSchurForm({ t, blocks }: SchurForm): SchurForm {
  const root = allocateBlock(t.rows, t.cols);
  const rootBlocks = blocks.map(rootOfEigenvalue);
  for (const [j, right] of blocks.entries()) {
    setDiagonalBlock(root, t, right, rootBlocks[j].real, rootBlocks[j].imag);
    for (let i = j - 1; i >= 0; i--) solveForBlock(root, t, blocks[i], right);
  }
  return { t: root, blocks: rootBlocks };
}

function rootOfEigenvalue(block: DiagonalBlock): DiagonalBlock {
  const { real, imag } = block;
  if (block.size === 1) return { ...block, real: Math.sqrt(Math.max(0, real)) };
  const larger = Math.sqrt((Math.hypot(real, imag) + Math.abs(real)) / 2);
  const smaller = imag / (2 * larger);
  return real >= 0 ? { ...block, real: larger, imag: smaller } : { ...block, real: smaller, imag: larger };
}

/** Solves Sylvester's equation Rᵢᵢ X + X Rⱼⱼ = Tᵢⱼ − Σ Rᵢₖ Rₖⱼ for the block X = Rᵢⱼ, as a system of up to four unknowns. */
function solveForBlock(root: Block, t: Block, left: DiagonalBlock, right: DiagonalBlock): void {
  checkInterrupt();
  const { data, cols: n } = root;
  const remainderAt = (row: number, col: number): number => {
    let remainder = t.data[row * n + col];
    for (let k = left.start + left.size; k < right.start; k++) remainder -= data[row * n + k] * data[k * n + col];
    return remainder;
  };
  const count = left.size * right.size;
  if (count === 1) {
    const divisor = data[left.start * (n + 1)] + data[right.start * (n + 1)];
    // Between two zero eigenvalues, any value serves or none does. The residual tells which.
    data[left.start * n + right.start] = divisor === 0 ? 0 : remainderAt(left.start, right.start) / divisor;
    return;
  }
  const places = Array.from({ length: count }, (_, k) => [
    left.start + (k % left.size),
    right.start + Math.floor(k / left.size),
  ]);
  const [system, remainders] = [allocateBlock(count, count), allocateBlock(count, 1)];
  for (const [equation, [row, col]] of places.entries()) {
    remainders.data[equation] = remainderAt(row, col);
    for (const [unknown, [p, q]] of places.entries()) {
      system.data[equation * count + unknown] =
        (q === col ? data[row * n + p] : 0) + (p === row ? data[q * n + col] : 0);
    }
  }
  const x = solve(system, remainders);
  for (const [unknown, [row, col]] of places.entries()) data[row * n + col] = x.data[indexAt(x, unknown, 0)];
}
