// Much that is no ellipse fits part of one: corners, waves, letters, lattices. These tests tell them apart.
import { spreadOf } from "../fitting/spread.ts";
import { allowedScatter } from "./curves.ts";
import { type EdgePoints, lastOf } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import type { Outline } from "./outline.ts";
import { facingOf, type Support } from "./support.ts";

/** With this coverage, an outline is more there than not. */
const MOSTLY_THERE = 0.55;
const NEARLY_WHOLE = 0.8;
/** Any blurred corner is a quarter of a small circle: coverage times the shorter semi-axis must reach this. */
const LEAST_BEND = 4;
const LEAST_SEMI_AXIS = 1.2;
/** Blur turns one pixel into a ring as wide as the blur. An ellipse must be larger by this factor. */
const LEAST_SIZE_OVER_BLUR = 1.4;
/** The distance from the outline at which an edge has left it, and the most steps that it is followed for. */
const [DEPARTURE, MAX_FOLLOWED] = [1.2, 60];

export function isPlausible(edges: EdgePoints, support: Support, options: EllipseExtractorOptions): boolean {
  const { outline, coverage, turning, scatter } = support;
  if (coverage < Math.max(options.minCoverage, Math.min(MOSTLY_THERE, LEAST_BEND / outline.b))) return false;
  if (outline.b < LEAST_SEMI_AXIS || outline.a * outline.b < LEAST_SIZE_OVER_BLUR ** 2 * edges.blurVariance)
    return false;
  if (!(scatter <= allowedScatter(outline, support.points.length, options))) return false;
  if (coverage >= NEARLY_WHOLE) return true;

  const straightness = scatter / scatterAboutLines(edges, support);
  const { smooth, abrupt } = countEnds(edges, support);
  if (coverage >= MOSTLY_THERE) return straightness < 1.5 && (smooth < 2 || abrupt > 0);
  return turning >= options.minCoverage && straightness < 0.8 && smooth < abrupt;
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

/** Where an ellipse is hidden its edge stops or turns a corner. One that drifts off belongs to some other curve. */
function countEnds(edges: EdgePoints, { outline, runs, points }: Support): { smooth: number; abrupt: number } {
  const members = new Set(points);
  let smooth = 0;
  for (const end of runs.flatMap((run) => [run[0], lastOf(run)])) {
    if ([0, 1].some((way) => driftsOff(edges, outline, members, end, way))) smooth++;
  }
  return { smooth, abrupt: 2 * runs.length - smooth };
}

/** Whether the chain, followed one way from the end of a run, leaves at no steeper an angle than a tangent does. */
function driftsOff(edges: EdgePoints, outline: Outline, members: Set<number>, end: number, way: number): boolean {
  const { x, y, neighbours } = edges;
  const curvature = outline.curvatureAt(outline.phase(x[end], y[end]));
  const leastCosine = Math.cos(Math.min(0.75, 0.12 + 1.2 * Math.sqrt(2 * DEPARTURE * curvature)));
  let point = neighbours[2 * end + way];
  for (let step = 0; step < MAX_FOLLOWED && point >= 0 && !members.has(point); step++) {
    if (Math.abs(facingOf(edges, outline, point)) < leastCosine) return false;
    if (Math.abs(outline.offset(x[point], y[point])) > DEPARTURE) return true;
    point = neighbours[2 * point + way];
  }
  return false;
}
