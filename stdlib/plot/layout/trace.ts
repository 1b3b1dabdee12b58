// Lines on their way from data to a drawing: thinned, clipped and dashed.

import { checkInterrupt } from "../../core/host.ts";
import type { Rect } from "../../core/rectangle.ts";
import { ClippedPath } from "../drawing/clipped-path.ts";
import type { Pairs } from "../drawing/drawing.ts";
import type { Coordinates } from "../scene/description.ts";
import type { Scale } from "./scale.ts";

/** Half a unit, since screens and saved files have two pixels to a unit. */
export const COLUMNS_PER_UNIT = 2;
/** A line longer than this many dashes covers its own gaps. */
const MAX_DASHES = 50_000;

/** Of neighbours in one pixel column only the first, the extremes and the last are kept: they cover the same pixels. */
export function traceLine({ xs, ys }: Coordinates, toX: Scale, toY: Scale, box: Rect): Pairs {
  const path = new ClippedPath(box);
  const visit = (index: number): void => path.lineTo(toX(xs[index]), toY(ys[index]));
  let column = Number.NaN;
  let [first, lowest, highest] = [0, 0, 0];
  for (let i = 0; i <= xs.length; i++) {
    if ((i & 0x3fff) === 0) checkInterrupt();
    const next = i < xs.length && !Number.isNaN(toY(ys[i])) ? Math.floor(toX(xs[i]) * COLUMNS_PER_UNIT) : Number.NaN;
    if (next === column) {
      if (ys[i] < ys[lowest]) lowest = i;
      else if (ys[i] > ys[highest]) highest = i;
      continue;
    }
    if (!Number.isNaN(column)) {
      const [earlier, later] = [Math.min(lowest, highest), Math.max(lowest, highest)];
      visit(first);
      if (earlier > first) visit(earlier);
      if (later > earlier) visit(later);
      if (i - 1 > later) visit(i - 1);
    }
    if (Number.isNaN(next)) path.lift();
    column = next;
    first = lowest = highest = i;
  }
  return path.points;
}

/** The places of the parts of a line that have no length, such as a value between two gaps. */
export function lonePoints(points: Pairs): number[] {
  const lone: number[] = [];
  for (let start = 0, end = 0; start < points.length; start = end + 2) {
    let moves = false;
    for (end = start; end < points.length && !Number.isNaN(points[end]); end += 2) {
      moves ||= points[end] !== points[start] || points[end + 1] !== points[start + 1];
    }
    if (!moves) lone.push(points[start], points[start + 1]);
  }
  return lone;
}

/** The line with gaps as long as its dashes. */
export function dashed(points: Pairs, dash: number): Pairs {
  const dashes = [...points.slice(0, 2)];
  let travelled = 0;
  for (let i = 2; i < points.length; i += 2) {
    const [x, y, endX, endY] = [points[i - 2], points[i - 1], points[i], points[i + 1]];
    const length = Math.hypot(endX - x, endY - y) / dash;
    if (Number.isNaN(length)) travelled = 0;
    for (let turn = Math.floor(travelled) + 1; turn <= travelled + length; turn++) {
      const along = (turn - travelled) / length;
      dashes.push(x + along * (endX - x), y + along * (endY - y));
      if (turn % 2 === 1) dashes.push(Number.NaN, Number.NaN);
    }
    travelled += length || 0;
    if (Math.floor(travelled) % 2 === 0) dashes.push(endX, endY);
    if (dashes.length > 6 * MAX_DASHES) return points;
  }
  return dashes;
}
