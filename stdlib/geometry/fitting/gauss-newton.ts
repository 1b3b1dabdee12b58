import { checkInterrupt } from "../../runtime/host.ts";

/** JᵀJ, Jᵀr and rᵀr, for residuals r with Jacobian J. */
export interface NormalEquations {
  /** Row after row. */
  readonly matrix: number[];
  readonly gradient: number[];
  readonly cost: number;
}

const MAX_STEPS = 30;
/** Keeps the equations solvable where a direction is free, as a homography's scale is. */
const LEAST_DAMPING = 1e-11;

/** Gauss–Newton with Levenberg's damping, until a step promises less than the share `settled` of the cost. */
export function minimise(
  start: number[],
  linearise: (parameters: number[]) => NormalEquations,
  settled: number = 1e-7,
): number[] {
  let best = start;
  let equations = linearise(start);
  let damping = LEAST_DAMPING;
  for (let step = 0; step < MAX_STEPS && damping < 1; step++) {
    checkInterrupt();
    const { matrix, gradient, cost } = equations;
    const ridge = damping * start.reduce((trace, _, i) => trace + matrix[i * (start.length + 1)], 0);
    if (!Number.isFinite(ridge + cost) || ridge === 0) break;
    const change = solveDamped(matrix, ridge, gradient);
    if (!(change.reduce((gain, value, i) => gain + value * gradient[i], 0) > settled * cost)) break;
    const trial = best.map((value, i) => value - change[i]);
    const next = linearise(trial);
    if (next.cost < cost) {
      [best, equations] = [trial, next];
      damping = Math.max(LEAST_DAMPING, damping / 10);
    } else {
      damping = Math.max(1e-7, 30 * damping);
    }
  }
  return best;
}

/** Elimination without pivoting, which a positive definite matrix allows. At these sizes a Matrix costs more to set up. */
function solveDamped(matrix: number[], ridge: number, gradient: number[]): number[] {
  const size = gradient.length;
  const [entries, solution] = [matrix.slice(), gradient.slice()];
  for (let pivot = 0; pivot < size; pivot++) {
    entries[pivot * size + pivot] += ridge;
    for (let row = pivot + 1; row < size; row++) {
      const factor = entries[row * size + pivot] / entries[pivot * size + pivot];
      for (let col = pivot + 1; col < size; col++) entries[row * size + col] -= factor * entries[pivot * size + col];
      solution[row] -= factor * solution[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let col = row + 1; col < size; col++) solution[row] -= entries[row * size + col] * solution[col];
    solution[row] /= entries[row * size + row];
  }
  return solution;
}

/** Equations to be summed up, one residual at a time. */
export class Accumulator implements NormalEquations {
  readonly matrix: number[];
  readonly gradient: number[];
  cost: number = 0;

  constructor(size: number) {
    this.matrix = new Array(size * size).fill(0);
    this.gradient = new Array(size).fill(0);
  }

  add(residual: number, slope: Float64Array): void {
    const { matrix, gradient } = this;
    const size = slope.length;
    this.cost += residual * residual;
    for (let row = 0; row < size; row++) {
      gradient[row] += slope[row] * residual;
      for (let col = 0; col < size; col++) matrix[size * row + col] += slope[row] * slope[col];
    }
  }
}
