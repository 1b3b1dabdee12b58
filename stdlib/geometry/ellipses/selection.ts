// The last stage: each candidate is fitted to all the edge points on it, and the best take their points first.
import type { Arc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { Outline } from "./outline.ts";
import { type Support, SupportFinder } from "./support.ts";

const MAX_REFITS = 6;

export function selectEllipses(
  edges: EdgePoints,
  candidates: readonly Arc[],
  options: EllipseExtractorOptions,
): Support[] {
  const finder = new SupportFinder(edges, options);
  const refined = candidates
    .filter(({ outline, points }) => points.length >= 0.6 * options.minCoverage * outline.perimeter)
    .map(({ outline }) => refine(edges, finder, outline))
    .filter((support) => isConvincing(edges, support, options))
    .sort((first, second) => merit(second) - merit(first));
  const chosen: Support[] = [];
  for (const support of refined) {
    const claimed = support.points.filter((point) => finder.isClaimed(point)).length;
    if (claimed > support.points.length / 2) continue;
    if (claimed > 0 && !isConvincing(edges, finder.supportOf(support.outline), options)) continue;
    finder.claim(support.points);
    chosen.push(support);
  }
  return chosen;
}

function merit({ coverage, points }: Support): number {
  return coverage * points.length;
}

function refine(edges: EdgePoints, finder: SupportFinder, start: Outline): Support {
  let support = finder.supportOf(start);
  for (let step = 0; step < MAX_REFITS; step++) {
    const outline = Outline.fit(edges.packed(support.points));
    if (!outline || outline.a > edges.width + edges.height) break;
    const before = support;
    support = finder.supportOf(outline);
    if (support.points.length === before.points.length) break;
  }
  return support;
}

function isConvincing(edges: EdgePoints, support: Support, options: EllipseExtractorOptions): boolean {
  const { outline, coverage, turning, points } = support;
  if (points.length < 6 || outline.b < 1.3) return false;
  if (Math.min(coverage, turning) < options.minCoverage) return false;
  if (coverage < Math.min(0.6, 25 / outline.perimeter)) return false;
  return true;
}
