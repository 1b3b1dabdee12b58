// The fifth stage: extended arcs, however far apart, into candidates for ellipses.
import { allocate } from "../../runtime/host.ts";
import { type Arc, asArc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import { reversed } from "./linking.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import type { Outline } from "./outline.ts";
import { PathEnds } from "./path-ends.ts";

/** An arc with less of its ellipse than this says too little about where the rest is. */
const LEAST_SHARE = 0.1;
const COMPLETE_SHARE = 0.85;
const MAX_TRIALS = 12;
const CELL_SIZE = 32;

/** `arcs` come longest first. Those too flat to stand for an ellipse only ever join others. */
export function mergeArcs(edges: EdgePoints, arcs: readonly Arc[], options: EllipseExtractorOptions): Arc[] {
  const ends = new PathEnds(
    edges,
    arcs.map(({ points }) => points),
    CELL_SIZE,
  );
  const merged = allocate(Uint8Array, arcs.length);
  const candidates: Arc[] = [];
  for (const [seed, start] of arcs.entries()) {
    const { outline, points } = start;
    if (merged[seed] || points.length < LEAST_SHARE * outline.perimeter) continue;
    if (points.length > COMPLETE_SHARE * outline.perimeter) {
      candidates.push(start);
      continue;
    }
    const reach = Math.min(options.maxCenterMismatch, outline.b) + (1 - options.minRadiusMatch) * outline.b;
    const partners = ends
      .near(outline.x, outline.y, outline.a + reach)
      .filter((end) => end % 2 === 0 && end >> 1 > seed && !merged[end >> 1])
      .map((end) => ({ index: end >> 1, miss: outline.scatter(edges, arcs[end >> 1].points) }))
      .filter(({ miss }) => miss <= reach)
      .sort((first, second) => first.index - second.index);
    let arc = start;
    for (const { index } of partners.slice(0, MAX_TRIALS)) {
      const other = arcs[index];
      const pieces =
        senseOf(edges, outline, other) === senseOf(edges, outline, start) ? other.pieces : reversed(other.pieces);
      const joined = asArc(edges, [...arc.pieces, ...pieces], options.maxArcTangentError, options);
      if (!joined || !matches(arc.outline, joined.outline, options)) continue;
      arc = joined;
      merged[index] = 1;
    }
    candidates.push(...new Set([arc, start]));
  }
  return candidates;
}

/** Whether an arc goes round the centre of the outline clockwise. */
function senseOf({ x, y }: EdgePoints, outline: Outline, { points }: Arc): boolean {
  let area = 0;
  for (let i = 1; i < points.length; i++) {
    const [from, to] = [points[i - 1], points[i]];
    area += (x[from] - outline.x) * (y[to] - outline.y) - (y[from] - outline.y) * (x[to] - outline.x);
  }
  return area > 0;
}

function matches(before: Outline, after: Outline, options: EllipseExtractorOptions): boolean {
  const ratio = Math.min(before.a / after.a, after.a / before.a, before.b / after.b, after.b / before.b);
  return (
    ratio >= options.minRadiusMatch && Math.hypot(after.x - before.x, after.y - before.y) <= options.maxCenterMismatch
  );
}
