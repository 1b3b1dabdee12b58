// The second stage: segments into lines, by the polygon of Ramer, Douglas and Peucker.
import { checkInterrupt } from "../../core/host.ts";
import { type EdgePoints, lastOf, type Path, turnBetween } from "./edge-points.ts";
import { linkAcrossGaps, pointsOf } from "./linking.ts";
import type { EllipseExtractorOptions } from "./options.ts";

/** Straight pieces, each of which starts where the one before it ends, or a small gap further on. */
export type Polyline = Path[];

export function findPolylines(edges: EdgePoints, segments: Path[][], options: EllipseExtractorOptions): Polyline[] {
  return linkAcrossGaps(edges, segments, options.maxSegmentGap)
    .map(pointsOf)
    .filter((path) => path.length > 1)
    .map((path) => straightPieces(edges, path, options.maxQuantizationError));
}

/** Whether a piece is long enough to be a line. Both of its end pixels count. */
export function isLine(edges: EdgePoints, piece: Path, { minLineLength }: EllipseExtractorOptions): boolean {
  return edges.distance(piece[0], lastOf(piece)) + 1 >= minLineLength;
}

/** The signed turn from each piece to the next. */
export function turnsOf(edges: EdgePoints, pieces: Polyline): number[] {
  const headings = pieces.map((piece) => edges.heading(piece[0], lastOf(piece)));
  return headings.slice(1).map((heading, i) => turnBetween(headings[i], heading));
}

/** The signed turn from the first piece to the last. */
export function totalTurn(edges: EdgePoints, pieces: Polyline): number {
  return turnsOf(edges, pieces).reduce((sum, turn) => sum + turn, 0);
}

function straightPieces(edges: EdgePoints, path: Path, tolerance: number): Polyline {
  const pieces: Polyline = [];
  const pending = [path.length - 1];
  for (let start = 0; pending.length > 0; ) {
    checkInterrupt();
    const end = lastOf(pending);
    const corner = farthestBeyond(edges, path, start, end, tolerance);
    if (corner >= 0) {
      pending.push(corner);
    } else {
      pieces.push(path.slice(start, end + 1));
      start = end;
      pending.pop();
    }
  }
  return pieces;
}

/** The position of the point that is farthest from the chord, or -1 if all are within the tolerance. */
function farthestBeyond({ x, y }: EdgePoints, path: Path, start: number, end: number, tolerance: number): number {
  const chordX = x[path[end]] - x[path[start]];
  const chordY = y[path[end]] - y[path[start]];
  const squaredLength = chordX * chordX + chordY * chordY || 1;
  let farthest = -1;
  let largest = tolerance * tolerance;
  for (let i = start + 1; i < end; i++) {
    const dx = x[path[i]] - x[path[start]];
    const dy = y[path[i]] - y[path[start]];
    const along = Math.max(0, Math.min(1, (dx * chordX + dy * chordY) / squaredLength));
    const squared = (dx - along * chordX) ** 2 + (dy - along * chordY) ** 2;
    if (squared <= largest) continue;
    largest = squared;
    farthest = i;
  }
  return farthest;
}
