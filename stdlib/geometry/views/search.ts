// Fits models whose minimal solvers have several answers, by the library's consensus loop and least-squares solver.
import { EstimationError } from "../../core/errors.ts";
import { checkInterrupt, pollAt, reserve } from "../../core/host.ts";
import { Random } from "../../core/random.ts";
import { Accumulator, minimise } from "../../optimize/normal-equations.ts";
import { ConsensusSearch, type Problem } from "../ransac/consensus.ts";
import { type PoseOptions, RANSAC_DEFAULTS } from "./options.ts";

/** A kind of model, with the data that it is to fit. Errors are in pixels. */
export interface Task<Model extends object> {
  readonly noun: string;
  /** The points as each view has them, packed. */
  readonly pictures: readonly Float64Array[];
  readonly sampleSize: number;
  readonly degreesOfFreedom: number;
  /** One function for each coordinate of a point's error. */
  readonly residuals: readonly ((model: Model, index: number) => number)[];
  solve(sample: number[]): Model[];
  /** The models around one, by steps of `degreesOfFreedom` numbers. */
  around(model: Model): (step: readonly number[]) => Model;
  /** At least the sum of the squared residuals; more for a point that the camera cannot see. */
  squaredError(model: Model, index: number): number;
}

/** More points than this add nothing to the search, and only enter the last refinement. */
const MOST_SEARCHED = 2000;
/** Matching often sends many points to one pixel, and an epipole on that pixel would fit them all. */
const MOST_AT_ONE_PIXEL = 4;
const DEGENERATE = "the points are collinear, or no camera could see them at these pixels";
const SLOPE_STEP = 1e-7;
const ROUGHLY = { leastGain: 1e-3, mostSteps: 10 };
const CLOSELY = { leastGain: 1e-5, mostSteps: 30 };
const FULLY = { leastGain: 1e-10, mostSteps: 100 };
/** Good points lie beyond the threshold too, and leaving them out would favour the model that chose the inliers. */
const POLISHING_REACH = 3;
const POLISHING_ROUNDS = 3;
/** The scale of Cauchy's loss, in thresholds. */
const LOSS_SCALE = 0.5;

export class Search<Model extends object> {
  /** The indices of the points that are searched. */
  readonly points: number[];
  private readonly count: number;

  constructor(
    readonly task: Task<Model>,
    readonly options: PoseOptions,
  ) {
    const random = new Random(options.seed);
    this.count = task.pictures[0].length / 2;
    const stride = Math.max(1, this.count / MOST_SEARCHED);
    const pick = (_: unknown, i: number): number => Math.floor(i * stride) + random.below(Math.floor(stride));
    this.points = task.pictures.reduce(
      withFewRepeats,
      Array.from({ length: Math.min(this.count, MOST_SEARCHED) }, pick),
    );
    if (this.points.length < task.sampleSize) {
      throw new EstimationError(`Cannot estimate ${task.noun}: nearly all of the points share one pixel`);
    }
  }

  /** The model with the best support among `points`. Each `attempt` draws other samples. */
  consensus(points: number[] = this.points, maxIterations?: number, attempt: number = 0): Model {
    const { task, options } = this;
    // The loop asks for a refit on the inliers of the model that it has just measured, which is the start for it.
    let measured: Model;
    const chosen = (places: Int32Array): number[] => Array.from(places, (place) => points[place]);
    const problem: Problem<Model> = {
      noun: task.noun,
      count: points.length,
      sampleSizes: [task.sampleSize],
      fitSample: (places) => this.best(task.solve(chosen(places)), points) ?? DEGENERATE,
      fitAll: (places) => this.refined(measured, chosen(places), ROUGHLY),
      squaredErrors: (model, errors) => {
        measured = model;
        for (let i = 0; i < points.length; i++) errors[i] = task.squaredError(model, points[i]);
      },
    };
    const seed = new Random(options.seed).below(2 ** 32) + attempt;
    const settings = { ...RANSAC_DEFAULTS, ...options, seed, ...(maxIterations && { maxIterations }) };
    return new ConsensusSearch(problem, settings).run().hypothesis;
  }

