// With Moré's scaling of the parameters and Nielsen's rule for the damping. How a step is solved is the problem's
// affair: by normal equations where it is small and well scaled, and by QR where nothing is known of it.
import { checkInterrupt } from "../core/host.ts";

/** A least-squares problem at one choice of its parameters. */
export interface Trial {
  readonly parameters: readonly number[];
  /** The length of the residuals. It is not finite where the model has no value. */
  readonly distance: number;
}

/** The problem near a trial, with residuals r and Jacobian J. */
export interface Linearisation {
  /** How much each parameter moves the residuals. */
  readonly weights: readonly number[];
  /** The δ that minimises |r + Jδ|² + damping · |weights ∘ δ|², and the share of |r|² that it promises to remove. */
  step(weights: readonly number[], damping: number): { change: readonly number[]; gain: number };
}

export interface Problem<T extends Trial> {
  trialAt(parameters: readonly number[]): T;
  linearise(trial: T): Linearisation;
}

export interface Schedule {
  readonly firstDamping: number;
  readonly leastDamping: number;
  /** A step that promises no more than this share of the sum of squares is not worth taking. */
  readonly leastGain: number;
  readonly mostSteps: number;
}

const MOST_GROWTH = 32;
/** A step that promises this share of what a failed one did is all but the same step. */
const SAME_GAIN = 0.99;

/** Goes downhill from `start`. `hasSettled` is false if it was still moving when the steps ran out. */
export function levenbergMarquardt<T extends Trial>(
  problem: Problem<T>,
  start: readonly number[],
  schedule: Schedule,
): { best: T; hasSettled: boolean; steps: number } {
  let best = problem.trialAt(start);
  let damping = schedule.firstDamping;
  let weights: readonly number[] = start.map(() => 0);
  for (let steps = 0; steps < schedule.mostSteps; steps++) {
    if (!(best.distance > 0 && best.distance < Infinity)) return { best, hasSettled: true, steps };
    const local = problem.linearise(best);
    weights = weights.map((weight, k) => Math.max(weight, local.weights[k]));
    let next = descend(problem, best, local, weights, damping, schedule);
    if (!next && (damping > schedule.leastDamping || weights.some((weight, k) => weight > 2 * local.weights[k]))) {
      // The weights and the damping remember the way here, and may be all that holds a parameter back.
      weights = local.weights;
      next = descend(problem, best, local, weights, schedule.leastDamping, schedule);
    }
    if (!next) return { best, hasSettled: true, steps };
    best = next.trial;
    damping = Math.max(schedule.leastDamping, next.damping);
  }
  return { best, hasSettled: false, steps: schedule.mostSteps };
}

/** Raises the damping until a step leads downhill, or is no longer worth taking. */
function descend<T extends Trial>(
  problem: Problem<T>,
  from: T,
  local: Linearisation,
  weights: readonly number[],
  firstDamping: number,
  { leastGain }: Schedule,
): { trial: T; damping: number } | undefined {
  let failedGain = Infinity;
  for (let damping = firstDamping, growth = 2; ; damping *= growth, growth = Math.min(MOST_GROWTH, 2 * growth)) {
    checkInterrupt();
    const { change, gain: promised } = local.step(weights, damping);
    if (!(promised > leastGain)) return undefined;
    if (promised > SAME_GAIN * failedGain) continue;
    const trial = problem.trialAt(from.parameters.map((value, k) => value + change[k]));
    const gain = 1 - (trial.distance / from.distance) ** 2;
    if (gain > 0) return { trial, damping: damping * Math.max(1 / 3, 1 - ((2 * gain) / promised - 1) ** 3) };
    failedGain = promised;
  }
}
