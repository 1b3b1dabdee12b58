// Much that is no ellipse fits part of one: corners, waves, letters, lattices. These tests tell them apart.
import { spreadOf } from "../fitting/spread.ts";
import { allowedScatter } from "./curves.ts";
import { type EdgePoints, lastOf } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import type { Outline } from "./outline.ts";
import { facingOf, type Support } from "./support.ts";

/** With this coverage, an outline is more there than not. */
const MOSTLY_THERE = 0.55;
export const NEARLY_WHOLE = 0.8;
/** Any blurred corner is a quarter of a small circle: coverage times the shorter semi-axis must reach this. */
const LEAST_BEND = 4;
/** So many dashes do not line up by chance, so they need not bend. */
const MANY_RUNS = 8;
/** Part of an ellipse so narrow and so long is as good as a wedge, or the end of a stroke. */
const SLIVER = { width: 6, elongation: 3 };
const LEAST_SEMI_AXIS = 1.2;
/** The scatter of edges in a grey picture, in quantisation errors: a constant, and more for each pixel of size. */
const [LEAST_SCATTER, SCATTER_PER_PIXEL] = [0.2, 0.025];
/** The ratio of a weak to a strong part of an edge that noise and the pixel grid account for. */
const USUAL_EVENNESS = 0.78;
/** The distance from the outline at which an edge has left it, and the most steps that it is followed for. */
const [DEPARTURE, MAX_FOLLOWED] = [1.2, 60];

export function leastCoverage(outline: Outline, { minCoverage }: EllipseExtractorOptions): number {
  return Math.max(minCoverage, Math.min(MOSTLY_THERE, LEAST_BEND / outline.b));
}

export function isPlausible(edges: EdgePoints, support: Support, options: EllipseExtractorOptions): boolean {
  const { outline, coverage, turning, scatter } = support;
  if (coverage < leastCoverage(outline, options)) return false;
  if (outline.b < LEAST_SEMI_AXIS || !(scatter <= scatterLimit(edges, support, options))) return false;
  if (!edges.isEdgeMap && isLostInBlur(support, edges.blurVariance)) return false;
  if (coverage >= NEARLY_WHOLE) return true;
  if (outline.b < SLIVER.width && outline.a > SLIVER.elongation * outline.b) return false;
  // The flat sides of a thin ellipse are most of its length, yet any two parallel lines fit them.
  if (turning < Math.max(options.minCoverage, 0.7 * leastCoverage(outline, options))) return false;

  const straightness = scatter / scatterAboutLines(edges, support);
  const drifts = driftsAtEnds(edges, support);
  // A chord across a small ellipse drifts off too, but inwards.
  if (coverage >= MOSTLY_THERE) return straightness < 1.5 && drifts.some((offset) => offset <= 0);
  const drifting = drifts.filter((offset) => offset !== 0).length;
  return straightness < (support.runs.length >= MANY_RUNS ? 1.25 : 0.8) && drifting < drifts.length / 2;
}

/** Blur turns one pixel into a ring as wide as the blur, and the end of any stroke into most of one. */
function isLostInBlur({ outline: { a, b }, coverage }: Support, variance: number): boolean {
  return a * b < 1.2 * (1 + variance) || (coverage < NEARLY_WHOLE && b * b < 6 * variance);
}

/** The less of an ellipse is seen, and the more its edge varies in strength and sign, the better it must fit. */
function scatterLimit(edges: EdgePoints, support: Support, options: EllipseExtractorOptions): number {
  const { outline, coverage, points } = support;
  const onPixelGrid = allowedScatter(outline, points.length, options);
  if (edges.isEdgeMap) return coverage >= MOSTLY_THERE ? onPixelGrid : 0.8 * onPixelGrid;

  const noisiness = Math.max(1, edges.blurVariance ** 0.25);
  const errors = LEAST_SCATTER * noisiness + SCATTER_PER_PIXEL * outline.b * coverage;
  const limit = Math.min(1.3 * onPixelGrid, options.maxQuantizationError * errors);
  const evenness = edges.strengthAtRank(points, 0.15) / edges.strengthAtRank(points, 0.85);
  const outwards = points.filter((point) => facingOf(edges, outline, point) > 0).length / points.length;
  const sameSign = coverage >= NEARLY_WHOLE ? 1 : Math.max(outwards, 1 - outwards);
  return limit * Math.min(1, evenness / USUAL_EVENNESS) * sameSign;
}

/** The scatter that is left when each run has a straight line of its own. */
function scatterAboutLines(edges: EdgePoints, { runs, points }: Support): number {
  let sum = 0;
  for (const run of runs) {
    const { xx, xy, yy } = spreadOf(edges.packed(run));
    sum += (run.length * Math.max(0, xx + yy - Math.hypot(xx - yy, 2 * xy))) / 2;
  }
  return Math.sqrt(sum / (points.length - 2 * runs.length));
}

/**
 * Where an ellipse is hidden its edge stops or turns a corner. One that drifts off belongs to some other curve. For
 * each end of a run: positive if it drifts outwards, negative if inwards, and else 0.
 */
function driftsAtEnds(edges: EdgePoints, { outline, runs, points }: Support): number[] {
  const members = new Set(points);
  return runs
    .flatMap((run) => [run[0], lastOf(run)])
    .map((end) => driftOf(edges, outline, members, end, 0) || driftOf(edges, outline, members, end, 1));
}

/** Follows the chain one way, for as long as it leaves the outline at no steeper an angle than a tangent does. */
function driftOf(edges: EdgePoints, outline: Outline, members: Set<number>, end: number, way: number): number {
  const { x, y, neighbours } = edges;
  const curvature = outline.curvatureAt(outline.phase(x[end], y[end]));
  const leastCosine = Math.cos(Math.min(0.75, 0.12 + 1.2 * Math.sqrt(2 * DEPARTURE * curvature)));
  let point = neighbours[2 * end + way];
  for (let step = 0; step < MAX_FOLLOWED && point >= 0 && !members.has(point); step++) {
    if (Math.abs(facingOf(edges, outline, point)) < leastCosine) break;
    const offset = outline.offset(x[point], y[point]);
    if (Math.abs(offset) > DEPARTURE) return offset;
    point = neighbours[2 * point + way];
  }
  return 0;
}
