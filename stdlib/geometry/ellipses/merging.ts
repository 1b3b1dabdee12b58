// The fifth stage: extended arcs, however far apart, into candidates for ellipses. An arc alone says little about its
// ellipse, but much about its circle of curvature, so that is what must agree with the ellipse of several.
import { allocate, checkInterrupt } from "../../core/host.ts";
import { quickCircle } from "../fitting/circle.ts";
import { type Arc, asArc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import { totalTurn } from "./lines.ts";
import { reversed } from "./linking.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import type { Outline } from "./outline.ts";
import { PathEnds } from "./path-ends.ts";

/** An arc with its circle of curvature and its middle point. All of them run clockwise. */
interface Bend extends Arc {
  readonly circle: number[];
  readonly middle: number;
}

/** Arcs with fewer points, or less of their circle in radians, have no curvature to speak of. */
const [FEWEST_POINTS, LEAST_SWEEP] = [16, 0.5];
/** An arc with this share of its ellipse needs no other. */
const COMPLETE_SHARE = 0.6;
/** Partners are sought this many times an arc's length away. */
const REACH = 3;
const MAX_TRIALS = 6;
const CELL_SIZE = 32;

/** The ellipses that two or more of the arcs form. `arcs` come longest first. */
export function mergeArcs(edges: EdgePoints, arcs: readonly Arc[], options: EllipseExtractorOptions): Arc[] {
  const bends = arcs.flatMap((arc) => asBend(edges, arc) ?? []);
  const paths = bends.map(({ points }) => points);
  const ends = new PathEnds(edges, paths, CELL_SIZE);
  const isMerged = allocate(Uint8Array, bends.length);
  const merged: Arc[] = [];
  for (const [seed, start] of bends.entries()) {
    if (isMerged[seed]) continue;
    const partners = ends
      .near(start.circle[0], start.circle[1], REACH * start.points.length)
      .filter((end) => end % 2 === 0)
      .map((end) => end / 2)
      .filter((other) => other > seed && !isMerged[other] && faceEachOther(edges, start, bends[other]))
      .map((other) => ({ other, miss: Math.hypot(...bends[other].circle.map((value, i) => value - start.circle[i])) }))
      .sort((first, second) => first.miss - second.miss);
    let arc: Arc = start;
    for (const { other } of partners.slice(0, MAX_TRIALS)) {
      const joined = asArc(edges, [...arc.pieces, ...bends[other].pieces], options.maxArcTangentError, options);
      if (!joined || ![start, bends[other]].every((bend) => matches(edges, bend, joined.outline, options))) continue;
      arc = joined;
      isMerged[other] = 1;
    }
    if (arc !== start) merged.push(arc);
  }
  return merged;
}

function asBend(edges: EdgePoints, { pieces, points, outline }: Arc): Bend | undefined {
  checkInterrupt();
  if (points.length < FEWEST_POINTS || pieces.length < 2) return undefined;
  const turn = totalTurn(edges, pieces);
  if (Math.abs(turn) > Math.PI && points.length > COMPLETE_SHARE * outline.perimeter) return undefined;
  const circle = quickCircle(edges.packed(points));
  if (!(points.length >= LEAST_SWEEP * circle[2])) return undefined;
  return { pieces: turn > 0 ? pieces : reversed(pieces), points, outline, circle, middle: points[points.length >> 1] };
}

/** Whether each lies on the hollow side of the other. */
function faceEachOther({ x, y }: EdgePoints, first: Bend, second: Bend): boolean {
  const sees = ({ circle, middle }: Bend, point: number): boolean =>
    (circle[0] - x[middle]) * (x[point] - x[middle]) + (circle[1] - y[middle]) * (y[point] - y[middle]) > 0;
  return sees(first, second.middle) && sees(second, first.middle);
}

/** Compares an arc's circle of curvature with that of the same stretch of the outline. */
function matches(edges: EdgePoints, bend: Bend, outline: Outline, options: EllipseExtractorOptions): boolean {
  const stretch = edges.packed(bend.points);
  for (let i = 0; i < stretch.length; i += 2)
    stretch.set(outline.pointAt(outline.phase(stretch[i], stretch[i + 1])), i);
  const [x, y, radius] = quickCircle(stretch);
  const [ownX, ownY, ownRadius] = bend.circle;
  const ratio = Math.min(radius, ownRadius) / Math.max(radius, ownRadius);
  return ratio >= options.minRadiusMatch && Math.hypot(x - ownX, y - ownY) <= options.maxCenterMismatch;
}
