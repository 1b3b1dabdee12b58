// The first stage: edge pixels into chains, and chains into segments, which are runs in one of the eight directions.
import { allocate, checkInterrupt } from "../../core/host.ts";
import { type EdgePoints, lastOf, type Path } from "./edge-points.ts";
import { AROUND_X, AROUND_Y } from "./thinning.ts";

/** How many points back a chain's direction is measured from. */
const MEMORY = 4;

/** Puts every point into one chain of neighbours. At a junction a chain goes on as straight as it can. */
export function traceChains(edges: EdgePoints): Path[] {
  const taken = allocate(Uint8Array, edges.count);
  const chains: Path[] = [];
  for (let start = 0; start < edges.count; start++) {
    if (taken[start]) continue;
    taken[start] = 1;
    const chain = follow(edges, follow(edges, [start], taken).reverse(), taken);
    for (let i = 1; i < chain.length; i++) {
      edges.neighbours[2 * chain[i]] = chain[i - 1];
      edges.neighbours[2 * chain[i - 1] + 1] = chain[i];
    }
    chains.push(chain);
  }
  return chains;
}

function follow(edges: EdgePoints, chain: Path, taken: Uint8Array): Path {
  for (let next = nextPoint(edges, chain, taken); next >= 0; next = nextPoint(edges, chain, taken)) {
    checkInterrupt();
    taken[next] = 1;
    chain.push(next);
  }
  return chain;
}

function nextPoint(edges: EdgePoints, chain: Path, taken: Uint8Array): number {
  const { cols, rows } = edges;
  const here = lastOf(chain);
  const behind = chain[Math.max(0, chain.length - 1 - MEMORY)];
  const dx = cols[here] - cols[behind];
  const dy = rows[here] - rows[behind];
  const length = Math.sqrt(dx * dx + dy * dy) || 1;
  let best = -1;
  let bestScore = -Infinity;
  for (let way = 0; way < 8; way++) {
    const point = edges.at(cols[here] + AROUND_X[way], rows[here] + AROUND_Y[way]);
    if (point < 0 || taken[point] || edges.agreement(here, point) < 0) continue;
    const cosine = (dx * AROUND_X[way] + dy * AROUND_Y[way]) / length;
    // A step to the side beats a diagonal one, which would leave the corner of a stair behind.
    const score = way % 2 === 0 ? cosine + 0.75 : cosine * Math.SQRT1_2;
    if (score <= bestScore) continue;
    best = point;
    bestScore = score;
  }
  return best;
}

/** Each chain's segments, in lists of those that follow each other without a gap. */
export function findSegments(edges: EdgePoints, chains: readonly Path[], minLength: number): Path[][] {
  const stretches: Path[][] = [];
  const stepTo = (chain: Path, i: number): number =>
    edges.cols[chain[i]] - edges.cols[chain[i - 1]] + 3 * (edges.rows[chain[i]] - edges.rows[chain[i - 1]]);
  for (const chain of chains) {
    checkInterrupt();
    let stretch: Path[] = [];
    for (let start = 0, end = 1; start < chain.length; start = end++) {
      while (end < chain.length && stepTo(chain, end) === stepTo(chain, start + 1)) end++;
      if (end - start < minLength) stretch = [];
      else if (stretch.push(chain.slice(start, end)) === 1) stretches.push(stretch);
    }
  }
  return stretches;
}
