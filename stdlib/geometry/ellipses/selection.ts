// The last stage: the best candidates take their edge points first, and the others must convince without them.
import { allocate } from "../../core/host.ts";
import { withoutCluttered } from "./clutter.ts";
import type { Arc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import type { Polyline } from "./lines.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { isPlausible, leastCoverage, NEARLY_WHOLE } from "./plausibility.ts";
import { refine } from "./refinement.ts";
import { type Support, SupportFinder } from "./support.ts";

/** The share of the least coverage that a candidate's own arcs must bring. They lose their ends to corners. */
const OWN_SHARE = 0.7;
/** An ellipse with this many edge points may be as faint as any edge. Specks must be stronger. */
const AMPLE_POINTS = 200;

export function selectEllipses(
  edges: EdgePoints,
  polylines: readonly Polyline[],
  candidates: readonly Arc[],
  options: EllipseExtractorOptions,
): Support[] {
  const finder = new SupportFinder(edges, options.maxArcTangentError);
  const refined = refineAll(finder, candidates, options).sort((first, second) => meritOf(second) - meritOf(first));
  const chosen: Support[] = [];
  for (const support of refined) {
    const claimed = support.points.filter((point) => finder.isClaimed(point)).length;
    if (claimed > support.points.length / 2) continue;
    if (claimed > 0 && !isPlausible(edges, finder.supportOf(support.outline, support.band), options)) continue;
    finder.claim(support.points);
    chosen.push(support);
  }
  return withoutCluttered(finder, withoutSpecks(edges, chosen, options.minContrast), polylines);
}

function refineAll(finder: SupportFinder, candidates: readonly Arc[], options: EllipseExtractorOptions): Support[] {
  const settled = allocate(Uint8Array, finder.edges.count);
  const refined: Support[] = [];
  for (const { outline, points } of candidates) {
    if (points.length < OWN_SHARE * leastCoverage(outline, options) * outline.perimeter) continue;
    if (points.filter((point) => settled[point]).length > points.length / 2) continue;
    const support = refine(finder, outline, options);
    if (!support) continue;
    refined.push(support);
    if (support.coverage >= NEARLY_WHOLE) for (const point of support.points) settled[point] = 1;
  }
  return refined;
}

function meritOf({ coverage, points }: Support): number {
  return coverage * points.length;
}

/** Dust and compression leave small faint rings. They are measured against the typical edge of all the ellipses. */
function withoutSpecks(edges: EdgePoints, chosen: Support[], minContrast: number): Support[] {
  const all = chosen.flatMap(({ points }) => points);
  const least = minContrast * edges.strengthAtRank(all, 0.75) * Math.sqrt(AMPLE_POINTS);
  return chosen.filter(({ points }) => edges.strengthAtRank(points, 0.5) * Math.sqrt(points.length) >= least);
}
