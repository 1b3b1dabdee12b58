import { mat } from "../../linalg/matrix.ts";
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
    const change = mat(matrix.map((row, i) => row.with(i, row[i] + ridge))).solve(gradient);
    if (change.dot(gradient) <= SETTLED * cost) break;
    const trial = best.map((value, i) => value - change.get(i));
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
