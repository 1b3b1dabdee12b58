import { type OptionSet, SEED_RULE } from "../../core/options.ts";

/** The options of `RansacEstimator`. */
export interface RansacOptions {
  /** The largest error of an inlier, in the units of the points; 3 by default. */
  threshold: number;
  /** The search stops once it has drawn a sample free of outliers with this probability; 0.999 by default. */
  confidence: number;
  /** The most samples to draw; 10,000 by default. */
  maxIterations: number;
  /** Whether good models are refitted to their inliers by least squares; true by default. */
  refine: boolean;
  /** The same seed and data give the same result; 0 by default. */
  seed: number;
}

export const RANSAC_KIND: OptionSet<RansacOptions> = {
  name: "RansacEstimator",
  rules: {
    threshold: { default: 3, positive: true },
    confidence: { default: 0.999, positive: true, min: 0, max: 1 },
    maxIterations: { default: 10_000, integer: true, min: 1, max: 1e9 },
    refine: { default: true },
    seed: SEED_RULE,
  },
};