  /** The model of least cost, if there is any. */
  best(models: Model[], points: number[] = this.points): Model {
    checkInterrupt();
    if (models.length < 2) return models[0];
    const costs = models.map((model) => this.cost(model, points));
    return models[costs.indexOf(Math.min(...costs))];
  }

  /** The points within `reach` thresholds. */
  inliers(model: Model, reach: number = 1, points: number[] = this.points): number[] {
    const limit = (reach * this.options.threshold) ** 2;
    return points.filter((index, place) => {
      pollAt(place);
      return this.task.squaredError(model, index) <= limit;
    });
  }

  polished(start: Model): Model {
    let model = start;
    for (let round = 0; round < POLISHING_ROUNDS; round++) {
      model = this.refined(model, this.inliers(model, POLISHING_REACH), CLOSELY);
    }
    return model;
  }

  /** Brings in the points that were not searched. */
  concluded(found: Model): { model: Model; inliers: number[] } {
    const { count } = this;
    reserve(3 * Float64Array.BYTES_PER_ELEMENT * count);
    const all = Array.from({ length: count }, (_, i) => i);
    const model = this.refined(found, this.inliers(found, POLISHING_REACH, all), FULLY);
    return { model, inliers: this.inliers(model, 1, all) };
  }

  /** Cauchy's loss, which is constant beyond the reach of the polishing. */
  private cost(model: Model, points: number[]): number {
    const { threshold } = this.options;
    const limit = (POLISHING_REACH * threshold) ** 2;
    const scale = (LOSS_SCALE * threshold) ** 2;
    const most = Math.log1p(limit / scale);
    let cost = 0;
    for (const index of points) {
      const error = this.task.squaredError(model, index);
      cost += error < limit ? Math.log1p(error / scale) : most;
    }
    return cost;
  }

  /** Minimises Cauchy's loss by reweighted least squares, with slopes by forward differences. */
  private refined(start: Model, points: number[], { leastGain, mostSteps }: typeof FULLY): Model {
    const { degreesOfFreedom, residuals } = this.task;
    const modelAt = this.task.around(start);
    const scale = (LOSS_SCALE * this.options.threshold) ** 2;
    const slope = new Float64Array(degreesOfFreedom);
    const linearise = (step: readonly number[]): Accumulator => {
      const model = modelAt(step);
      const nudged = step.map((_, k) => modelAt(step.map((part, j) => (j === k ? part + SLOPE_STEP : part))));
      const equations = new Accumulator(degreesOfFreedom);
      let loss = 0;
      for (const index of points) {
        checkInterrupt();
        const errors = residuals.map((residual) => residual(model, index));
        const size = errors.reduce((sum, error) => sum + error * error, 0) / scale;
        const weight = 1 / Math.sqrt(1 + size);
        loss += scale * Math.log1p(size);
        for (let axis = 0; axis < errors.length; axis++) {
          for (let k = 0; k < degreesOfFreedom; k++) {
            slope[k] = (weight * (residuals[axis](nudged[k], index) - errors[axis])) / SLOPE_STEP;
          }
          equations.add(weight * errors[axis], slope);
        }
      }
      equations.cost = loss;
      return equations;
    };
    return modelAt(minimise(new Array(degreesOfFreedom).fill(0), linearise, leastGain, mostSteps).parameters);
  }
}

export function pixelKey(picture: Float64Array, index: number): string {
  return `${picture[2 * index]} ${picture[2 * index + 1]}`;
}

function withFewRepeats(indices: number[], picture: Float64Array): number[] {
  const counts = new Map<string, number>();
  return indices.filter((index) => {
    const key = pixelKey(picture, index);
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count <= MOST_AT_ONE_PIXEL;
  });
}
