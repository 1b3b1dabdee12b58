import { indexAt } from "../../core/grid.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";

const MOST_ROUNDS = 10;
/** A correction this small beside the whole solution leaves even its small elements right. */
const NEGLIGIBLE_CHANGE = 1e-22;

/**
 * Iterative refinement of X. `correct` gives the next correction; `accept` learns that it was added. It stops when
 * corrections no longer shrink, or when at their rate the next would not matter.
 */
export function refine(space: Arena, x: Block, correct: () => Block, accept?: () => void): void {
  for (let round = 0, previous = 1; round < MOST_ROUNDS; round++) {
    const correction = correct();
    const change = relativeSize(space, correction, x);
    if (round > 0 && !(change < previous / 2)) return;
    addInto(space, x, correction);
    if (change * (change / previous) < NEGLIGIBLE_CHANGE || change < Number.EPSILON) return;
    accept?.();
    previous = change;
  }
}

export function addInto({ kernels }: Arena, target: Block, source: Block, factor: number = 1): void {
  for (let col = 0; col < target.cols; col++) {
    kernels.addScaled(target.rows, factor, indexAt(source, 0, col), indexAt(target, 0, col));
  }
}

/** The largest ratio of a column of `part` to that of `whole`. */
function relativeSize({ kernels }: Arena, part: Block, whole: Block): number {
  let ratio = 0;
  for (let col = 0; col < part.cols; col++) {
    const size = kernels.largestMagnitude(part.rows, indexAt(part, 0, col));
    if (size > 0) ratio = Math.max(ratio, size / kernels.largestMagnitude(whole.rows, indexAt(whole, 0, col)));
  }
  return ratio;
}
