// Patches that are darker or lighter than their surroundings and shaped like ellipses.

import { checkInterrupt } from "../../core/host.ts";
import { findComponents, splitRuns } from "../../image/regions/components.ts";
import { type Runs, runsOfMask } from "../../image/regions/runs.ts";
import { channelOf, type Picture } from "../inputs/picture.ts";
import type { Level } from "./levels.ts";
import type { Point } from "./plane.ts";

/** The side of the square whose mean is the threshold. Larger spots are found at a smaller level. */
const SURROUNDINGS = 31;
/** The least depth of a spot, as a share of the picture's range. */
const FAINTEST = 0.01;
const NOISE_SAMPLES = 2000;
const LEAST_AREA = 10;
/** A spot's area over that of the ellipse with its moments. No shape has more than 1. */
const LEAST_FILL = 0.93;
const MOST_ELONGATION = 5;

/** 1 for light on dark, -1 for dark on light. */
export type Polarity = 1 | -1;

export interface Spot extends Point {
  area: number;
  /** The symmetric matrix that maps the unit circle to the outline. */
  xx: number;
  xy: number;
  yy: number;
}

/** The largest spots, in that order. */
export function findSpots({ sharp, smooth }: Level, polarity: Polarity, most: number): Spot[] {
  const channel = channelOf(smooth);
  const range = channel.max() - channel.min();
  if (range === 0) return [];
  const offset = -polarity * Math.max(FAINTEST * range, noiseOf(sharp));
  const mask = channel.adaptiveThreshold(SURROUNDINGS, { offset, invert: polarity < 0 });
  const runs = runsOfMask(mask.grid);
  const spots = splitRuns(runs, findComponents(runs, 4)).flatMap((patch) => spotOf(patch) ?? []);
  return spots.sort((first, second) => second.area - first.area).slice(0, most);
}

/** The median difference between neighbouring pixels, which is about the deviation of the noise. */
function noiseOf({ pixels }: Picture): number {
  const differences = Float64Array.from({ length: NOISE_SAMPLES }, (_, i) => {
    const at = Math.floor((i * (pixels.length - 1)) / NOISE_SAMPLES);
    return Math.abs(pixels[at + 1] - pixels[at]);
  });
  return differences.sort()[NOISE_SAMPLES / 2];
}

/** The ellipse with the same first and second moments, if the patch fills it. */
function spotOf(runs: Runs): Spot | undefined {
  checkInterrupt();
  let [area, sumX, sumY, sumXX, sumXY, sumYY] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < runs.length; at += 3) {
    const row = runs[at];
    const length = runs[at + 2] - runs[at + 1] + 1;
    const middle = (runs[at + 1] + runs[at + 2]) / 2;
    area += length;
    sumX += length * middle;
    sumY += length * row;
    sumXX += length * (middle * middle + (length * length) / 12);
    sumXY += length * middle * row;
    sumYY += length * (row * row + 1 / 12);
  }
  if (area < LEAST_AREA) return undefined;
  const [x, y] = [sumX / area, sumY / area];
  // Four times the covariance has the squares of the semi-axes as its eigenvalues. The outline is its square root.
  const [xx, xy, yy] = [4 * (sumXX / area - x * x), 4 * (sumXY / area - x * y), 4 * (sumYY / area - y * y)];
  const axesProduct = Math.sqrt(xx * yy - xy * xy);
  const axesSum = Math.sqrt(xx + yy + 2 * axesProduct);
  const isRound = (xx + yy) / axesProduct < MOST_ELONGATION + 1 / MOST_ELONGATION;
  if (!isRound || area < LEAST_FILL * Math.PI * axesProduct) return undefined;
  return { x, y, area, xx: (xx + axesProduct) / axesSum, xy: xy / axesSum, yy: (yy + axesProduct) / axesSum };
}
