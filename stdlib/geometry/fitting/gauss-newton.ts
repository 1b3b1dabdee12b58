import { checkInterrupt } from "../../runtime/host.ts";

/** JᵀJ, Jᵀr and rᵀr, for residuals r with Jacobian J. */
export interface NormalEquations {
  readonly matrix: number[][];
  readonly gradient: ArrayLike<number>;
  readonly cost: number;
}

const MAX_STEPS = 30;
/** Keeps the equations solvable where a direction is free, as a homography's scale is. */
const LEAST_DAMPING = 1e-11;
const SETTLED = 1e-7;

/** Gauss–Newton with Levenberg's damping. The result is never worse than `start`. */
export function minimise(start: number[], linearise: (parameters: number[]) => NormalEquations): number[] {
  let best = start;
  let equations = linearise(start);
  let damping = LEAST_DAMPING;
  for (let step = 0; step < MAX_STEPS && damping < 1; step++) {
    checkInterrupt();
    const { matrix, gradient, cost } = equations;
    const ridge = damping * matrix.reduce((trace, row, i) => trace + row[i], 0);
    if (!Number.isFinite(ridge + cost) || ridge === 0) break;
    const change = solveDamped(matrix, ridge, gradient);
    if (!(change.reduce((gain, value, i) => gain + value * gradient[i], 0) > SETTLED * cost)) break;
    const trial = best.map((value, i) => value - change[i]);
    const next = linearise(trial);
    if (next.cost < cost) {
      [best, equations] = [trial, next];
      damping = Math.max(LEAST_DAMPING, damping / 100);
    } else {
      damping *= 1000;
    }
  }
  return best;
}

/** Elimination without pivoting, which a positive definite matrix allows. At these sizes a Matrix costs more to set up. */
function solveDamped(matrix: number[][], ridge: number, gradient: ArrayLike<number>): number[] {
  const size = matrix.length;
  const rows = matrix.map((row, i) => row.with(i, row[i] + ridge));
  const solution = Array.from(gradient);
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const factor = rows[row][pivot] / rows[pivot][pivot];
      for (let col = pivot + 1; col < size; col++) rows[row][col] -= factor * rows[pivot][col];
      solution[row] -= factor * solution[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let col = row + 1; col < size; col++) solution[row] -= rows[row][col] * solution[col];
    solution[row] /= rows[row][row];
  }
  return solution;
}
