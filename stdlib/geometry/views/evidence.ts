// Some model fits a few points of any data. These tests, in the manner of Moisan and Stival's a contrario RANSAC, ask
// whether chance would have done as well.
import { EstimationError } from "../../core/errors.ts";
import { gatherPoints } from "../../linalg/point-list.ts";
import type { Fitter } from "../fitting/fitter.ts";
import { PROJECTIVE_FITTER } from "../fitting/homography.ts";
import { LINE_FITTER } from "../fitting/line.ts";
import { flatness, spreadOf } from "../fitting/spread.ts";
import { builtInProblem } from "../ransac/built-in-models.ts";
import { type Consensus, ConsensusSearch } from "../ransac/consensus.ts";
import { extentOf } from "./centring.ts";
import { type Pairs, squaredParallax } from "./epipolar.ts";
import { RANSAC_DEFAULTS } from "./options.ts";
import { pixelKey, type Search } from "./search.ts";

/** The expected number of models that chance supports as well, above which a model means nothing. */
const MOST_FALSE_ALARMS = 0.01;
/** In thresholds. Smaller errors are rounding. */
const LEAST_TOLERANCE = 1e-6;
/** Noise carries points this many tolerances off a line, or thresholds off a plane. */
export const NOISE_REACH = 2.5;
export const FEW_PAIRS = 16;
/** With little to spare, a fit can by luck be this many times closer than the noise. */
const LUCKIEST_FIT = 1000;
const MOST_ON_ONE_LINE = 0.95;
/** Enough samples to find a structure that holds half of the points. */
export const SHORT_SEARCH = 200;

export function refusal(noun: string, cause: string): EstimationError {
  return new EstimationError(`Cannot estimate ${noun}: ${cause}`);
}

/** Spares the search where all the points of a picture lie on one line. */
export function checkSpread(noun: string, pictures: Record<string, Float64Array>): void {
  for (const [name, points] of Object.entries(pictures)) {
    const cause = flatness(spreadOf(points), name);
    if (cause) throw refusal(noun, cause);
  }
}

/** Refuses a model whose inliers chance explains, or chance and one line. A unit of its pictures is `focal` pixels. */
export function checkSupport<Model extends object>(search: Search<Model>, model: Model, focal: number): void {
  const { noun, pictures, sampleSize, residuals } = search.task;
  const inliers = search.inliers(model);
  const tolerance = toleranceOf(search, model) / focal;
  for (const picture of pictures) {
    // The middle of a cloud has about 1 / (2 · radius) of its points in each unit of width.
    const share = tolerance / (2 * extentOf(gatherPoints(picture, 2, search.points), 2).radius);
    const chance = residuals.length === 2 ? Math.PI * share ** 2 : 2 * Math.SQRT2 * share;
    const distinct = new Set(inliers.map((i) => pixelKey(picture, i))).size;
    const candidates = search.points.length - (inliers.length - distinct);
    if (!isBeyondChance(candidates, distinct, sampleSize, chance)) {
      const cause = `${distinct} of ${candidates} distinct points agree, which chance explains at this threshold`;
      throw refusal(noun, `${cause}. Check the matches, and that the threshold suits their noise`);
    }
    const points = gatherPoints(picture, 2, inliers);
    const onLine = dominant(LINE_FITTER, points, points, NOISE_REACH * tolerance)?.inliers.length ?? 0;
    if (onLine < inliers.length / 2) continue;
    // A line of matches gives three equations between two views, and five for a pose.
    const free = residuals.length === 2 ? 1 : sampleSize - 3;
    const isFixed = isBeyondChance(search.points.length - onLine, inliers.length - onLine, free, chance);
    if (!isFixed || onLine > MOST_ON_ONE_LINE * inliers.length)
      throw refusal(noun, "the points that agree are collinear");
  }
}

