import { checkInterrupt } from "../core/host.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Box } from "./bounds.ts";
import { type Column, columnOf, combination, lengthOf, vectorOf } from "./columns.ts";
import { descendFrom, type Ending, type Task } from "./descent.ts";
import type { Trial } from "./levenberg-marquardt.ts";
import { Projection } from "./linear-parameters.ts";
import type { Predict } from "./slopes.ts";

/** A start is far off when its values vary this many times more, or less, than the targets do. */
const FAR_OFF = 10;
/** Sums of squares within this share of each other belong to equally good fits. */
const EQUALLY_GOOD = 1e-6;
/** How many powers of ten a guess is moved either way, as a last resort. */
const MOST_DECADES = 30;
/** A rise of the residuals by this share ends that walk. */
const RIDGE = 0.01;

export interface Fit {
  readonly parameters: readonly number[];
  readonly values: Column;
  readonly steps: number;
  /** R⁻¹ of the Jacobian, or the like with a column for each direction that has an effect. */
  readonly spread: Matrix;
  /** The places of the parameters for which the spread does not hold. */
  readonly undetermined?: number[];
}

/**
 * The parameters whose prediction is closest to the targets. They are those of the minimum nearest to the box's start,
 * unless that is far off or leads to none. `first` is the prediction there. `lastResort` is tried before an error.
 */
export function bestFit(
  given: Task & { box: Box },
  first: Column,
  lastResort?: (start: readonly number[], task: Task, toMatch: number) => Fit | undefined,
): Fit {
  const { targets, box } = given;
  const predict: Predict = (parameters) => {
    if (parameters === box.start) return first.slice();
    // Differences and searches already keep away from where a model has no value.
    return box.contains(parameters) ? given.predict(parameters) : combination(targets, NaN, targets);
  };
  const task = { ...given, predict };
  const nearest = descendFrom(box.start, task);
  if (!nearest.fault && (task.loss?.isConvex ?? true) && !isFarOff(vectorOf(first), vectorOf(targets))) return nearest;
  // Another minimum must beat a sound first ending, and at least match one that failed.
  const margin = EQUALLY_GOOD * nearest.distance + 16 * Number.EPSILON * lengthOf(targets);
  const toBeat = nearest.distance + (nearest.fault ? margin : -margin);
  const better = unlessRefused(() => {
    for (const other of otherEndings(task)) {
      if (!other.fault && other.distance <= toBeat) return other;
      if (!nearest.fault) break;
    }
    return undefined;
  });
  if (!nearest.fault) return better ?? nearest;
  const fit = better ?? unlessRefused(() => lastResort?.(box.start, task, nearest.distance));
  if (!fit) throw nearest.fault;
  return fit;
}

/** A model may refuse parameters that are far from its start. The first ending then stands. */
function unlessRefused(search: () => Fit | undefined): Fit | undefined {
  try {
    return search();
  } catch {
    checkInterrupt();
    return undefined;
  }
}

function* otherEndings(task: Task & { box: Box }): Generator<Ending> {
  const { predict, targets, box } = task;
  const { start } = box;
  // From afar every point is an outlier, and a robust loss has little to go by.
  if (task.loss) yield descendFrom(bestFit({ ...task, loss: undefined }, predict(start)).parameters, task);
  const projection = new Projection((parameters) => vectorOf(predict(parameters)), vectorOf(targets), start);
  const reduced: Predict = (others) => columnOf(projection.complete(others).values);
  const endingFrom = (others: readonly number[]): Ending => {
    const found = others.length > 0 ? descendFrom(others, { predict: reduced, targets }).parameters : others;
    return descendFrom(projection.complete(found).parameters, task);
  };
  yield endingFrom(projection.start);
  yield endingFrom(bestDecades(reduced, targets, projection.start));
}

function isFarOff(values: Vector, targets: Vector): boolean {
  // Bare residuals have no data to compare with.
  if (targets.isZero(0)) return false;
  const variation = (vector: Vector): number => vector.sub(vector.mean()).norm();
  const wanted = variation(targets);
  return targets.distance(values) > FAR_OFF * wanted || variation(values) < wanted / FAR_OFF;
}

/** Moves all parameters together, and then each alone, by powers of ten. A rate in the wrong unit has no slope. */
function bestDecades(predict: Predict, targets: Column, start: readonly number[]): readonly number[] {
  const trialAt = (parameters: readonly number[]): Trial => ({
    parameters,
    distance: lengthOf(combination(targets, -1, predict(parameters))),
  });
  let best = trialAt(start);
  for (const chosen of ["all", ...start.keys()]) {
    const from = best;
    for (const factor of [10, 0.1]) {
      let last = from;
      for (let decade = 0; decade < MOST_DECADES; decade++) {
        const next = trialAt(
          last.parameters.map((value, k) => (chosen === "all" || chosen === k ? (value || 1) * factor : value)),
        );
        // Only the first valley counts: further ones may be aliases of a frequency.
        if (next.distance > (1 + RIDGE) * last.distance) break;
        if (next.distance < (1 - EQUALLY_GOOD) * best.distance) best = next;
        last = next;
      }
    }
  }
  return best.parameters;
}
