// Small ellipses arise by chance in any texture, so they are judged by the edges around them too.
import { allocate, checkInterrupt } from "../../core/host.ts";
import { type EdgePoints, lastOf } from "./edge-points.ts";
import type { Polyline } from "./lines.ts";
import type { Support, SupportFinder } from "./support.ts";

/** An ellipse with this many edge points is no accident. */
const FEW_POINTS = 50;
const REACH = 6;
/** A straight edge this long belongs to an object, such as one that hides part of the ellipse, and to no texture. */
const LONG_LINE = 10;
/** The least semi-axis and the most scatter, in units of the edges' precision, of an ellipse that may lie beside one. */
const CLEAN = { semiAxis: 3, scatter: 1.4 };

/** Drops the small ellipses that have more edges of some strength around them, and on no ellipse, than of their own. */
export function withoutCluttered(finder: SupportFinder, chosen: Support[], polylines: readonly Polyline[]): Support[] {
  const isOnLongLine = markLongLines(finder.edges, polylines);
  return chosen.filter((support) => !isInClutter(finder, support, isOnLongLine));
}

function markLongLines(edges: EdgePoints, polylines: readonly Polyline[]): Uint8Array {
  const marks = allocate(Uint8Array, edges.count);
  for (const pieces of polylines) {
    checkInterrupt();
    for (const piece of pieces) {
      if (edges.distance(piece[0], lastOf(piece)) >= LONG_LINE) for (const point of piece) marks[point] = 1;
    }
  }
  return marks;
}

function isInClutter(finder: SupportFinder, { outline, points, scatter }: Support, isOnLongLine: Uint8Array): boolean {
  if (points.length >= FEW_POINTS || outline.b > REACH) return false;
  const { edges } = finder;
  // On the pixel grid of an edge map, a close fit proves too little.
  const isClean = !edges.isEdgeMap && outline.b >= CLEAN.semiAxis && scatter <= CLEAN.scatter * edges.precision;
  const least = edges.strengthAtRank(points, 0.5) / 4;
  const [col, row, reach] = [outline.x, outline.y, outline.b + REACH].map(Math.round);
  let strays = 0;
  for (let y = row - reach; y <= row + reach; y++) {
    for (let x = col - reach; x <= col + reach; x++) {
      const point = edges.at(x, y);
      if (point < 0 || finder.isClaimed(point) || edges.strength[point] < least) continue;
      if (!(isClean && isOnLongLine[point])) strays++;
    }
  }
  return strays > points.length + 2 * reach;
}