/** The homography that holds most of the model's inliers. */
export function dominantPlane<Model extends object>(
  search: Search<Model>,
  model: Model,
  pairs: Pairs,
): number[] | undefined {
  const near = search.inliers(model, NOISE_REACH);
  const reach = (NOISE_REACH * Math.SQRT2 * noiseOf(search, model)) / pairs.fx;
  return dominant(PROJECTIVE_FITTER, gatherPoints(pairs.from, 2, near), gatherPoints(pairs.to, 2, near), reach)
    ?.hypothesis;
}

/** Whether the pairs that leave the homography do so along their epipolar lines. Any two can choose the epipole. */
export function hasParallax<Model extends object>(
  search: Search<Model>,
  model: Model,
  pairs: Pairs,
  homography: readonly number[],
): boolean {
  return explainsMore(search, model, (index) => squaredParallax(pairs, homography, index), 2);
}

/**
 * Whether the model fits more of the pairs that a rival misses than chance would, beside `free` that it can bend to. A
 * pair that is off in a random direction passes for an inlier the more rarely the further off it is, so pairs are counted
 * beyond ever wider reaches.
 */
export function explainsMore<Model extends object>(
  search: Search<Model>,
  model: Model,
  squaredErrorOfRival: (index: number) => number,
  free: number,
): boolean {
  const tolerance = toleranceOf(search, model);
  const inliers = new Set(search.inliers(model));
  let off = search.points.map((index) => ({ index, miss: Math.sqrt(squaredErrorOfRival(index)) }));
  for (let reach = NOISE_REACH * noiseOf(search, model); off.length > 0; reach *= 2) {
    off = off.filter(({ miss }) => miss > reach && miss < Infinity);
    const chance = off.reduce((sum, { miss }) => sum + Math.asin(tolerance / miss) / (Math.PI / 2), 0);
    const hits = off.filter(({ index }) => inliers.has(index)).length;
    if (isBeyondChance(off.length, hits, free, chance / off.length)) return true;
  }
  return false;
}

/** The threshold, unless a few pairs fit far better: a homography bends to within a threshold of most of a few. */
export function noiseOf<Model extends object>(search: Search<Model>, model: Model): number {
  const { points, options } = search;
  if (points.length > FEW_PAIRS) return options.threshold;
  return Math.min(options.threshold, LUCKIEST_FIT * toleranceOf(search, model));
}

/** The largest error of an inlier: a few exact points are better evidence than the threshold would make them. */
function toleranceOf<Model extends object>(search: Search<Model>, model: Model): number {
  const errors = search.inliers(model).map((index) => Math.sqrt(search.task.squaredError(model, index)));
  return Math.max(LEAST_TOLERANCE * search.options.threshold, ...errors);
}

function dominant(
  fitter: Fitter,
  from: Float64Array,
  to: Float64Array,
  threshold: number,
): Consensus<number[]> | undefined {
  const settings = { ...RANSAC_DEFAULTS, threshold, maxIterations: SHORT_SEARCH };
  return unlessDegenerate(() => new ConsensusSearch(builtInProblem(fitter, from, to), settings).run());
}

export function unlessDegenerate<T>(estimate: () => T): T | undefined {
  try {
    return estimate();
  } catch (error) {
    if (error instanceof EstimationError) return undefined;
    throw error;
  }
}

/** Any `free` of the candidates can be fitted, and each other one is then a hit with the given chance. */
function isBeyondChance(candidates: number, hits: number, free: number, chance: number): boolean {
  const [trials, successes] = [candidates - free, hits - free];
  if (!(successes > 0 && successes > trials * chance)) return false;
  // The binomial tail is below a geometric series from its first term.
  const failures = trials - successes;
  const firstTerm = logChoose(trials, successes) + successes * Math.log(chance) + failures * Math.log1p(-chance);
  const ratio = (failures * chance) / ((successes + 1) * (1 - chance));
  return logChoose(candidates, free) + firstTerm - Math.log1p(-ratio) < Math.log(MOST_FALSE_ALARMS);
}

function logChoose(count: number, chosen: number): number {
  let sum = 0;
  for (let i = 0; i < chosen; i++) sum += Math.log((count - i) / (i + 1));
  return sum;
}
