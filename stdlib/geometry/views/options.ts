import { resolveOptions, SEED_RULE } from "../../core/options.ts";
import { RANSAC_KIND, type RansacOptions } from "../ransac/ransac-options.ts";

/** The options of `estimatePose`, `relativePose` and `estimateFundamental`. */
export interface PoseOptions {
  /** The largest error of an inlier, in pixels; 3 by default for `estimatePose`, and 1 for two views. */
  threshold: number;
  /** The same seed and data give the same result; 0 by default. */
  seed: number;
}

export const RANSAC_DEFAULTS: RansacOptions = resolveOptions(RANSAC_KIND, {});

export function poseOptions(name: string, given: Partial<PoseOptions>, threshold: number): PoseOptions {
  const rules = { threshold: { default: threshold, positive: true }, seed: SEED_RULE };
  return resolveOptions<PoseOptions>({ name, rules }, given);
}
