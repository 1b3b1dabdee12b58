import { allocate } from "../../core/host.ts";
import type { Border } from "../rows/border.ts";
import { BLOCK_BYTES } from "../rows/row-memory.ts";
import { type RowFilter, selecting } from "../rows/row-stream.ts";
import { slideStencil } from "../rows/stencil.ts";

/** The median of each square window by a fixed sequence of comparisons, which SIMD runs on many pixels at once. */
export function networkMedian(size: number, border: Border): RowFilter {
  const count = size * size;
  const network = medianNetwork(count);
  const weights = allocate(Float64Array, count).fill(1);
  const square = { top: -(size >> 1), left: -(size >> 1), rows: size, cols: size, weights };
  return selecting((source) => {
    const { memory } = source;
    const pairs = memory.workspace.claimCopy("u32", network.flat());
    const cells = memory.workspace.claim(count * BLOCK_BYTES);
    return slideStencil(source, square, border, (rows, target, start, end) =>
      memory.kernels.median(memory.valueBytes, rows, count, pairs, network.length, cells, target, start, end),
    );
  });
}

/** The comparisons of a sorting network on which its middle output depends. */
function medianNetwork(count: number): [number, number][] {
  const needed = new Set([count >> 1]);
  const kept: [number, number][] = [];
  for (const [lower, upper] of sortingNetwork(count).reverse()) {
    if (!needed.has(lower) && !needed.has(upper)) continue;
    needed.add(lower).add(upper);
    kept.push([lower, upper]);
  }
  return kept.reverse();
}

/** Batcher's odd-even merge sort: sorted runs double in length, each merge comparing at ever shorter distances. */
function sortingNetwork(count: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let run = 1; run < count; run *= 2) {
    for (let distance = run; distance >= 1; distance /= 2) {
      for (let group = distance % run; group + distance < count; group += 2 * distance) {
        for (let lower = group; lower < Math.min(group + distance, count - distance); lower++) {
          const upper = lower + distance;
          if (Math.floor(lower / (2 * run)) === Math.floor(upper / (2 * run))) pairs.push([lower, upper]);
        }
      }
    }
  }
  return pairs;
}
