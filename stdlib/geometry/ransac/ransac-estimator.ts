import { FormatError } from "../../core/errors.ts";
import { readText } from "../../core/files/plain-files.ts";
import { packedGrid } from "../../core/grid.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { dimensionOf } from "../../linalg/point.ts";
import { checkPaired, countOf, type PointList, packPoints } from "../../linalg/point-list.ts";
import { type Vector, type Vector2, vectorOver } from "../../linalg/vector.ts";
import { Estimator } from "../estimator/estimator.ts";
import { parseSaved, type SavedEstimator } from "../estimator/saved-estimator.ts";
import { checkEnough } from "../fitting/fitter.ts";
import { largestCoordinate, overUnit, unitFor } from "../fitting/units.ts";
import { BUILT_IN_MODELS, type BuiltInModel, builtInProblem } from "./built-in-models.ts";
import { type Consensus, ConsensusSearch } from "./consensus.ts";
import { CustomProblem, isPairModel } from "./custom-problem.ts";
import type { RansacModel } from "./ransac-model.ts";
import { RANSAC_KIND, type RansacOptions } from "./ransac-options.ts";

/** What `RansacEstimator.estimate` finds. */
export interface RansacResult<M> {
  /** The model with the best support. */
  model: M;
  /** The indices, ascending, of exactly those points whose error under `model` is within the threshold. */
  inliers: number[];
  /** The error of every point under `model`. */
  errors: Vector;
  /** The number of samples drawn. If it is `maxIterations`, the search ended before it reached its confidence. */
  iterations: number;
}

/**
 * Fits a model to data with outliers, by random sample consensus with local refinement.
 * @example
 * const from = [[0, 0], [10, 0], [0, 10], [5, 5]], to = [[5, 0], [15, 0], [5, 10], [90, 90]]
 * new RansacEstimator(EuclideanTransform2D, { threshold: 1 }).estimate(from, to).inliers
 */
export class RansacEstimator<M, Point extends Vector = Vector2> extends Estimator<RansacOptions> {
  private readonly model: RansacModel<M, Vector>;

  /** `model` is a transform's class, `Line2D`, `Circle`, `Ellipse`, or your own object with `estimate` or `fit`. */
  constructor(model: RansacModel<M, Point>, options: Partial<RansacOptions> = {}) {
    super(RANSAC_KIND, options);
    if (!model || (!isPairModel(model) && typeof model.fit !== "function")) {
      throw new TypeError("The model must have a function estimate(from, to) or fit(points)");
    }
    this.model = model;
  }

  /**
   * Restores what `toJSON` gave, as data or text. JSON cannot hold a model of your own: pass it again.
   * @example
   * RansacEstimator.fromJSON(JSON.stringify(new RansacEstimator(Circle, { seed: 7 }))).options.seed
   */
  static fromJSON<M, Point extends Vector = Vector2>(
    json: string | SavedEstimator,
    model?: RansacModel<M, Point>,
  ): RansacEstimator<M, Point> {
    const saved = parseSaved(RANSAC_KIND, json);
    const found = model ?? BUILT_IN_MODELS.find(({ name }) => name === saved.model)?.model;
    if (!found) {
      const cause = `its model${saved.model ? ` ${saved.model}` : ""} is not built in, so pass it as the second argument`;
      throw new FormatError(`Cannot load the RansacEstimator: ${cause}`);
    }
    return new RansacEstimator(found as RansacModel<M, Point>, saved.options);
  }

  /**
   * Reads a file that `save` wrote. A model of your own must be passed again.
   * @example
   * new RansacEstimator(Circle, { threshold: 0.5 }).save("circles.json")
   * RansacEstimator.load("circles.json").options.threshold
   */
  static load<M, Point extends Vector = Vector2>(
    path: string,
    model?: RansacModel<M, Point>,
  ): RansacEstimator<M, Point> {
    return RansacEstimator.fromJSON(readText(path), model);
  }

  /**
   * Takes pairs of points for a transform, and one list for a shape. A transform's error is the distance from the
   * moved point to its partner, and a shape's the distance to its outline. Too few points, or only degenerate
   * samples, are an `EstimationError`.
   * @example
   * new RansacEstimator(Line2D, { threshold: 0.1 }).estimate([[0, 0], [1, 1], [2, 2], [3, 3], [1, 9]]).model
   */
  estimate(from: PointList, to?: PointList): RansacResult<M> {
    const { builtIn } = this;
    this.checkLists(from, to);
    const dimension = builtIn?.fitter.dimension ?? dimensionOfList(from);
    const source = packPoints(to ? "from" : "points", from, dimension);
    const target = to ? packPoints("to", to, dimension) : source;
    const { threshold } = this.settings;
    if (!builtIn) {
      // Errors are compared as squares, and a model that is not ours cannot be moved to another unit.
      if (threshold < 1e-150 || Math.min(threshold, largestCoordinate(target)) > 1e150) {
        throw new RangeError(
          `A model of your own needs a threshold from 1e-150 to 1e150, not ${threshold}: scale the points`,
        );
      }
      const found = new ConsensusSearch(new CustomProblem(this.model, source, target, dimension), this.settings).run();
      return resultOf(found.hypothesis.model, found);
    }
    const { fitter } = builtIn;
    checkEnough(fitter.noun, fitter.paired, fitter.sampleSize, countOf(from));
    // An outlier may be any distance away, so it must not decide the unit.
    const unit = unitFor(Math.min(largestCoordinate(target), threshold / Number.EPSILON));
    const problem = builtInProblem(fitter, overUnit(source, unit), overUnit(target, unit));
    const found = new ConsensusSearch(problem, this.settings, unit).run();
    return resultOf(builtIn.build(fitter.inUnits(found.hypothesis, unit, unit)) as M, found);
  }

  /** The options, and the model's name if it is built in, as versioned data. */
  override toJSON(): SavedEstimator {
    const { builtIn } = this;
    return { ...super.toJSON(), ...(builtIn && { model: builtIn.name }) };
  }

  protected override copyWith(options: RansacOptions): this {
    return new RansacEstimator(this.model, options) as this;
  }

  private get builtIn(): BuiltInModel | undefined {
    return BUILT_IN_MODELS.find(({ model }) => model === this.model);
  }

  private checkLists(from: PointList, to?: PointList): void {
    const name = this.builtIn?.name ?? "This model";
    if (isPairModel(this.model)) {
      if (!to) throw new TypeError(`${name} relates pairs of points: call estimate(from, to)`);
      checkPaired(from, to);
    } else if (to) {
      throw new TypeError(`${name} fits one list of points: call estimate(points)`);
    }
  }
}

function dimensionOfList(points: PointList): number {
  if (points instanceof Matrix) return points.cols || 2;
  return (points.length > 0 && dimensionOf(points[0])) || 2;
}

function resultOf<M>(model: M, { inliers, errors, iterations }: Consensus<unknown>): RansacResult<M> {
  return { model, inliers, errors: vectorOver(packedGrid("f64", errors, 1, errors.length)), iterations };
}
