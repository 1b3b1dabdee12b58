import type { OptionSet } from "../../core/options.ts";

/** Options of `LkTracker`. */
export interface LkTrackerOptions {
  /** The side of the window in pixels, odd, from 5 to 101; 31 by default. Where the texture allows, only its middle is used. */
  window: number;
  /** The most levels of the pyramid, the frame included; 5 by default. Each doubles the motion that can be followed. */
  levels: number;
  /** The most steps on each level; 30 by default. */
  maxIterations: number;
  /** A step shorter than this many pixels is the last; 0.01 by default. */
  tolerance: number;
  /** A point is lost when its surroundings in the two frames correlate less than this, from -1 to 1; 0.3 by default. */
  minCorrelation: number;
  /** A point is lost when tracking it back misses its start by more pixels than this; 1 by default. */
  maxReturnError: number;
  /** The most corners to find when no points are given; 500 by default. */
  maxCorners: number;
  /** The least distance in pixels between such corners; 8 by default. */
  minDistance: number;
}

export const LK_TRACKER: OptionSet<LkTrackerOptions> = {
  name: "LkTracker",
  rules: {
    window: { default: 31, integer: true, min: 5, max: 101 },
    levels: { default: 5, integer: true, min: 1, max: 16 },
    maxIterations: { default: 30, integer: true, min: 1, max: 1000 },
    tolerance: { default: 0.01, min: 0 },
    minCorrelation: { default: 0.3, min: -1, max: 1 },
    maxReturnError: { default: 1, positive: true },
    maxCorners: { default: 500, integer: true, min: 1 },
    minDistance: { default: 8, min: 0 },
  },
};
