// Undoes what the blur before edge detection does to ellipses.
import type { EdgePoints } from "./edge-points.ts";
import { Outline } from "./outline.ts";
import type { Support } from "./support.ts";

export type Found = Pick<Support, "outline" | "coverage">;

/** Blur pushes the two sides of a thin line this far apart, however thin it is. */
const WIDEST_STROKE = 2.7;
/** Below this semi-axis, two such sides are those of a ring. */
const SMALLEST_STROKE = 6;

export function undoBlur(edges: EdgePoints, supports: readonly Support[]): Found[] {
  if (edges.isEdgeMap) return [...supports];
  return joinStrokes(
    supports.map(({ outline, coverage }) => ({ outline: widened(outline, edges.blurVariance), coverage })),
  );
}

/** Blur moves an edge inwards by half its variance times the curvature. */
function widened({ x, y, a, b, angle }: Outline, variance: number): Outline {
  const shift = (curvature: number): number => Math.min(variance * curvature, Math.sqrt(variance) / 2) / 2;
  return new Outline(x, y, a + shift(1 / b), b + shift(b / a ** 2), angle);
}

/** A drawn line has an edge on either side, but is one ellipse. */
function joinStrokes(found: Found[]): Found[] {
  const large = found
    .filter(({ outline }) => outline.b >= SMALLEST_STROKE)
    .sort((first, second) => first.outline.x - second.outline.x);
  const replaced = new Map<Found, Found[]>();
  for (const [i, one] of large.entries()) {
    for (let j = i + 1; !replaced.has(one) && large[j]?.outline.x - one.outline.x <= 1; j++) {
      const other = large[j];
      const outline = !replaced.has(other) && middleOf(one.outline, other.outline);
      if (outline) replaced.set(one, [{ outline, coverage: Math.max(one.coverage, other.coverage) }]).set(other, []);
    }
  }
  return found.flatMap((one) => replaced.get(one) ?? one);
}

/** The ellipse halfway between two that are close together all the way round. */
function middleOf(one: Outline, other: Outline): Outline | undefined {
  if (Math.abs(one.y - other.y) > 1) return undefined;
  const phases = Array.from({ length: 16 }, (_, i) => (i * Math.PI) / 8);
  const gaps = phases.map((phase) => Math.abs(other.offset(...one.pointAt(phase))));
  if (gaps.reduce((sum, gap) => sum + gap) > WIDEST_STROKE * gaps.length) return undefined;
  return Outline.fit(Float64Array.from(phases.flatMap((phase) => [...one.pointAt(phase), ...other.pointAt(phase)])));
}
