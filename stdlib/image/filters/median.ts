import { ELEMENT_TRAITS } from "../../linalg/element-type.ts";
import { blockOf, type Grid, indexAt } from "../../linalg/grid.ts";
import { allocate, checkInterrupt } from "../../runtime/host.ts";
import type { Border } from "../border.ts";
import { filterInto } from "../rows/row-stream.ts";
import { pixelAt } from "../sample.ts";
import { networkMedian } from "./median-network.ts";

export const LARGEST_MEDIAN_SIZE = 255;
const TILE_SIZE = 96;

/** A tile as indices into `values`, which ascend, with NaN last. */
interface RankedTile {
  readonly ranks: Int32Array;
  readonly values: Float64Array;
}

/** A network's cost grows faster than its window's area, a sliding histogram's only as the window's side. */
export function medianInto(source: Grid, target: Grid, size: number, border: Border): Grid {
  const hasFewValues = source.data.BYTES_PER_ELEMENT === 1;
  if (size <= (hasFewValues ? 7 : 11)) return filterInto(source, target, networkMedian(size, border));

  const tileSize = Math.max(TILE_SIZE, size);
  for (let top = 0; top < source.rows; top += tileSize) {
    for (let left = 0; left < source.cols; left += tileSize) {
      const block = blockOf(
        target,
        top,
        left,
        Math.min(tileSize, source.rows - top),
        Math.min(tileSize, source.cols - left),
      );
      const [rows, cols] = [block.rows + size - 1, block.cols + size - 1];
      const pixels = allocate(Float64Array, rows * cols);
      for (let y = 0; y < rows; y++) {
        for (let x = 0; x < cols; x++)
          pixels[y * cols + x] = pixelAt(source, left + x - (size >> 1), top + y - (size >> 1), border);
      }
      slideHistogram(
        hasFewValues ? rankBytes(pixels, ELEMENT_TRAITS[source.type].min) : rankBySorting(pixels),
        size,
        block,
      );
    }
  }
  return target;
}

function rankBytes(pixels: Float64Array, least: number): RankedTile {
  const ranks = allocate(Int32Array, pixels.length);
  for (let i = 0; i < pixels.length; i++) ranks[i] = pixels[i] - least;
  return { ranks, values: Float64Array.from({ length: 256 }, (_, rank) => least + rank) };
}

function rankBySorting(pixels: Float64Array): RankedTile {
  const values = pixels.toSorted();
  const ranks = allocate(Int32Array, pixels.length);
  for (let i = 0; i < pixels.length; i++) {
    // Bisection for the first value that is not less; for NaN that is the last one.
    let [low, high] = [0, values.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[middle] >= pixels[i]) high = middle;
      else low = middle + 1;
    }
    ranks[i] = low;
  }
  return { ranks, values };
}

/** Huang's algorithm, with a second, coarse histogram to find the middle rank in few steps. */
function slideHistogram({ ranks, values }: RankedTile, size: number, target: Grid): void {
  const cols = target.cols + size - 1;
  const shift = Math.ceil(Math.log2(values.length) / 2);
  const fine = allocate(Int32Array, values.length);
  const coarse = allocate(Int32Array, (values.length >> shift) + 1);
  const nanRank = Number.isNaN(values[values.length - 1]) ? values.length - 1 : -1;

  function countColumn(top: number, change: number): void {
    for (let at = top; at < top + size * cols; at += cols) {
      fine[ranks[at]] += change;
      coarse[ranks[at] >> shift] += change;
    }
  }

  function middleRank(): number {
    if (nanRank >= 0 && fine[nanRank] > 0) return nanRank;
    let below = (size * size) >> 1;
    let group = 0;
    while (below >= coarse[group]) below -= coarse[group++];
    let rank = group << shift;
    while (below >= fine[rank]) below -= fine[rank++];
    return rank;
  }

  for (let y = 0; y < target.rows; y++) {
    checkInterrupt();
    fine.fill(0);
    coarse.fill(0);
    for (let x = 0; x < size - 1; x++) countColumn(y * cols + x, 1);
    for (let x = 0; x < target.cols; x++) {
      countColumn(y * cols + x + size - 1, 1);
      target.data[indexAt(target, y, x)] = values[middleRank()];
      countColumn(y * cols + x, -1);
    }
  }
}
