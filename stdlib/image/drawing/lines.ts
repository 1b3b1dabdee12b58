import { checkNumber } from "../../core/checks.ts";
import { checkInterrupt, reserve } from "../../core/host.ts";
import type { Rect } from "../../core/rectangle.ts";
import type { PointLike } from "../../linalg/point.ts";
import { countOf, type PointList } from "../../linalg/point-list.ts";
import { finitePoint } from "../pixels/checks.ts";
import { fillDisc } from "./ellipses.ts";
import { FARTHEST, type Pen } from "./pen.ts";

type Point = readonly [x: number, y: number];

/** An array of two numbers, as V8 lays it out. */
const BYTES_PER_POINT = 72;
/** Moves thick lines off the pixel centres, so that an even width covers that many pixels and not one more. */
const NUDGE = 1e-3;

/** Joins the points in order, and the last to the first if `isClosed`. A single point is a dot. */
export function drawPath(pen: Pen, path: PointList, isClosed: boolean): void {
  reserve(countOf(path) * BYTES_PER_POINT);
  const points = Array.from<PointLike, Point>(path, (point) => finitePoint(point, FARTHEST));
  if (pen.fills) fillPolygon(pen, points);
  const drawSegment = pen.lineWidth === 1 ? drawThinLine : drawThickLine;
  for (const [index, point] of points.entries()) {
    checkInterrupt();
    drawSegment(pen, point, points[index + 1] ?? (isClosed ? points[0] : point));
  }
}

/** The outline runs through the rectangle's outermost pixels. */
export function drawRect(pen: Pen, { x, y, width, height }: Rect): void {
  finitePoint([x, y], FARTHEST);
  checkNumber("The width", width, 0, FARTHEST);
  checkNumber("The height", height, 0, FARTHEST);
  if (width === 0 || height === 0) return;
  const lineWidth = Math.round(pen.lineWidth);
  const outward = lineWidth >> 1;
  const [left, top] = [Math.round(x) - outward, Math.round(y) - outward];
  const [right, bottom] = [Math.round(x + width) - 1 + outward, Math.round(y + height) - 1 + outward];
  pen.forEachRow(top, bottom, (row) => {
    const isSolid = pen.fills || row < top + lineWidth || row > bottom - lineWidth;
    pen.span(row, left, isSolid ? right : Math.min(right, left + lineWidth - 1));
    if (!isSolid) pen.span(row, Math.max(left, right - lineWidth + 1), right);
  });
}

/** One pixel for each step along the longer axis, as Bresenham's algorithm gives, but only within the picture. */
function drawThinLine(pen: Pen, from: Point, to: Point): void {
  const [start, end] = [from.map(Math.round), to.map(Math.round)];
  const isSteep = Math.abs(end[1] - start[1]) > Math.abs(end[0] - start[0]);
  const [major, minor] = isSteep ? [1, 0] : [0, 1];
  const length = end[major] - start[major] || 1;
  const first = Math.max(0, Math.min(start[major], end[major]));
  const last = Math.min((isSteep ? pen.height : pen.width) - 1, Math.max(start[major], end[major]));
  for (let along = first; along <= last; along++) {
    const across = Math.round(start[minor] + ((along - start[major]) * (end[minor] - start[minor])) / length);
    if (isSteep) pen.span(along, across, across);
    else pen.span(across, along, along);
  }
}

/** A band with round ends. */
function drawThickLine(pen: Pen, from: Point, to: Point): void {
  const [x0, y0, x1, y1] = [...from, ...to].map((coordinate) => coordinate - NUDGE);
  const radius = pen.lineWidth / 2;
  // A narrow disc may hold no pixel's centre.
  drawThinLine(pen, from, from);
  fillDisc(pen, x0, y0, radius + NUDGE / 2);
  fillDisc(pen, x1, y1, radius + NUDGE / 2);
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (length === 0) return;
  const [sideX, sideY] = [(radius * (y0 - y1)) / length, (radius * (x1 - x0)) / length];
  fillPolygon(pen, [
    [x0 + sideX, y0 + sideY],
    [x1 + sideX, y1 + sideY],
    [x1 - sideX, y1 - sideY],
    [x0 - sideX, y0 - sideY],
  ]);
}

/** Scan conversion by the even-odd rule. */
function fillPolygon(pen: Pen, corners: readonly Point[]): void {
  const top = corners.reduce((least, [, y]) => Math.min(least, y), Infinity);
  const bottom = corners.reduce((greatest, [, y]) => Math.max(greatest, y), -Infinity);
  pen.forEachRow(top, bottom, (row) => {
    const crossings: number[] = [];
    for (const [index, [x0, y0]] of corners.entries()) {
      const [x1, y1] = corners[(index + 1) % corners.length];
      if (y0 <= row !== y1 <= row) crossings.push(x0 + ((row - y0) * (x1 - x0)) / (y1 - y0));
    }
    crossings.sort((a, b) => a - b);
    for (let k = 0; k < crossings.length; k += 2)
      pen.span(row, Math.ceil(crossings[k]), Math.ceil(crossings[k + 1]) - 1);
  });
}
