// Histogram equalisation. Floats get bins of equal counts: with equal widths, one outlier crowds the rest into one bin.
import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { allocateGrid, type Grid, sizeOf, valueAtPlace } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import { Random } from "../../core/random.ts";
import { convertGrid, finiteRange } from "../pixels/convert.ts";
import { visitPixels } from "../pixels/pixel-runs.ts";
import { type Range, rangeOf } from "../pixels/range.ts";
import { MOST_LEVELS } from "./levels.ts";

/** Rising bins, of which the first holds only the darkest level. */
interface Bins {
  readonly count: number;
  binOf(value: number): number;
}

/** Each pixel becomes the share of pixels that are no brighter, leaving out the darkest level, which becomes black. */
export function equalized(grid: Grid): Grid {
  const range = finiteRange(grid);
  if (!range || range[0] === range[1]) return convertGrid(grid, grid.type);
  const hasFewLevels = ELEMENT_TRAITS[grid.type].isInteger && range[1] - range[0] < MOST_LEVELS;
  const { count: binCount, binOf } = hasFewLevels ? binForEachLevel(range) : quantileBins(grid, range);
  const [black, white] = rangeOf(grid.type);
  const sums = allocate(Float64Array, binCount);
  const result = allocateGrid(grid.type, grid.rows, grid.cols);
  // Between the passes the result holds each pixel's bin, counted from black so that signed types have room for it.
  visitPixels([grid], [result], "stored", ([values], [bins], count) => {
    bins.fill(Number.NaN);
    for (let i = 0; i < count; i++) {
      if (Number.isNaN(values[i])) continue;
      const bin = binOf(values[i]) | 0;
      sums[bin]++;
      bins[i] = black + bin;
    }
  });
  for (let bin = 1; bin < binCount; bin++) sums[bin] += sums[bin - 1];
  const levels = sums.map((sum) => black + ((sum - sums[0]) * (white - black)) / (sums[binCount - 1] - sums[0]));
  visitPixels([result], [result], "stored", ([bins], [spread], count) => {
    for (let i = 0; i < count; i++) spread[i] = Number.isNaN(bins[i]) ? bins[i] : levels[(bins[i] - black) | 0];
  });
  return result;
}

function binForEachLevel([darkest, brightest]: Range): Bins {
  return { count: brightest - darkest + 1, binOf: (value: number): number => value - darkest };
}

/** Each bin ends at the value of a pixel: of every pixel in a small picture, and of a fixed sample in a large one. */
function quantileBins(grid: Grid, range: Range): Bins {
  const size = sizeOf(grid);
  const random = new Random(0);
  const sample = allocate(Float64Array, Math.min(size, MOST_LEVELS) + range.length);
  sample.set(range);
  for (let i = range.length; i < sample.length; i++) {
    const pixel = size > MOST_LEVELS ? random.below(size) : i - range.length;
    sample[i] = valueAtPlace(grid, pixel);
  }
  const ends = sample.sort().filter((value, i) => Number.isFinite(value) && value !== sample[i - 1]);
  return { count: ends.length, binOf: searchIn(ends) };
}

/** Finds the first of the rising `ends` that is at least a value, or else the last: by equal cells, then by bisection. */
function searchIn(ends: Float64Array): (value: number) => number {
  const [least, cells] = [ends[0], ends.length];
  const cellsPerUnit = cells / (ends[cells - 1] - least);
  const cellOf = (value: number): number => Math.min(cells - 1, Math.max(0, (value - least) * cellsPerUnit)) | 0;
  const endsBefore = allocate(Int32Array, cells + 1);
  for (const end of ends.subarray(0, -1)) endsBefore[cellOf(end) + 1]++;
  for (let cell = 1; cell <= cells; cell++) endsBefore[cell] += endsBefore[cell - 1];
  return (value) => {
    const cell = cellOf(value);
    let first = endsBefore[cell];
    for (let last = endsBefore[cell + 1]; first < last; ) {
      const middle = (first + last) >> 1;
      if (ends[middle] < value) first = middle + 1;
      else last = middle;
    }
    return first;
  };
}
