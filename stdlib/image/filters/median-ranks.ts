// The median of large windows, after Suomela's "mf2d": the pixels of a tile get distinct ranks, so that a window is a
// set of bits in which the middle one is quickly found.
import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { blockOf, type Grid, indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { type Border, borderIndex } from "../rows/border.ts";
import { withRowMemory } from "../rows/row-memory.ts";

const SMALLEST_TILE = 64;

export function rankMedianInto(source: Grid, target: Grid, size: number, border: Border): Grid {
  const tileSize = Math.max(SMALLEST_TILE, size);
  const capacity = (tileSize + size - 1) ** 2;
  const [pixels, sorted] = [allocate(Float64Array, capacity), allocate(Float64Array, capacity)];
  const nextRanks = allocate(Int32Array, capacity);
  withRowMemory("f64", (memory) => {
    const [ranks, members, middles] = [4 * capacity, capacity / 8 + 16, 4 * tileSize].map((bytes) =>
      memory.workspace.claim(bytes),
    );
    const integers = memory.workspace.view("i32") as Int32Array;
    for (let top = 0; top < source.rows; top += tileSize) {
      for (let left = 0; left < source.cols; left += tileSize) {
        const [height, width] = [Math.min(tileSize, source.rows - top), Math.min(tileSize, source.cols - left)];
        const block = blockOf(target, top, left, height, width);
        const cols = width + size - 1;
        const tile = pixels.subarray(0, (height + size - 1) * cols);
        readTile(source, left - (size >> 1), top - (size >> 1), cols, border, tile);
        const firstNaN = rankTile(source, tile, integers.subarray(ranks / 4), sorted, nextRanks);
        for (let y = 0; y < height; y++) {
          checkInterrupt();
          memory.kernels.middleRanks(ranks + 4 * y * cols, cols, size, members, tile.length, firstNaN, middles);
          for (let x = 0; x < width; x++) block.data[indexAt(block, y, x)] = sorted[integers[middles / 4 + x]];
        }
      }
    }
  });
  return target;
}

function readTile(source: Grid, left: number, top: number, cols: number, border: Border, tile: Float64Array): void {
  const { data, colStride } = source;
  const columns = Int32Array.from({ length: cols }, (_, x) => borderIndex(left + x, source.cols, border));
  for (let y = 0; y * cols < tile.length; y++) {
    const row = borderIndex(top + y, source.rows, border);
    const first = indexAt(source, row, 0);
    for (let x = 0; x < cols; x++)
      tile[y * cols + x] = row < 0 || columns[x] < 0 ? 0 : data[first + columns[x] * colStride];
  }
}

/** Fills `sorted`, and `ranks` with each pixel's own place in it. Tells where NaN, which sorts last, starts. */
function rankTile(
  { type, data }: Grid,
  tile: Float64Array,
  ranks: Int32Array,
  sorted: Float64Array,
  nextRanks: Int32Array,
): number {
  // Equal pixels get the same key, and then the ranks from `nextRanks[key]` on.
  if (data.BYTES_PER_ELEMENT === 1) keyByCounting(tile, ELEMENT_TRAITS[type].min, ranks, nextRanks);
  else keyBySorting(tile, sorted.subarray(0, tile.length), ranks, nextRanks);
  for (let i = 0; i < tile.length; i++) {
    ranks[i] = nextRanks[ranks[i]]++;
    sorted[ranks[i]] = tile[i];
  }
  let firstNaN = tile.length;
  while (Number.isNaN(sorted[firstNaN - 1])) firstNaN--;
  return firstNaN;
}

function keyByCounting(tile: Float64Array, least: number, keys: Int32Array, firstRanks: Int32Array): void {
  firstRanks.fill(0, 0, 257);
  for (let i = 0; i < tile.length; i++) {
    keys[i] = tile[i] - least;
    firstRanks[keys[i] + 1]++;
  }
  for (let key = 1; key < 256; key++) firstRanks[key] += firstRanks[key - 1];
}

function keyBySorting(tile: Float64Array, sorted: Float64Array, keys: Int32Array, firstRanks: Int32Array): void {
  sorted.set(tile);
  sorted.sort();
  for (let i = 0; i < tile.length; i++) {
    // Bisection for the first value that is not less, where NaN counts as the greatest.
    const pixel = tile[i];
    let low = 0;
    for (let high = tile.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (sorted[middle] >= pixel || Number.isNaN(sorted[middle])) high = middle;
      else low = middle + 1;
    }
    keys[i] = low;
    firstRanks[i] = i;
  }
}
