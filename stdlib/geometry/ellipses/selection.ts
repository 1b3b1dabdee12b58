// The last stage: the best candidates take their edge points first, and the others must convince without them.
import { allocate } from "../../runtime/host.ts";
import type { Arc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { isPlausible, leastCoverage, NEARLY_WHOLE } from "./plausibility.ts";
import { refine } from "./refinement.ts";
import { type Support, SupportFinder } from "./support.ts";

/** The share of the least coverage that a candidate's own arcs must bring. They lose their ends to corners. */
const OWN_SHARE = 0.7;
/** An ellipse with this many edge points may be as faint as any edge. Specks must be stronger. */
const AMPLE_POINTS = 200;
/** Ellipses with fewer edge points than this arise by chance in any texture. */
const FEW_POINTS = 50;
const CLUTTER_REACH = 6;

export function selectEllipses(
  edges: EdgePoints,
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
  return withoutSpecks(edges, chosen, options.minContrast).filter((support) => !isInClutter(finder, support));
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

/** Whether a small ellipse has more edges of some strength around it, and on no ellipse, than it has of its own. */
function isInClutter(finder: SupportFinder, { outline, points }: Support): boolean {
  if (points.length >= FEW_POINTS || outline.b > CLUTTER_REACH) return false;
  const { edges } = finder;
  const least = edges.strengthAtRank(points, 0.5) / 4;
  const [col, row, reach] = [outline.x, outline.y, outline.b + CLUTTER_REACH].map(Math.round);
  let strays = 0;
  for (let y = row - reach; y <= row + reach; y++) {
    for (let x = col - reach; x <= col + reach; x++) {
      const point = edges.at(x, y);
      if (point >= 0 && !finder.isClaimed(point) && edges.strength[point] >= least) strays++;
    }
  }
  return strays > points.length + 2 * reach;
}
