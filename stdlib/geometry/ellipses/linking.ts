import { allocate, checkInterrupt, reserve } from "../../core/host.ts";
import type { EdgePoints, Path } from "./edge-points.ts";
import { PathEnds } from "./path-ends.ts";

/** The sharpest turn into or out of a gap. */
const MAX_TURN = Math.PI / 3;
const BYTES_PER_LINK = 64;

/** Joins lists of pieces end to end across small gaps, the nearest and straightest pairs first. */
export function linkAcrossGaps(edges: EdgePoints, lists: readonly Path[][], maxGap: number): Path[][] {
  const partners = pairEnds(new PathEnds(edges, lists.map(pointsOf), maxGap), maxGap);
  const taken = allocate(Uint8Array, lists.length);
  const joined: Path[][] = [];
  const walkFrom = (start: number): void => {
    const pieces: Path[] = [];
    for (let end = start; end >= 0 && !taken[end >> 1]; end = partners[end ^ 1]) {
      checkInterrupt();
      taken[end >> 1] = 1;
      for (const piece of end % 2 === 0 ? lists[end >> 1] : reversed(lists[end >> 1])) pieces.push(piece);
    }
    if (pieces.length > 0) joined.push(pieces);
  };
  for (let end = 0; end < partners.length; end++) if (partners[end] < 0) walkFrom(end);
  // What is left are closed loops.
  for (let end = 0; end < partners.length; end += 2) walkFrom(end);
  return joined;
}

/** The points of pieces in order. One that two pieces share comes once. */
export function pointsOf(pieces: readonly Path[]): Path {
  const points: Path = [];
  for (const piece of pieces) {
    for (let i = piece[0] === points[points.length - 1] ? 1 : 0; i < piece.length; i++) points.push(piece[i]);
  }
  return points;
}

export function reversed(pieces: readonly Path[]): Path[] {
  return pieces.map((piece) => piece.toReversed()).reverse();
}

/** For each end, the one that it is joined to, or -1. */
function pairEnds(ends: PathEnds, maxGap: number): Int32Array {
  const links: { end: number; other: number; cost: number }[] = [];
  for (let end = 0; end < ends.points.length; end++) {
    for (const other of ends.across(end, maxGap)) {
      if (other < end) continue;
      const [out, into] = ends.turns(end, other).map(Math.abs);
      if (Math.max(out, into) > MAX_TURN) continue;
      reserve(BYTES_PER_LINK);
      links.push({ end, other, cost: ends.distance(end, other) * (1 + out + into) });
    }
  }
  const partners = allocate(Int32Array, ends.points.length).fill(-1);
  for (const { end, other } of links.sort((first, second) => first.cost - second.cost)) {
    if (partners[end] >= 0 || partners[other] >= 0) continue;
    partners[end] = other;
    partners[other] = end;
  }
  return partners;
}
