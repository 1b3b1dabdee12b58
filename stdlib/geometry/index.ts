export { Estimator } from "./estimator/estimator.ts";
export type { SavedEstimator } from "./estimator/saved-estimator.ts";
export type { PointLike, Rect } from "./point.ts";
