// The third stage: lines into arcs. A polyline is cut at its sharpest corner until each part lies on an ellipse.
import { type Arc, asArc } from "./curves.ts";
import type { EdgePoints } from "./edge-points.ts";
import { isLine, type Polyline, totalTurn, turnsOf } from "./lines.ts";
import { linkAcrossGaps } from "./linking.ts";
import type { EllipseExtractorOptions } from "./options.ts";

/** A bend too tight to hold a line is an arc if it turns this far from its first piece to its last. */
const TIGHT_TURN = Math.PI / 3;
/** Polylines that turn further, left and right together, are not worth a fit. */
const MAX_WINDING = 5 * Math.PI;

export function findArcs(edges: EdgePoints, polylines: Polyline[], options: EllipseExtractorOptions): Arc[] {
  const arcs: Arc[] = [];
  const pending = linkAcrossGaps(edges, polylines, options.maxLineGap);
  for (let pieces = pending.pop(); pieces; pieces = pending.pop()) {
    const hasLine = pieces.some((piece) => isLine(edges, piece, options));
    const turns = turnsOf(edges, pieces);
    const winding = turns.reduce((sum, turn) => sum + Math.abs(turn), 0);
    if (!hasLine && winding < TIGHT_TURN) continue;
    const arc = winding <= MAX_WINDING && asArc(edges, pieces, options.maxLineTangentError, options);
    if (!arc) {
      const cut = sharpestCorner(turns) + 1;
      pending.push(pieces.slice(0, cut), pieces.slice(cut));
    } else if (hasLine || Math.abs(totalTurn(edges, pieces)) >= TIGHT_TURN) {
      arcs.push(arc);
    }
  }
  return arcs;
}

/** A turn counts for more where its neighbours go the other way, as at the notch between two overlapping shapes. */
function sharpestCorner(turns: number[]): number {
  let [sharpest, largest] = [0, -1];
  for (const [i, turn] of turns.entries()) {
    const opposed = Number(turn * (turns[i - 1] ?? 0) < 0) + Number(turn * (turns[i + 1] ?? 0) < 0);
    // Among equals the middle one wins, or a long zigzag would be peeled one piece at a time.
    const sharpness = Math.abs(turn) * (1 + opposed / 2) * (1 - 0.1 * Math.abs(i / turns.length - 0.5));
    if (sharpness > largest) [sharpest, largest] = [i, sharpness];
  }
  return sharpest;
}
