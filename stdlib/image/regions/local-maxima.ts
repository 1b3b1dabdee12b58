import { checkInteger, checkNumber } from "../../core/checks.ts";
import { allocateGrid, type Grid, indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import { sortedIndices } from "../../linalg/arrays/order.ts";
import { morphology } from "../filters/morphology.ts";
import { checkFinitePixels } from "../pixels/checks.ts";
import { finiteRange } from "../pixels/convert.ts";
import { filterInto } from "../rows/row-stream.ts";

/** Options of `localMaxima`. */
export type MaximaOptions = {
  /**
   * A maximum is the highest pixel up to this far along x and y, and no two are closer, so a flat top gives one every
   * `distance` pixels. 1 by default.
   */
  distance?: number;
  /** Maxima must be above this, in the channel's own values. */
  threshold?: number;
};

/** Packed points, the highest first, and equal ones in reading order. */
export function localMaximaOf(source: Grid, { distance = 1, threshold }: MaximaOptions): Float64Array {
  checkInteger("distance", distance, 1);
  if (threshold !== undefined) checkNumber("threshold", threshold);
  checkFinitePixels("The picture", source);
  const range = finiteRange(source);
  if (!range) return new Float64Array(0);
  const { rows, cols } = source;
  const reach = Math.min(distance, Math.max(rows, cols));
  const dilating = morphology(["dilate"], 2 * reach + 1, { border: "replicate" });
  const highest = filterInto(source, allocateGrid(source.type, rows, cols), dilating);
  const places = spacedPeaks(source, highest, Math.max(range[0], threshold ?? -Infinity), reach);
  const heights = allocate(Float64Array, places.length);
  for (let i = 0; i < places.length; i++) heights[i] = highest.data[places[i]];
  const order = sortedIndices(places.length, (i, j) => heights[i] > heights[j]);
  const points = allocate(Float64Array, 2 * places.length);
  for (let i = 0; i < places.length; i++) {
    points[2 * i] = places[order[i]] % cols;
    points[2 * i + 1] = Math.floor(places[order[i]] / cols);
  }
  return points;
}

/** Peaks within reach of each other are equally high, so the first in reading order is as good as any. */
function spacedPeaks(source: Grid, { data: highest }: Grid, floor: number, reach: number): Int32Array {
  const { data, rows, cols, colStride } = source;
  const places = new IntegerList();
  const firstFreeRow = allocate(Int32Array, cols);
  for (let y = 0; y < rows; y++) {
    checkInterrupt();
    const row = indexAt(source, y, 0);
    for (let x = 0; x < cols; x++) {
      const value = data[row + x * colStride];
      if (value <= floor || value !== highest[y * cols + x] || y < firstFreeRow[x]) continue;
      places.push(y * cols + x);
      firstFreeRow.fill(y + reach, Math.max(0, x - reach + 1), x + reach);
    }
  }
  return places.values();
}
