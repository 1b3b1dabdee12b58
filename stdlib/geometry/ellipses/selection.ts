// The last stage: the best candidates take their edge points first, and the others must convince without them.
import type { Arc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { isPlausible } from "./plausibility.ts";
import { refine } from "./refinement.ts";
import { type Support, SupportFinder } from "./support.ts";

/** The share of the least coverage that a candidate's own arcs must bring. They lose their ends to corners. */
const OWN_SHARE = 0.7;
/** An ellipse with this many edge points may be as faint as any edge. Specks must be stronger. */
const AMPLE_POINTS = 200;

export function selectEllipses(
  edges: EdgePoints,
  candidates: readonly Arc[],
  options: EllipseExtractorOptions,
): Support[] {
  const finder = new SupportFinder(edges, options.maxArcTangentError);
  const refined = candidates
    .filter(({ outline, points }) => points.length >= OWN_SHARE * options.minCoverage * outline.perimeter)
    .map(({ outline }) => refine(finder, outline, options))
    .filter((support) => isPlausible(edges, support, options))
    .sort((first, second) => meritOf(second) - meritOf(first));
  const chosen: Support[] = [];
  for (const support of refined) {
    const claimed = support.points.filter((point) => finder.isClaimed(point)).length;
    if (claimed > support.points.length / 2) continue;
    if (claimed > 0 && !isPlausible(edges, finder.supportOf(support.outline, support.band), options)) continue;
    finder.claim(support.points);
    chosen.push(support);
  }
  return withoutSpecks(edges, chosen, options.minContrast);
}

function meritOf({ coverage, points }: Support): number {
  return coverage * points.length;
}

/** Dust and compression leave small faint rings. They are measured against the typical edge of all the ellipses. */
function withoutSpecks(edges: EdgePoints, chosen: Support[], minContrast: number): Support[] {
  const strengths = Float64Array.from(
    chosen.flatMap(({ points }) => points),
    (point) => edges.strength[point],
  ).sort();
  const least = minContrast * strengths[Math.floor(0.75 * strengths.length)];
  return chosen.filter(({ points }) => {
    const mean = points.reduce((sum, point) => sum + edges.strength[point], 0) / points.length;
    return mean >= least * Math.sqrt(AMPLE_POINTS / points.length);
  });
}
