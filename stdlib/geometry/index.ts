export type { BoardGrid } from "./cameras/board-grid.ts";
export { type Calibration, calibrateCamera } from "./cameras/calibrate.ts";
export { Camera, type CameraParameters } from "./cameras/camera.ts";
export type { SavedCamera } from "./cameras/camera-files.ts";
export { type ComponentOptions, Region } from "./contours/region.ts";
export { EllipseExtractor, type EllipseStages } from "./ellipses/ellipse-extractor.ts";
export type { EllipseExtractorOptions } from "./ellipses/options.ts";
export { Estimator } from "./estimator/estimator.ts";
export type { SavedEstimator } from "./estimator/saved-estimator.ts";
export type { FitOptions } from "./fitting/fitter.ts";
export type { Point3Like, PointLike } from "../linalg/point.ts";
export type { Rect } from "../core/rectangle.ts";
export type { Point3List, PointList } from "../linalg/point-list.ts";
export { RansacEstimator, type RansacResult } from "./ransac/ransac-estimator.ts";
export type { PairModel, RansacModel, ShapeModel } from "./ransac/ransac-model.ts";
export type { RansacOptions } from "./ransac/ransac-options.ts";
export { Circle } from "./shapes/circle.ts";
export { Ellipse } from "./shapes/ellipse.ts";
export { Line2D } from "./shapes/line.ts";
export { AffineTransform2D } from "./transforms/affine.ts";
export { type Euclidean3DParameters, EuclideanTransform3D, type Quaternion } from "./transforms/euclidean-3d.ts";
export { ProjectiveTransform2D } from "./transforms/projective.ts";
export {
  type EuclideanParameters,
  EuclideanTransform2D,
  type SimilarityParameters,
  SimilarityTransform2D,
} from "./transforms/similarity.ts";
export { Transform2D } from "./transforms/transform-2d.ts";
export { estimateFundamental } from "./views/fundamental.ts";
export type { PoseOptions } from "./views/options.ts";
