import { checkInteger } from "../core/checks.ts";
import { checkInterrupt } from "../core/host.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf, isVectorLike } from "../linalg/operands.ts";
import type { VectorLike } from "../linalg/vector.ts";
import type { Rgb } from "./scene/color.ts";
import type { BarsLayer, Interval } from "./scene/description.ts";
import { fractionOf } from "./scene/fraction.ts";
import { checkInterval, extentOf, valuesOf, valuesOfGrid, widened } from "./scene/values.ts";
import { colorOf, type SeriesOptions } from "./series.ts";

const MOST_BINS = 10_000;

/** How values are counted. */
export interface BinOptions extends SeriesOptions {
  /**
   * The number of equal bins, up to 10,000, or their edges in rising order. A bin includes its lower edge, and the
   * last its upper one too. By default whole numbers that span 256 or less get a bin each, and other data up to 100.
   */
  bins?: number | VectorLike;
  /** The ends of equal bins. Values outside are not counted. By default, the least and the greatest value. */
  range?: [number, number];
  /** Scales the bars to a total area of 1. False by default. */
  density?: boolean;
}

export function histogramLayer(data: VectorLike | MatrixLike, options: BinOptions, fallback: Rgb): BarsLayer {
  const values = isVectorLike(data) ? valuesOf(data) : valuesOfGrid(gridOf(data));
  const edges = edgesFor(values, options);
  const heights = countIn(edges, values);
  if (options.density) {
    const total = heights.reduce((sum, count) => sum + count, 0) || 1;
    for (let i = 0; i < heights.length; i++) heights[i] /= total * (edges[i + 1] - edges[i]);
  }
  return { ...binsLayer(edges, heights, colorOf(options, fallback)), label: options.label };
}

export function binsLayer(edges: Float64Array, heights: Float64Array, color: Rgb): BarsLayer {
  return { kind: "histogram", color, lefts: edges.subarray(0, -1), rights: edges.subarray(1), heights };
}

function edgesFor(values: Float64Array, { bins, range }: BinOptions): Float64Array {
  if (typeof bins === "object") {
    if (range) throw new RangeError("Give either range or the edges of the bins, not both");
    checkInteger("The number of edges", bins.length, 2, MOST_BINS + 1);
    const edges = valuesOf(bins);
    if (edges.every((edge, i) => Number.isFinite(edge) && (i === 0 || edge > edges[i - 1]))) return edges;
    throw new RangeError("The edges of the bins must be finite and rising");
  }
  checkInterval("range", range);
  if (bins !== undefined) checkInteger("bins", bins, 1, MOST_BINS);
  const extent = range ?? extentOf([values]) ?? [0, 1];
  const [low, high] = extent;
  // Other bins would hold unequal numbers of whole values, and look like a comb.
  if (bins === undefined && !range && high - low <= 256 && Math.abs(low) < 1e12 && allWhole(values)) {
    return equalEdges([low - 0.5, high + 0.5], high - low + 1);
  }
  return equalEdges(widened(extent), bins ?? Math.max(1, Math.min(100, Math.ceil(2 * Math.cbrt(values.length)))));
}

function allWhole(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) {
    if ((i & 0xffff) === 0) checkInterrupt();
    if (Math.floor(values[i]) < values[i]) return false;
  }
  return true;
}

function equalEdges([low, high]: Interval, count: number): Float64Array {
  const halfStep = (high / 2 - low / 2) / count;
  return Float64Array.from({ length: count + 1 }, (_, i) => (i === count ? high : 2 * (low / 2 + i * halfStep)));
}

function countIn(edges: Float64Array, values: Float64Array): Float64Array {
  const count = edges.length - 1;
  const counts = new Float64Array(count);
  for (let i = 0; i < values.length; i++) {
    if ((i & 0xffff) === 0) checkInterrupt();
    const value = values[i];
    if (!(value >= edges[0] && value <= edges[count])) continue;
    const guess = Math.min(count - 1, Math.floor(count * fractionOf(value, edges[0], edges[count])));
    counts[value >= edges[guess] && value < edges[guess + 1] ? guess : searchBin(edges, value)]++;
  }
  return counts;
}

function searchBin(edges: Float64Array, value: number): number {
  let [first, last] = [0, edges.length - 2];
  while (first < last) {
    const middle = (first + last + 1) >> 1;
    if (value >= edges[middle]) first = middle;
    else last = middle - 1;
  }
  return first;
}
