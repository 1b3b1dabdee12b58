// RANSAC for a model that is known only through its methods.

import { checkInteger } from "../../core/checks.ts";
import { EstimationError, ShapeError } from "../../core/errors.ts";
import { packedGrid } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { Random } from "../../core/random.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { coordinateOf, dimensionOf, type PointLike } from "../../linalg/point.ts";
import { unpackPoints } from "../../linalg/point-list.ts";
import { type Vector, vectorOver } from "../../linalg/vector.ts";
import { checkEnough } from "../fitting/fitter.ts";
import { squaredTransferErrors } from "../fitting/transfer.ts";
import { Transform2D } from "../transforms/transform-2d.ts";
import { type Problem, shuffleFront } from "./consensus.ts";
import type { PairModel, RansacModel } from "./ransac-model.ts";

const USUAL_SAMPLE_SIZE = 4;
const LARGEST_SAMPLE_SIZE = 12;
const TRIALS_PER_SIZE = 20;
const DEGENERATE_ERRORS: readonly string[] = ["EstimationError", "SingularMatrixError"];

export function isPairModel<M>(model: RansacModel<M, Vector>): model is PairModel<M, Vector> {
  return typeof (model as PairModel<M, Vector>).estimate === "function";
}

/** A model is boxed, because it may be a string, which would read as a cause of failure. */
export class CustomProblem<M> implements Problem<{ model: M }> {
  readonly noun: string = "the model";
  readonly count: number;
  readonly sampleSizes: readonly number[];
  /** Absent for a model that measures all points at once. */
  readonly squaredErrorOf?: (hypothesis: { model: M }) => (index: number) => number;
  private readonly definition: RansacModel<M, Vector>;
  private readonly packed: { from: Float64Array; to: Float64Array; dimension: number };
  private readonly from: Vector[];
  private readonly to: Vector[];

  constructor(definition: RansacModel<M, Vector>, from: Float64Array, to: Float64Array, dimension: number) {
    this.definition = definition;
    this.packed = { from, to, dimension };
    this.from = unpackPoints(from, dimension);
    this.to = to === from ? this.from : unpackPoints(to, dimension);
    this.count = this.from.length;
    if (isPairModel(definition) || !definition.residuals) this.squaredErrorOf = this.measureOf;
    const { sampleSize } = definition;
    if (sampleSize !== undefined) checkInteger("The model's sampleSize", sampleSize, 1);
    checkEnough(this.noun, to !== from, sampleSize ?? 1, this.count);
    this.sampleSizes = sampleSize === undefined ? this.workingSampleSizes() : [sampleSize];
  }

  fitSample(indices: Int32Array): { model: M } | string {
    return this.fitAll(indices);
  }

  fitAll(indices: Int32Array): { model: M } | string {
    const { definition } = this;
    const pick = (points: Vector[]): Vector[] => Array.from(indices, (index) => points[index]);
    try {
      const model = isPairModel(definition)
        ? definition.estimate(pick(this.from), pick(this.to))
        : definition.fit(pick(this.from));
      return model === null || model === undefined ? "the model gave no result" : { model };
    } catch (error) {
      if (!(error instanceof Error) || !DEGENERATE_ERRORS.includes(error.name)) throw error;
      return error.message;
    }
  }

  squaredErrors({ model }: { model: M }, errors: Float64Array): void {
    const { definition, packed } = this;
    if (!definition.residual && model instanceof Transform2D && packed.from !== packed.to && packed.dimension === 2) {
      squaredTransferErrors(model.entries, packed.from, packed.to, errors);
      return;
    }
    if (!isPairModel(definition) && definition.residuals) {
      // A copy, since the model may work on it in place.
      const points = new Matrix(packedGrid("f64", packed.from, this.count, packed.dimension)).clone();
      const found = definition.residuals(model, points);
      if (found.length !== this.count) {
        throw new ShapeError(`residuals must give an error for each of the ${this.count} points, not ${found.length}`);
      }
      const line = vectorOver(packedGrid("f64", errors, 1, this.count)).setAll(found);
      line.mulElementsInPlace(line);
      return;
    }
    const squaredError = this.measureOf({ model });
    for (let i = 0; i < errors.length; i++) errors[i] = squaredError(i);
  }

  private measureOf({ model }: { model: M }): (index: number) => number {
    const { definition, from, to } = this;
    const residual = definition.residual?.bind(definition, model) ?? defaultResidual(model, from !== to);
    return (index: number): number => {
      checkInterrupt();
      const error: unknown = residual(from[index], to[index]);
      if (typeof error !== "number") throw new TypeError(`A residual must be a number, not ${typeof error}`);
      return error * error;
    };
  }

  /** Tries each size. A model that is given too few points may fail in any way, so here any error means "not this". */
  private workingSampleSizes(): number[] {
    const random = new Random(0);
    const indices = allocate(Int32Array, this.count).map((_, index) => index);
    const sizes: number[] = [];
    let failure: unknown;
    const works = (size: number): boolean => {
      shuffleFront(indices, size, random);
      try {
        const fit = this.fitAll(indices.subarray(0, size));
        if (typeof fit !== "string") return true;
        failure = new EstimationError(`Cannot estimate the model: every sample was degenerate (${fit})`);
      } catch (error) {
        checkInterrupt();
        failure = error;
      }
      return false;
    };
    for (let size = 1; size <= Math.min(this.count, LARGEST_SAMPLE_SIZE); size++) {
      if (size > USUAL_SAMPLE_SIZE && sizes.length > 0) break;
      if (Array.from({ length: TRIALS_PER_SIZE }, () => size).some(works)) sizes.push(size);
    }
    if (sizes.length === 0) throw failure;
    return sizes;
  }
}

function defaultResidual(model: unknown, paired: boolean): (from: Vector, to: Vector) => number {
  const { apply, distance } = model as { apply?: unknown; distance?: unknown };
  if (!paired) {
    if (typeof distance === "function") return (point: Vector): number => distance.call(model, point);
    throw new TypeError("RANSAC cannot measure errors: define residual(model, point), or give models distance(point)");
  }
  if (typeof model === "function") return (from: Vector, to: Vector): number => gap(model(from), to);
  if (typeof apply === "function") return (from: Vector, to: Vector): number => gap(apply.call(model, from), to);
  throw new TypeError("RANSAC cannot measure errors: define residual(model, from, to), or give models apply(point)");
}

function gap(moved: PointLike, target: Vector): number {
  const isPoint = typeof moved === "object" && moved !== null && ("length" in moved || "x" in moved);
  if (!isPoint || dimensionOf(moved) !== target.length) {
    throw new TypeError(`The model must map a point to a point of ${target.length} coordinates`);
  }
  let sum = 0;
  for (let axis = 0; axis < target.length; axis++) sum += (coordinateOf(moved, axis) - target.get(axis)) ** 2;
  return Math.sqrt(sum);
}
