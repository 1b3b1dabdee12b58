import { columnOf, type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { type Block, stored, transfer } from "../arrays/transfer.ts";
import { type Arena, roomFor } from "../dense/arena.ts";
import { subtractExactly } from "../dense/extended.ts";
import { estimateNorm } from "../dense/norm-estimate.ts";
import { refine } from "../dense/refinement.ts";
import { checkFinite, checkRightSides } from "./checks.ts";
import { solveScaled, withRegularLu } from "./square.ts";

/** Solves, refines, and estimates the largest relative error of a column of X in the ∞-norm. */
export function solveWithError(given: Grid, b: Grid, transpose: boolean = false): { x: Block; error: number } {
  checkSquare("solveWithError", given);
  checkFinite(given);
  checkRightSides(given, b);
  const a = transpose ? transposeOf(given) : given;
  const n = a.rows;
  return withRegularLu(a, roomFor(n, n) + 3 * roomFor(n, b.cols) + roomFor(n), (space, lu) => {
    const [original, rightSides, residual] = [space.load(a), space.load(b), space.uncleared(n, b.cols)];
    const x = solveScaled(space, lu, space.load(b), false);
    const findResidual = (): Block => {
      subtractExactly(space, transfer(residual, rightSides), original, x);
      return residual;
    };
    refine(space, x, () => solveScaled(space, lu, findResidual(), false));
    findResidual();

    const probe = space.uncleared(n, 1);
    const elements = space.heap.subarray(probe.offset, probe.offset + n);
    let error = 0;
    for (let col = 0; col < b.cols; col++) {
      const doubt = doubtOf(space, original, columnOf(x, col), columnOf(rightSides, col), columnOf(residual, col));
      // The ∞-norm of |A⁻¹|·doubt is the 1-norm of diag(doubt)·A⁻ᵀ.
      const bound = estimateNorm(elements, (transposed) => {
        if (!transposed) solveScaled(space, lu, probe, true);
        for (let i = 0; i < n; i++) elements[i] *= doubt[i];
        if (transposed) solveScaled(space, lu, probe, false);
      });
      if (bound > 0) error = Math.max(error, bound / space.kernels.largestMagnitude(n, indexAt(x, 0, col)));
    }
    return { x: stored(x), error };
  });
}

/** Overwrites the residual r with |r| + ε(|A||x| + |b|): how far each equation may be off, given rounded data. */
function doubtOf({ heap }: Arena, a: Block, x: Block, b: Block, residual: Block): Float64Array {
  const doubt = heap.subarray(residual.offset, residual.offset + a.rows);
  for (let i = 0; i < a.rows; i++) doubt[i] = Math.abs(doubt[i]) + Number.EPSILON * Math.abs(heap[b.offset + i]);
  for (let j = 0; j < a.cols; j++) {
    checkInterrupt();
    const weight = Number.EPSILON * Math.abs(heap[x.offset + j]);
    for (let i = 0; i < a.rows; i++) doubt[i] += weight * Math.abs(heap[indexAt(a, i, j)]);
  }
  return doubt;
}
