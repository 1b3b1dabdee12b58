// Columns are scaled to one length before the rank is judged, so that units of measure do not decide it.

import { type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import { allocateBlock, type Block, stored, transfer } from "../arrays/transfer.ts";
import { type Arena, roomFor, withArena } from "../dense/arena.ts";
import { clearBelow, leadingRows } from "../dense/blocks.ts";
import { subtractExactly } from "../dense/extended.ts";
import { applyReflectors, type Reflectors, reflectorRoom } from "../dense/householder.ts";
import { addProduct } from "../dense/multiply.ts";
import { factorQr } from "../dense/qr.ts";
import { addInto, refine } from "../dense/refinement.ts";
import { normOf } from "../dense/scaling.ts";
import { solveTriangle } from "../dense/triangular.ts";
import { checkFinite, checkRightSides } from "./checks.ts";
import { hasFullRank, shortestSolution } from "./minimum-norm.ts";
import type { LeastSquaresOptions } from "./options.ts";
import { rankTolerance } from "./subspaces.ts";

export interface LeastSquares {
  x: Block;
  rank: number;
  /** The length of each column of AX − B, as one row. */
  residuals: Block;
}

/** A problem whose columns are scaled, with A = QR. */
interface Problem {
  a: Block;
  b: Block;
  q: Reflectors;
  r: Block;
}

export function solveLeastSquares(a: Grid, b: Grid, options: LeastSquaresOptions): LeastSquares {
  checkFinite(a);
  checkRightSides(a, b);
  const { method = "svd", refine: refines = true } = options;
  const tolerance = rankTolerance(a, options.tolerance);
  const { rows: m, cols: n } = a;
  const matrixRoom =
    2 * roomFor(m, n) + roomFor(Math.min(m, n), n) + roomFor(n) + reflectorRoom(m, Math.max(n, b.cols));
  return withArena(matrixRoom + 3 * roomFor(m, b.cols) + 3 * roomFor(n, b.cols), (space) => {
    const [scaledA, scaledB] = [space.load(a), space.load(b)];
    const [aUnits, bUnits] = [normalizeColumns(space, scaledA), normalizeColumns(space, scaledB)];
    const factors = space.load(scaledA);
    const q = factorQr(space, factors);
    const problem = { a: scaledA, b: scaledB, q, r: clearBelow(space.load(leadingRows(factors, Math.min(m, n)))) };

    const work = space.load(scaledB);
    applyReflectors(space, q, work, true);
    const projected = leadingRows(work, problem.r.rows);
    const x = space.uncleared(n, b.cols);
    let rank = n;
    if (m >= n && hasFullRank(problem.r, method, tolerance)) {
      solveTriangle(space, problem.r, "upper", "stored", transfer(x, projected));
      if (refines) refineSolution(space, problem, x, work);
    } else {
      const shortest = shortestSolution(problem.r, projected, aUnits, method, tolerance);
      transfer(x, shortest.x);
      rank = shortest.rank;
    }

    if (refines) subtractExactly(space, transfer(work, scaledB), scaledA, x);
    else addProduct(space, transfer(work, scaledB), -1, scaledA, x);
    const residuals = allocateBlock(1, b.cols);
    for (let col = 0; col < b.cols; col++) {
      residuals.data[col] = normOf(space, m, indexAt(work, 0, col)) * bUnits[col];
      for (let row = 0; row < n; row++) space.heap[indexAt(x, row, col)] *= bUnits[col] / aUnits[row];
    }
    return { x: stored(x), rank, residuals };
  });
}

/** Divides each column by a power of two near its length, and gives those. */
function normalizeColumns(space: Arena, a: Block): Float64Array {
  return allocate(Float64Array, a.cols).map((_, col) => {
    const unit = powerOfTwoNear(normOf(space, a.rows, indexAt(a, 0, col)));
    space.kernels.divide(a.rows, unit, indexAt(a, 0, col));
    return unit;
  });
}

/**
 * Björck's refinement of the solution together with its residual, as the system r + Ax = b, Aᵀr = 0. Refining x alone
 * gains nothing when the residual is large. `work` comes in as QᵀB.
 */
function refineSolution(space: Arena, { a, b, q, r }: Problem, x: Block, work: Block): void {
  const n = a.cols;
  const top = leadingRows(work, n);
  const [zeros, change] = [space.zeros(n, b.cols), space.uncleared(n, b.cols)];
  transfer(top, zeros);
  const residual = space.load(work);
  applyReflectors(space, q, residual, false);

  const correct = (): Block => {
    subtractExactly(space, transfer(work, b), a, x, residual);
    applyReflectors(space, q, work, true);
    transfer(change, top);
    // The top of Qᵀδr is R⁻ᵀ(−Aᵀr). The rest of it stays in `work`.
    subtractExactly(space, transfer(top, zeros), transposeOf(a), residual);
    solveTriangle(space, transposeOf(r), "lower", "stored", top);
    addInto(space, change, top, -1);
    solveTriangle(space, r, "upper", "stored", change);
    return change;
  };
  refine(space, x, correct, () => {
    applyReflectors(space, q, work, false);
    addInto(space, residual, work);
  });
}
