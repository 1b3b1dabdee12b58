// Fits a candidate to all the edge points on it, and not only to those of its arcs.
import { allowedScatter } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { Outline } from "./outline.ts";
import { isPlausible } from "./plausibility.ts";
import type { Support, SupportFinder } from "./support.ts";

const MAX_REFITS = 6;
/** A point supports an outline within this many times the allowed scatter. */
const WIDE_BAND = 2.2;
/** Above this coverage the direct fit is as good as the geometric one. */
const NEARLY_CLOSED = 0.9;
const WINDOW_COUNT = 10;
const WINDOW_SHARE = 0.55;
/** How much smaller the scatter of a part must be. */
const CLEANER = 0.6;
const SMALLEST_WINDOW = 12;

/** The better of a fit to all the points nearby and a fit to their cleanest part, if either is plausible. */
export function refine(finder: SupportFinder, start: Outline, options: EllipseExtractorOptions): Support | undefined {
  const { edges } = finder;
  if (isVast(edges, start)) return undefined;
  const band = WIDE_BAND * allowedScatter(start, Infinity, options);
  const whole = settle(finder, start, band);
  const clean = cleanerFit(finder, whole);
  const fits = clean ? [whole, clean] : [whole];
  return fits
    .sort((first, second) => evidenceOf(edges, second, band) - evidenceOf(edges, first, band))
    .find((support) => isPlausible(edges, support, options));
}

/** The log-likelihood ratio of the points lying on the outline, against anywhere near it, weighted by the coverage. */
function evidenceOf(edges: EdgePoints, { points, scatter, coverage }: Support, band: number): number {
  return coverage * points.length * Math.log(band / Math.max(edges.precision, scatter));
}

/** The picture could show so little of such an ellipse that walking round it would be wasted. */
function isVast({ width, height }: EdgePoints, { a }: Outline): boolean {
  return a > 2 * (width + height);
}

function settle(finder: SupportFinder, start: Outline, band: number): Support {
  const { edges } = finder;
  let support = finder.supportOf(start, band);
  for (let step = 0; step < MAX_REFITS; step++) {
    const packed = edges.packed(support.points);
    const outline = support.coverage > NEARLY_CLOSED ? Outline.fit(packed) : Outline.fitClosely(packed);
    if (!outline || isVast(edges, outline)) break;
    const count = support.points.length;
    support = finder.supportOf(outline, band);
    if (support.points.length <= count) break;
  }
  return support;
}

/**
 * The edge of whatever hides an ellipse can pass for part of a slightly different one. Then some stretch of the
 * points fits far better than all of them do.
 */
function cleanerFit(finder: SupportFinder, whole: Support): Support | undefined {
  const { edges } = finder;
  const { points, scatter } = whole;
  if (!(scatter >= 1.5 * edges.precision)) return undefined;
  const length = Math.round(WINDOW_SHARE * points.length);
  if (length < SMALLEST_WINDOW) return withoutStrays(finder, whole);
  const twice = [...points, ...points];
  let best: Outline | undefined;
  let least = CLEANER * scatter;
  for (let i = 0; i < WINDOW_COUNT; i++) {
    const first = Math.floor((i * points.length) / WINDOW_COUNT);
    const window = twice.slice(first, first + length);
    const fit = Outline.fit(edges.packed(window));
    const found = fit?.scatter(edges, window) ?? Infinity;
    if (found < least) [best, least] = [fit, found];
  }
  return best && settle(finder, best, 3 * Math.max(edges.precision, least));
}

/** Any stretch of a tiny ellipse fits well. There, a point or two from a close neighbour may make all the scatter. */
function withoutStrays(finder: SupportFinder, { outline, scatter }: Support): Support | undefined {
  const trimmed = settle(finder, outline, 1.5 * scatter);
  return trimmed.scatter < CLEANER ** 2 * scatter ? trimmed : undefined;
}
