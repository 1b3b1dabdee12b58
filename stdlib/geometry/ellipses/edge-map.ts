// Edges that come ready-made: a mask of thin lines, bright on dark or dark on bright.

import { type Grid, sizeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { finiteRange } from "../../image/pixels/convert.ts";
import { readRuns } from "../../linalg/arrays/runs.ts";
import { EdgePoints, markedPixels, type Path } from "./edge-points.ts";
import { AROUND_X, AROUND_Y, neighbourOf, PEELED, thin } from "./thinning.ts";

/** Lines are thin when no more than this share of their pixels have all four neighbours on the line too. */
const MAX_INNER_SHARE = 0.1;
const TANGENT_REACH = 3;

/** The pixels of a channel of two values that form thin lines, or undefined for any other picture. */
export function asEdgeMap(grid: Grid): EdgePoints | undefined {
  if (!hasTwoValues(grid)) return undefined;
  const mask = rarerHalf(grid);
  const pixels = markedPixels(mask);
  const { cols } = grid;
  const inner = pixels.filter((at) => mask[at - 1] && mask[at + 1] && mask[at - cols] && mask[at + cols]);
  return inner.length <= MAX_INNER_SHARE * pixels.length ? thinned(mask, grid) : undefined;
}

export function readEdgeMap(grid: Grid): EdgePoints {
  return thinned(rarerHalf(grid), grid);
}

/** Gives each point the normal of its chain, since a mask has no gradient. */
export function takeNormalsFromChains(edges: EdgePoints, chains: readonly Path[]): void {
  for (const chain of chains) {
    checkInterrupt();
    const last = chain.length - 1;
    const reach = Math.min(TANGENT_REACH, Math.ceil(chain.length / 8));
    for (let i = 0; i <= last; i++) {
      const [behind, ahead] = [chain[Math.max(0, i - reach)], chain[Math.min(last, i + reach)]];
      edges.setNormal(chain[i], edges.y[ahead] - edges.y[behind], edges.x[behind] - edges.x[ahead]);
    }
  }
}

function hasTwoValues({ data, offset, rows, cols, rowStride, colStride }: Grid): boolean {
  const first = data[offset];
  let second = first;
  for (let row = 0; row < rows; row++) {
    checkInterrupt();
    for (let col = 0, at = offset + row * rowStride; col < cols; col++, at += colStride) {
      if (data[at] === first || data[at] === second) continue;
      if (second !== first) return false;
      second = data[at];
    }
  }
  return true;
}

/** 255 at the pixels on that side of the middle grey which has fewer of them. */
function rarerHalf(grid: Grid): Uint8Array {
  const [darkest, brightest] = finiteRange(grid) ?? [0, 0];
  const middle = darkest / 2 + brightest / 2;
  const mask = allocate(Uint8Array, sizeOf(grid));
  let [at, bright] = [0, 0];
  readRuns(grid, (values, count) => {
    for (let i = 0; i < count; i++, at++) {
      if (!(values[i] > middle)) continue;
      mask[at] = 255;
      bright++;
    }
  });
  if (2 * bright > mask.length) for (let i = 0; i < mask.length; i++) mask[i] ^= 255;
  return mask;
}

/** What is left of a thick line is moved to the middle of the pixels that were peeled beside it. */
function thinned(mask: Uint8Array, { rows, cols }: Grid): EdgePoints {
  thin(mask, cols);
  const edges = new EdgePoints(mask, cols, rows, 0);
  for (let point = 0; point < edges.count; point++) {
    checkInterrupt();
    let [sumX, sumY, count] = [0, 0, 1];
    for (let way = 0; way < 8; way += 2) {
      if (mask[neighbourOf(edges.rows[point] * cols + edges.cols[point], way, cols)] !== PEELED) continue;
      sumX += AROUND_X[way];
      sumY += AROUND_Y[way];
      count++;
    }
    edges.x[point] += sumX / count;
    edges.y[point] += sumY / count;
  }
  return edges;
}
