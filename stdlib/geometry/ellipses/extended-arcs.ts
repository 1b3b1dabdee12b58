// The fourth stage: arcs into extended arcs. The longest arc grows at both ends for as long as an ellipse fits.
import { allocate } from "../../core/host.ts";
import { type Arc, asArc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import { totalTurn } from "./lines.ts";
import { reversed } from "./linking.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { PathEnds } from "./path-ends.ts";

/** How many of the nearest arcs are fitted at an end before it is given up. */
const MAX_TRIALS = 4;
/** The sharpest turn into or out of a gap, which is reached where it hides the tip of a thin ellipse. */
const MAX_TURN = 0.6 * Math.PI;

export function extendArcs(edges: EdgePoints, found: readonly Arc[], options: EllipseExtractorOptions): Arc[] {
  const arcs = longestFirst(found);
  const ends = new PathEnds(
    edges,
    arcs.map(({ points }) => points),
    options.maxArcGap,
  );
  const turns = arcs.map(({ pieces }) => totalTurn(edges, pieces));
  // An arc that has joined one extended arc starts none of its own, but it may join others.
  const lastSeed = allocate(Int32Array, arcs.length).fill(-1);

  /** Going out through `end` and in through `other`, the way must bend to one side throughout. */
  const isConvex = (turn: number, end: number, other: number): boolean => {
    const bends = [turn, ...ends.turns(end, other), other % 2 === 0 ? turns[other >> 1] : -turns[other >> 1]];
    if (Math.max(Math.abs(bends[1]), Math.abs(bends[2])) > MAX_TURN) return false;
    return Math.min(Math.max(...bends), -Math.min(...bends)) <= options.maxArcTangentError;
  };

  const grow = (start: Arc, seed: number, startEnd: number): Arc => {
    let [arc, end] = [start, startEnd];
    for (let hasGrown = true; hasGrown; ) {
      const turn = totalTurn(edges, arc.pieces);
      const nearest = ends
        .across(end, options.maxArcGap)
        .filter((other) => lastSeed[other >> 1] !== seed && isConvex(turn, end, other))
        .sort((first, second) => ends.distance(end, first) - ends.distance(end, second));
      hasGrown = nearest.slice(0, MAX_TRIALS).some((other) => {
        const { pieces } = arcs[other >> 1];
        const joined = [...arc.pieces, ...(other % 2 === 0 ? pieces : reversed(pieces))];
        const longer = asArc(edges, joined, options.maxArcTangentError, options);
        if (!longer) return false;
        [arc, end] = [longer, other ^ 1];
        lastSeed[other >> 1] = seed;
        return true;
      });
    }
    return arc;
  };

  const extended: Arc[] = [];
  for (const [seed, arc] of arcs.entries()) {
    if (lastSeed[seed] >= 0) continue;
    lastSeed[seed] = seed;
    const forwards = grow(arc, seed, 2 * seed + 1);
    const turned = { ...forwards, pieces: reversed(forwards.pieces), points: forwards.points.toReversed() };
    const both = grow(turned, seed, 2 * seed);
    extended.push(both === turned ? forwards : both);
  }
  return longestFirst(extended);
}

function longestFirst(arcs: readonly Arc[]): Arc[] {
  return arcs.toSorted((first, second) => second.points.length - first.points.length);
}
