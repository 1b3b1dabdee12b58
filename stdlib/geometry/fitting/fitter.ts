import { EstimationError } from "../../runtime/errors.ts";
import { checkPaired, type Point3List, type PointList, packSelected } from "../point-list.ts";

/** Which of the points to use. */
export interface FitOptions {
  /** The indices of the points or pairs to use; all of them by default. */
  indices?: ArrayLike<number>;
}

/** A model's parameters, or why the points do not determine them. RANSAC meets too many such points to throw. */
export type Fit = number[] | string;

/** How a built-in model is fitted to packed points. Shapes have no second list, and ignore `to`. */
export interface Fitter {
  /** With its article: "a circle". */
  readonly noun: string;
  readonly dimension: number;
  readonly paired: boolean;
  readonly sampleSize: number;
  /** Least squares, on at least `sampleSize` points. */
  fit(from: Float64Array, to: Float64Array): Fit;
  /** Stands in for `fit` on RANSAC's minimal samples, where it can be quicker or stricter. */
  fitSample?(from: Float64Array, to: Float64Array): Fit;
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
  const fit = fitter.fit(source, target);
  if (typeof fit === "string") throw new EstimationError(`Cannot estimate ${fitter.noun}: ${fit}`);
  if (!fit.every(Number.isFinite)) {
    throw new EstimationError(`Cannot estimate ${fitter.noun}: the coordinates are so large that they overflow`);
  }
  return fit;
}

export function checkEnough(noun: string, paired: boolean, needed: number, count: number): void {
  if (count >= needed) return;
  const things = `${paired ? "pair" : "point"}${needed === 1 ? "" : "s"}`;
  throw new EstimationError(`Cannot estimate ${noun}: it takes at least ${needed} ${things}, not ${count}`);
}
