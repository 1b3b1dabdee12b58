// Least squares for small problems that know their slopes, and whose parameters are all of about one size.
import { type Linearisation, levenbergMarquardt, type Trial } from "./levenberg-marquardt.ts";

/** JᵀJ, Jᵀr and rᵀr, for residuals r with Jacobian J. */
export interface NormalEquations {
  /** Row after row. */
  readonly matrix: number[];
  readonly gradient: number[];
  readonly cost: number;
}

type Point = Trial & { equations: NormalEquations };

/** Keeps the equations solvable where a direction is free, as a homography's scale is. */
const LEAST_DAMPING = 1e-11;

/** Goes on until a step promises less than the share `leastGain` of the cost, or the steps run out. */
export function minimise(
  start: number[],
  linearise: (parameters: readonly number[]) => NormalEquations,
  leastGain: number = 1e-7,
  mostSteps: number = 500,
): { parameters: readonly number[]; hasSettled: boolean } {
  const trialAt = (parameters: readonly number[]): Point => {
    const equations = linearise(parameters);
    return { parameters, distance: Math.sqrt(equations.cost), equations };
  };
  const schedule = { firstDamping: LEAST_DAMPING, leastDamping: LEAST_DAMPING, leastGain, mostSteps };
  const { best, hasSettled } = levenbergMarquardt({ trialAt, linearise: byElimination }, start, schedule);
  return { parameters: best.parameters, hasSettled };
}

/** All parameters have the same weight, the root of the trace. */
function byElimination({ equations: { matrix, gradient, cost } }: Point): Linearisation {
  const weight = Math.sqrt(gradient.reduce((trace, _, i) => trace + matrix[i * (gradient.length + 1)], 0));
  return {
    weights: gradient.map(() => weight),
    step: (weights, damping) => {
      const ridge = damping * weights[0] ** 2;
      const change = solveDamped(matrix, ridge, gradient).map((value) => -value);
      return { change, gain: change.reduce((sum, value, i) => sum + value * (ridge * value - gradient[i]), 0) / cost };
    },
  };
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
