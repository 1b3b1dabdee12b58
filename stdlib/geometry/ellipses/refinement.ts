// Fits a candidate to all the edge points on it, and not only to those of its arcs.
import { allowedScatter } from "./curves.ts";
import type { EdgePoints, Path } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { Outline } from "./outline.ts";
import type { Support, SupportFinder } from "./support.ts";

const MAX_REFITS = 6;
/** A point supports an outline within this many times the allowed scatter. */
const WIDE_BAND = 2.2;
/** Above this coverage the direct fit is as good as the geometric one. */
const NEARLY_CLOSED = 0.9;
/** Real edges are never placed better than this, so a smaller scatter proves no more. */
const LEAST_SCATTER = 0.08;
const WINDOW_COUNT = 8;
const WINDOW_SHARE = 0.55;
const SMALLEST_WINDOW = 12;

export function refine(finder: SupportFinder, start: Outline, options: EllipseExtractorOptions): Support {
  const band = WIDE_BAND * allowedScatter(start, Infinity, options);
  const whole = settle(finder, start, band);
  const core = cleanestPart(finder.edges, whole);
  if (!core) return whole;
  const tight = settle(finder, core.outline, 3 * Math.max(LEAST_SCATTER, core.scatter));
  return evidenceOf(tight, band) > evidenceOf(whole, band) ? tight : whole;
}

/** The log-likelihood ratio of the points lying on the outline, against lying anywhere near it. */
function evidenceOf({ points, scatter }: Support, band: number): number {
  return points.length * Math.log(band / Math.max(LEAST_SCATTER, scatter));
}

function settle(finder: SupportFinder, start: Outline, band: number): Support {
  const { edges } = finder;
  let support = finder.supportOf(start, band);
  for (let step = 0; step < MAX_REFITS; step++) {
    const packed = edges.packed(support.points);
    const outline = support.coverage > NEARLY_CLOSED ? Outline.fit(packed) : Outline.fitClosely(packed);
    if (!outline || outline.a > 2 * (edges.width + edges.height)) break;
    const count = support.points.length;
    support = finder.supportOf(outline, band);
    if (support.points.length === count) break;
  }
  return support;
}

/**
 * The edge of whatever hides an ellipse can pass for part of a slightly different one. Then some stretch of the
 * points fits far better than all of them do.
 */
function cleanestPart(
  edges: EdgePoints,
  { points, scatter }: Support,
): { outline: Outline; scatter: number } | undefined {
  const length = Math.round(WINDOW_SHARE * points.length);
  if (length < SMALLEST_WINDOW || scatter < 1.5 * LEAST_SCATTER) return undefined;
  const twice = [...points, ...points];
  let best: { outline: Outline; scatter: number } | undefined;
  for (let i = 0; i < WINDOW_COUNT; i++) {
    const first = Math.floor((i * points.length) / WINDOW_COUNT);
    const window: Path = twice.slice(first, first + length);
    const outline = Outline.fit(edges.packed(window));
    const found = outline?.scatter(edges, window) ?? Infinity;
    if (outline && found < (best?.scatter ?? scatter / 2)) best = { outline, scatter: found };
  }
  return best;
}
