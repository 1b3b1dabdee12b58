// Edges that come ready-made: a mask of thin lines, bright on dark or dark on bright.

import { finiteRange } from "../../image/convert.ts";
import { readRuns } from "../../linalg/arrays/runs.ts";
import { type Grid, sizeOf } from "../../linalg/grid.ts";
import { allocate, checkInterrupt } from "../../runtime/host.ts";
import { EdgePoints, markedPixels, type Path } from "./edge-points.ts";

/** Lines are thin when no more than this share of their pixels have all four neighbours on the line too. */
const MAX_INNER_SHARE = 0.1;
/** The neighbours of a pixel, clockwise from the east. */
export const AROUND_X: readonly number[] = [1, 1, 0, -1, -1, -1, 0, 1];
export const AROUND_Y: readonly number[] = [0, 1, 1, 1, 0, -1, -1, -1];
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

/**
 * Peels pixels from each side in turn, as long as that breaks and shortens no line (Rosenfeld's thinning). What is
 * left of a thick line is then moved to the middle of the pixels that were peeled beside it.
 */
function thinned(mask: Uint8Array, { rows, cols }: Grid): EdgePoints {
  const valueAt = (pixel: number, way: number): number => {
    const col = (pixel % cols) + AROUND_X[way & 7];
    return col < 0 || col >= cols ? 0 : (mask[pixel + AROUND_Y[way & 7] * cols + AROUND_X[way & 7]] ?? 0);
  };
  const isSpare = (pixel: number, side: number): boolean => {
    checkInterrupt();
    if (mask[pixel] !== 255 || valueAt(pixel, side) === 255) return false;
    let [neighbours, branches] = [0, 0];
    for (let way = 0; way < 8; way += 2) {
      const [straight, diagonal, next] = [way, way + 1, way + 2].map((each) => valueAt(pixel, each) === 255);
      neighbours += Number(straight) + Number(diagonal);
      if (!straight && (diagonal || next)) branches++;
    }
    return branches === 1 && neighbours > 1;
  };
  const pixels = markedPixels(mask);
  for (let side = 0, idle = 0; idle < 4; side = (side + 2) % 8) {
    const spare = pixels.filter((pixel) => isSpare(pixel, side));
    for (const pixel of spare) mask[pixel] = 1;
    idle = spare.length > 0 ? 0 : idle + 1;
  }
  const edges = new EdgePoints(mask, cols, rows, 0);
  for (let point = 0; point < edges.count; point++) {
    checkInterrupt();
    let [sumX, sumY, count] = [0, 0, 1];
    for (let way = 0; way < 8; way += 2) {
      if (valueAt(edges.rows[point] * cols + edges.cols[point], way) !== 1) continue;
      sumX += AROUND_X[way];
      sumY += AROUND_Y[way];
      count++;
    }
    edges.x[point] += sumX / count;
    edges.y[point] += sumY / count;
  }
  return edges;
}
