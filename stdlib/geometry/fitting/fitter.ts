import { EstimationError } from "../../core/errors.ts";
import { checkPaired, type Point3List, type PointList, packSelected } from "../../linalg/point-list.ts";
import { largestCoordinate, overUnit, unitFor } from "./units.ts";

/** Which of the points to use. */
export interface FitOptions {
  /** The indices of the points or pairs to use; all of them by default. */
  indices?: ArrayLike<number>;
}

/** A model's parameters, or why the points do not determine them. RANSAC meets too many such points to throw. */
export type Fit = number[] | string;

export const NOT_CONVERGED: Fit = "the fit did not converge";

/** How a built-in model is fitted to packed points. Shapes have no second list, and ignore `to`. */
export interface Fitter {
  /** With its article: "a circle". */
  readonly noun: string;
  readonly dimension: number;
  readonly paired: boolean;
  readonly sampleSize: number;
  /** Whether the model can change lengths, so that each list may have a unit of its own. */
  readonly scales?: boolean;
  /** Least squares, on at least `sampleSize` points. */
  fit(from: Float64Array, to: Float64Array): Fit;
  /** Stands in for `fit` on RANSAC's minimal samples, where it can be quicker or stricter. */
  fitSample?(from: Float64Array, to: Float64Array): Fit;
  /** Turns the parameters that fit the points over their units into those that fit the points. */
  inUnits(parameters: readonly number[], fromUnit: number, toUnit: number): number[];
  squaredErrors(parameters: readonly number[], from: Float64Array, to: Float64Array, errors: Float64Array): void;
}

/** The checks and errors that every public `estimate` and `fit` share. */
export function fitOrThrow(
  fitter: Fitter,
  { indices }: FitOptions,
  from: PointList | Point3List,
  to?: PointList | Point3List,
): number[] {
  if (to) checkPaired(from, to);
  const source = packSelected(to ? "from" : "points", from, fitter.dimension, indices);
  const target = to ? packSelected("to", to, fitter.dimension, indices) : source;
  checkEnough(fitter.noun, fitter.paired, fitter.sampleSize, source.length / fitter.dimension);
  const fromSize = largestCoordinate(source);
  const toSize = to ? largestCoordinate(target) : fromSize;
  const fromUnit = unitFor(fitter.scales ? fromSize : Math.max(fromSize, toSize));
  const toUnit = fitter.scales ? unitFor(toSize) : fromUnit;
  const fit = fitter.fit(overUnit(source, fromUnit), overUnit(target, toUnit));
  if (typeof fit === "string") throw new EstimationError(`Cannot estimate ${fitter.noun}: ${fit}`);
  const parameters = fitter.inUnits(fit, fromUnit, toUnit);
  if (!parameters.every(Number.isFinite)) {
    throw new EstimationError(`Cannot estimate ${fitter.noun}: its parameters are so large that they overflow`);
  }
  return parameters;
}

export function checkEnough(noun: string, paired: boolean, needed: number, count: number): void {
  if (count >= needed) return;
  const things = `${paired ? "pair" : "point"}${needed === 1 ? "" : "s"}`;
  throw new EstimationError(`Cannot estimate ${noun}: it takes at least ${needed} ${things}, not ${count}`);
}
