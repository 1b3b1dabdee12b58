import type { Matrix } from "../../linalg/matrix.ts";
import type { Vector, Vector2, VectorLike } from "../../linalg/vector.ts";

/** What RANSAC can fit: a transform's class, `Line2D`, `Circle`, `Ellipse`, or an object or class of your own. */
export type RansacModel<M, Point extends Vector = Vector2> = PairModel<M, Point> | ShapeModel<M, Point>;

/** A model that relates pairs of points. */
export interface PairModel<M, Point extends Vector = Vector2> {
  /** Fits `sampleSize` or more pairs. For degenerate ones it gives null or throws an `EstimationError`. */
  estimate(from: Point[], to: Point[]): M | null;
  /** The fewest pairs that determine the model. Without it, samples of 1 to 4 pairs take turns. */
  sampleSize?: number;
  /** The error of one pair. Without it, the distance from `model.apply(from)`, or from `model(from)`, to `to`. */
  residual?(model: M, from: Point, to: Point): number;
}

/** A model of a single list of points. They may be rows of any width, and come as a `Point`: `Vector2`, `Vector3` or `Vector`. */
export interface ShapeModel<M, Point extends Vector = Vector2> {
  /** Fits `sampleSize` or more points. For degenerate ones it gives null or throws an `EstimationError`. */
  fit(points: Point[]): M | null;
  /** The fewest points that determine the model. Without it, samples of 1 to 4 points take turns. */
  sampleSize?: number;
  /** The error of one point. Without it, `model.distance(point)`. */
  residual?(model: M, point: Point): number;
  /** The errors of all the points, which are the rows, in place of `residual`. For many points it is much faster. */
  residuals?(model: M, points: Matrix): VectorLike;
}
