// A model's slopes by differences. A parameter's size says little about a good step: it may be zero, a place far from
// the origin, or many orders off. So each step is searched for, by what it does to the model's values.

import { EstimationError } from "../core/errors.ts";
import { type Column, combination, lengthOf } from "./columns.ts";

/** Gives a new array, which the caller may overwrite. */
export type Predict = (parameters: readonly number[]) => Column;

export interface Prediction {
  readonly parameters: readonly number[];
  readonly values: Column;
}

export interface Slope {
  readonly column: Column;
  readonly length: number;
  readonly step: number;
  /** The shares of the column that may be wrong because the step is too short, and because it is too long. */
  readonly roundOff: number;
  readonly truncation: number;
}

type Secant = Pick<Slope, "column" | "length"> & { readonly offset: number };

/** As a share of the parameter, or of 1 if that is zero. */
const FIRST_STEP = 1e-6;
const LEAST_ROUND_OFF = 1e-13;
/** Above this, two more evaluations to cancel the truncation are worth their time. */
const MOST_PLAIN_TRUNCATION = 1e-9;
/** The share of a slope that the rounding within a model may spoil. */
export const MOST_NOISE = 1e-3;
const LONGEST_LEAP = 1e6;
const MOST_TRIES = 40;
/** A slope with a smaller error is good enough to steer by. */
const MOST_STEERING_ERROR = 1e-6;
/** A step still suits while its effect on the values stays within this factor of what it was when it was judged. */
const MOST_DRIFT = 30;

export function errorOf({ roundOff, truncation }: Slope): number {
  return roundOff + truncation;
}

/** The length of the rounding errors in the values. Terms may cancel, as in a + b·x far from the origin. */
export function noiseOf({ parameters, values }: Prediction, slopes: readonly Slope[]): number {
  const sizeOfTerm = (slope: Slope, k: number): number =>
    errorOf(slope) < 1 ? Math.abs(parameters[k]) * slope.length : 0;
  return Number.EPSILON * slopes.reduce((sum, slope, k) => sum + sizeOfTerm(slope, k), lengthOf(values));
}

/** The length of the rounding errors that the model makes within itself, as far as rough slopes have shown them. */
export function roughnessOf(slopes: readonly Slope[]): number {
  return Math.max(
    0,
    ...slopes.filter(isRough).map(({ truncation, step, length }) => Math.sqrt(truncation) * step * length),
  );
}

/** `earlier` are slopes nearby, whose steps are tried first. */
export function slopesAt(predict: Predict, here: Prediction, earlier?: readonly Slope[]): Slope[] {
  const noise = noiseOf(here, []);
  const rough = earlier ?? here.parameters.map((value, k) => search(predict, here, k, firstStep(value), noise));
  const fullNoise = noiseOf(here, rough);
  return rough.map((slope, k) => {
    const step = errorOf(slope) < 1 ? slope.step : firstStep(here.parameters[k]);
    const growth = errorOf(slope) < MOST_STEERING_ERROR ? Math.max(1, correctionOf(slope)) : 1;
    return search(predict, here, k, growth * step, fullNoise);
  });
}

/** Slopes for the way down, at one evaluation each where the `earlier` ones were smooth and their steps still suit. */
export function steeringSlopesAt(predict: Predict, here: Prediction, earlier?: readonly Slope[]): Slope[] {
  const noise = noiseOf(here, earlier ?? []);
  const isFair = (slope: Slope | undefined): slope is Slope => !!slope && errorOf(slope) < MOST_STEERING_ERROR;
  const slopes = here.parameters.map((value, k) => {
    const known = earlier?.[k];
    if (!known) return difference(predict, here, k, firstStep(value), noise);
    if (!isFair(known)) return undefined;
    return forwardDifference(predict, here, k, known, noise) ?? difference(predict, here, k, known.step, noise);
  });
  return slopes.every(isFair) ? slopes : slopesAt(predict, here, earlier);
}

/** Its error grows with the step itself, and not with the square, so the balance lies at a shorter one. */
function forwardDifference(
  predict: Predict,
  here: Prediction,
  k: number,
  known: Slope,
  noise: number,
): Slope | undefined {
  const step = known.step * Math.min(1, 3 * Math.sqrt(known.roundOff / Math.sqrt(known.truncation)));
  const { column, length } = secantOf(predict, here, k, step);
  const drift = Math.max(Number.EPSILON, noise / known.step / length) / known.roundOff;
  return drift < MOST_DRIFT && drift > 1 / MOST_DRIFT && length < Infinity ? { ...known, column, length } : undefined;
}

function firstStep(parameter: number): number {
  return FIRST_STEP * (Math.abs(parameter) || 1);
}

