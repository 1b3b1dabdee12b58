// Square systems, by LU. The matrix is equilibrated first, so that units of measure do not make it look singular.

import { type Grid, indexAt } from "../../core/grid.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { type Block, storedResult } from "../arrays/transfer.ts";
import { type Arena, roomFor, withArena } from "../dense/arena.ts";
import { factorLu, solveLu } from "../dense/lu.ts";
import { estimateNorm } from "../dense/norm-estimate.ts";
import { divideRows, equilibrateColumns, equilibrateRows, type Units } from "../dense/scaling.ts";
import { checkCondition, checkFinite, checkRightSides } from "./checks.ts";

/** So far below 1/ε that round-off in the factors cannot matter. */
const HARMLESS_CONDITION = 1e12;

/** The LU factors of a matrix whose rows and columns were divided by units. */
export interface ScaledLu {
  factors: Block;
  pivots: Int32Array;
  rowUnits: Units;
  colUnits: Units;
  /** The 1-norm of the scaled matrix. */
  norm: number;
}

/** The value `fraction` × 2^`exponent`, which need not fit in a number. */
export interface WideNumber {
  fraction: number;
  exponent: number;
}

export function luRoom({ rows, cols }: Grid): number {
  return roomFor(rows, cols) + roomFor(Math.max(rows, cols));
}

export function scaledLu(space: Arena, a: Grid, factor: typeof factorLu = factorLu): ScaledLu {
  const factors = space.load(a);
  const givenNorm = oneNorm(space, factors);
  // A finite norm vouches for every element, and costs less than looking at each.
  if (!Number.isFinite(givenNorm)) checkFinite(a);
  const rowUnits = equilibrateRows(space, factors);
  const colUnits = equilibrateColumns(space, factors);
  const norm = rowUnits || colUnits ? oneNorm(space, factors) : givenNorm;
  return { factors, pivots: factor(space, factors), rowUnits, colUnits, norm };
}

function oneNorm({ kernels }: Arena, a: Block): number {
  let norm = 0;
  for (let col = 0; col < a.cols; col++) norm = Math.max(norm, kernels.sumOfMagnitudes(a.rows, indexAt(a, 0, col)));
  return norm;
}

/** An estimate of the scaled matrix's condition number in the 1-norm. It borrows one column. */
export function conditionOf(space: Arena, { factors, pivots, norm }: ScaledLu): number {
  for (let k = 0; k < factors.rows; k++) if (space.heap[indexAt(factors, k, k)] === 0) return Infinity;
  return space.borrow(() => {
    const x = space.uncleared(factors.rows, 1);
    const elements = space.heap.subarray(x.offset, x.offset + x.rows);
    return norm * estimateNorm(elements, (transpose) => solveLu(space, factors, pivots, x, transpose));
  });
}

/**
 * Spares most small matrices the estimate, which takes longer than solving. No cofactor exceeds ‖A‖ⁿ⁻¹ (Hadamard), so
 * the condition number is at most n‖A‖ⁿ / |det A|.
 */
function isPlainlyRegular({ factors, norm }: ScaledLu): boolean {
  let bound = factors.rows;
  for (let k = 0; k < factors.rows; k++) bound *= norm / Math.abs(factors.data[indexAt(factors, k, k)]);
  return bound < HARMLESS_CONDITION;
}

export function checkSolvable(condition: number): void {
  checkCondition(condition, "; Matrix.lstsq and Matrix.pinv take singular matrices");
}

/** Overwrites the right-hand sides with the solutions, and gives them. */
export function solveScaled(space: Arena, lu: ScaledLu, b: Block, transpose: boolean): Block {
  divideRows(b, transpose ? lu.colUnits : lu.rowUnits);
  solveLu(space, lu.factors, lu.pivots, b, transpose);
  divideRows(b, transpose ? lu.rowUnits : lu.colUnits);
  return b;
}

/** Runs `job` with the factors of a matrix that is not singular, and with `room` more elements. */
export function withRegularLu<T>(a: Grid, room: number, job: (space: Arena, lu: ScaledLu) => T): T {
  return withArena(luRoom(a) + room, (space) => {
    const lu = scaledLu(space, a);
    if (!isPlainlyRegular(lu)) checkSolvable(conditionOf(space, lu));
    return job(space, lu);
  });
}

export function solve(a: Grid, b: Grid, transpose: boolean = false): Block {
  checkSquare("solve", a, "; lstsq takes any shape");
  checkRightSides(a, b);
  return withRegularLu(a, roomFor(b.rows, b.cols), (space, lu) =>
    storedResult(solveScaled(space, lu, space.load(b), transpose)),
  );
}

export function inverse(a: Grid): Block {
  checkSquare("inv", a, "; pinv takes any shape");
  return withRegularLu(a, roomFor(a.rows, a.rows), (space, lu) =>
    storedResult(solveScaled(space, lu, space.identity(a.rows, a.rows), false)),
  );
}

export function determinant(a: Grid): WideNumber {
  checkSquare("The determinant", a);
  return withArena(luRoom(a), (space) => determinantOf(scaledLu(space, a)));
}

export function determinantOf({ factors, pivots, rowUnits, colUnits }: ScaledLu): WideNumber {
  checkSquare("The determinant", factors);
  const product = { fraction: 1, exponent: 0 };
  for (let k = 0; k < pivots.length; k++) {
    multiplyWide(product, (pivots[k] === k ? 1 : -1) * factors.data[indexAt(factors, k, k)]);
    if (rowUnits) multiplyWide(product, rowUnits[k]);
    if (colUnits) multiplyWide(product, colUnits[k]);
  }
  return product;
}

export function multiplyWide(product: WideNumber, factor: number): void {
  const plain = product.fraction * factor;
  if (Math.abs(plain) < 1e100 && Math.abs(plain) > 1e-100) {
    product.fraction = plain;
    return;
  }
  const [ownUnit, factorUnit] = [powerOfTwoNear(Math.abs(product.fraction)), powerOfTwoNear(Math.abs(factor))];
  product.fraction = (product.fraction / ownUnit) * (factor / factorUnit);
  product.exponent += Math.round(Math.log2(ownUnit) + Math.log2(factorUnit));
}

export function narrowed({ fraction, exponent }: WideNumber): number {
  if (fraction === 0) return 0;
  // The whole power may overflow where the result does not.
  const half = Math.trunc(exponent / 2);
  return fraction * 2 ** half * 2 ** (exponent - half);
}

export function logarithmOf({ fraction, exponent }: WideNumber): { sign: number; log: number } {
  return { sign: fraction === 0 ? 0 : Math.sign(fraction), log: Math.log(Math.abs(fraction)) + exponent * Math.LN2 };
}
