import type { Matrix } from "../../linalg/matrix.ts";
import type { Vector2, VectorLike } from "../../linalg/vector.ts";

/** What RANSAC can fit: a transform's class, `Line2D`, `Circle`, `Ellipse`, or an object or class of your own. */
export type RansacModel<M> = PairModel<M> | ShapeModel<M>;

/** A model that relates pairs of points. */
export interface PairModel<M> {
  /** Fits `sampleSize` or more pairs. For degenerate ones it gives null or throws an `EstimationError`. */
  estimate(from: Vector2[], to: Vector2[]): M | null;
  /** The fewest pairs that determine the model. Without it, samples of 1 to 4 pairs take turns. */
  sampleSize?: number;
  /** The error of one pair. Without it, the distance from `model.apply(from)`, or from `model(from)`, to `to`. */
  residual?(model: M, from: Vector2, to: Vector2): number;
}

/** A model of a single list of points. They may be rows of any width, and come as vectors of that length. */
export interface ShapeModel<M> {
  /** Fits `sampleSize` or more points. For degenerate ones it gives null or throws an `EstimationError`. */
  fit(points: Vector2[]): M | null;
  /** The fewest points that determine the model. Without it, samples of 1 to 4 points take turns. */
  sampleSize?: number;
  /** The error of one point. Without it, `model.distance(point)`. */
  residual?(model: M, point: Vector2): number;
  /** The errors of all the points, which are the rows, in place of `residual`. For many points it is much faster. */
  residuals?(model: M, points: Matrix): VectorLike;
}