/** Moves the step towards the balance of both errors, between those that have proved too short and too long. */
function search(predict: Predict, here: Prediction, k: number, first: number, noise: number): Slope {
  const least = Math.max(2 * Number.EPSILON * Math.abs(here.parameters[k]), 1e-300);
  let [short, long] = [least / 2, Infinity];
  let best: Slope | undefined;
  for (let tries = 0, step = Math.max(first, least); tries < MOST_TRIES && long > 4 * short; tries++) {
    const slope = difference(predict, here, k, step, noise);
    if (slope && (!best || errorOf(slope) < errorOf(best))) best = slope;
    const factor = slope ? correctionOf(slope) : 1 / LONGEST_LEAP;
    if (factor > 1 / 4 && factor < 4) break;
    if (factor > 1) short = step;
    else long = step;
    step *= factor;
    if (step <= short || step >= long) step = Math.sqrt(short) * Math.sqrt(long);
  }
  if (!best) throw new EstimationError(`The model has no slope at the parameters ${here.parameters.join(", ")}`);
  const slopeBy = (step: number): Slope | undefined => difference(predict, here, k, step, noise);
  if (isRough(best)) return pastRoughness(best, slopeBy);
  const wider = best.truncation > MOST_PLAIN_TRUNCATION && slopeBy(2 * best.step);
  if (!wider) return best;
  // A true bend grows with the step.
  if (wider.truncation < best.truncation) return pastRoughness(best, slopeBy);
  // Richardson's extrapolation: twice the step has four times the truncation.
  return { ...best, column: combination(best.column, -1 / 4, wider.column, 3 / 4) };
}

/** A bend that shorter steps do not cure comes from a kink, a jump, or rounding within the model. */
export function isRough({ roundOff, truncation }: Slope): boolean {
  return truncation > 1e3 * roundOff;
}

/** Longer steps average the model's rounding out. At a kink the slope keeps its size as the step shrinks; at a jump not. */
function pastRoughness(found: Slope, slopeBy: (step: number) => Slope | undefined): Slope {
  let best = found;
  for (let step = 8 * found.step; step < LONGEST_LEAP * found.step; step *= 8) {
    const longer = slopeBy(step);
    if (longer && errorOf(longer) < errorOf(best) / 2) best = longer;
  }
  if (Math.sqrt(best.truncation) <= MOST_NOISE) return best;
  const closer = slopeBy(best.step * Math.max(MOST_NOISE / 4, 100 * best.roundOff));
  if (!closer) return best;
  const ratio = closer.length / best.length;
  return ratio > 1 / 2 && ratio < 2 ? best : { ...best, roundOff: 1 };
}

/** Round-off falls with the step, and truncation grows with its square. */
function correctionOf({ roundOff, truncation }: Slope): number {
  if (roundOff === Infinity) return LONGEST_LEAP;
  const factor = truncation === 0 ? Math.max(1, roundOff / LEAST_ROUND_OFF) : Math.cbrt(roundOff / truncation);
  // Where the model bends as much as it moves, the step is too long by an unknown amount.
  return truncation > 0.1 && roundOff < 0.1 ? 1 / LONGEST_LEAP : Math.min(factor, LONGEST_LEAP);
}

/**
 * The slope of the parabola through one step back and two ahead. Equal steps would hide the bend of a model that is odd
 * in the parameter. At the edge of the model's domain, both points lie on one side.
 */
function difference(predict: Predict, here: Prediction, k: number, step: number, noise: number): Slope | undefined {
  const secants: Secant[] = [];
  for (const multiple of [-1, 2, 1, -2]) {
    const secant = secantOf(predict, here, k, multiple * step);
    if (secant.length < Infinity && secants.push(secant) === 2) break;
  }
  if (secants.length < 2) return undefined;
  const [near, far] = secants;
  const turn = combination(far.column, -1, near.column, 1, far.column);
  const column = combination(near.column, near.offset / (near.offset - far.offset), turn, 1, near.column);
  const size = Math.max(near.length, far.length);
  if (size === 0) return { column, length: 0, step, roundOff: Infinity, truncation: 0 };
  const roundOff = Math.max(Number.EPSILON, noise / step / size);
  const bend = Math.max(0, lengthOf(turn) / size - 4 * roundOff);
  return { column, length: lengthOf(column), step, roundOff, truncation: bend ** 2 };
}

function secantOf(predict: Predict, here: Prediction, k: number, step: number): Secant {
  const parameters = here.parameters.with(k, here.parameters[k] + step);
  const offset = parameters[k] - here.parameters[k];
  const values = predict(parameters);
  const column = combination(values, -1, here.values, offset, values);
  return { offset, column, length: lengthOf(column) };
}
