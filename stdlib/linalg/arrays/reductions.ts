import { checkNumber } from "../../core/checks.ts";
import { allocateGrid, blockOf, columnOf, type Grid, rowOf, sizeOf, valueAtPlace } from "../../core/grid.ts";
import { checkInterrupt, pollAt } from "../../core/host.ts";
import * as loops from "./loops.ts";
import { FEWEST_FOR_SIMD, type RunVisitor, readRun, readRuns, withRunBuffer } from "./runs.ts";
import { RUN_LENGTH, simdOf } from "./simd-runs.ts";
import { combinedSmallRun, isSmall, smallRun } from "./small.ts";
import { columnSums, Sum } from "./sums.ts";
import { allocateBlock, transfer } from "./transfer.ts";
import { linesAlong } from "./views.ts";

export type Reduction = (grid: Grid) => number;

/** A sum of squares above this has lost nothing that matters to underflow. */
export const SMALLEST_SAFE_SQUARES = 1e-280;
const STRIP = 16;
const SQUARES = loops.squaredDeviations(0, 1);

/** One result for each column (axis 0) or each row (axis 1), as a grid of one row. */
export function reduceAlong(grid: Grid, axis: 0 | 1, reduce: Reduction): Grid {
  const lines = linesAlong(grid, axis);
  if (axis === 0 && grid.cols > 1 && sizeOf(grid) >= FEWEST_FOR_SIMD && (reduce === sum || reduce === mean)) {
    return reduce === sum ? columnSums(grid) : columnMeans(grid);
  }
  const results = allocateGrid("f64", 1, lines.rows);
  // Read one by one, the columns of a wide matrix would each load every cache line again.
  const strip =
    axis === 0 && grid.type === "f64" && lines.rows >= 4 * STRIP ? allocateBlock(STRIP, lines.cols) : undefined;
  for (let first = 0; first < lines.rows; first += STRIP) {
    checkInterrupt();
    const part = blockOf(lines, first, 0, Math.min(STRIP, lines.rows - first), lines.cols);
    const near = strip ? transfer(blockOf(strip, 0, 0, part.rows, part.cols), part) : part;
    for (let line = 0; line < near.rows; line++) results.data[first + line] = reduce(rowOf(near, line));
  }
  return results;
}

function sumOfTerms(grid: Grid, toTerms?: RunVisitor): number {
  if (!isSmall(grid)) return sumOfRuns(grid, toTerms);
  const terms = smallRun(grid);
  toTerms?.(terms, sizeOf(grid), 0);
  return new Sum().add(terms, sizeOf(grid)).value;
}

function sumOfRuns(grid: Grid, toTerms?: RunVisitor): number {
  const running = new Sum();
  readRuns(grid, (terms, count, start) => {
    toTerms?.(terms, count, start);
    running.add(terms, simdOf(terms)?.kernels.condense(terms.byteOffset, count) ?? count);
  });
  return running.value;
}

export function sum(grid: Grid): number {
  return sumOfTerms(grid);
}

/** The sum of the products of two grids of equal size. */
export function dot(a: Grid, b: Grid): number {
  if (isSmall(a) && isSmall(b)) return new Sum().add(combinedSmallRun(a, b, loops.multiply), sizeOf(a)).value;
  let result = 0;
  withRunBuffer(sizeOf(a), (others) => {
    result = sumOfTerms(a, (values, count, start) => {
      readRun(b, start, count, others);
      loops.multiply(values, others, count);
    });
  });
  return result;
}

export function mean(grid: Grid): number {
  checkNotEmpty(grid, "mean");
  return meanFromSum(grid, sum(grid));
}

function columnMeans(grid: Grid): Grid {
  const means = columnSums(grid);
  for (let col = 0; col < grid.cols; col++) {
    pollAt(col);
    means.data[col] = meanFromSum(columnOf(grid, col), means.data[col]);
  }
  return means;
}

function meanFromSum(grid: Grid, total: number): number {
  const size = sizeOf(grid);
  if (Number.isFinite(total)) return total / size;
  // The sum may have overflowed where the mean does not.
  return sumOfTerms(
    grid,
    loops.calling((value) => value / size),
  );
}

export function product(grid: Grid): number {
  let result = 1;
  readRuns(grid, (values, count) => {
    for (let i = 0; i < count; i++) result *= values[i];
  });
  return result;
}

/** By two passes, which a large mean does not disturb. The divisor is the count less `ddof`. */
export function standardDeviation(grid: Grid, ddof: number = 0): number {
  const freedom = degreesOfFreedom(checkNotEmpty(grid, "standard deviation"), ddof);
  return distanceFromConstant(grid, mean(grid)) / Math.sqrt(freedom);
}

export function variance(grid: Grid, ddof: number): number {
  const freedom = degreesOfFreedom(checkNotEmpty(grid, "variance"), ddof);
  const squares = sumOfTerms(grid, loops.squaredDeviations(mean(grid), 1));
  // The sum may have overflowed where the variance does not.
  return squares === Infinity ? standardDeviation(grid, ddof) ** 2 : squares / freedom;
}

export function degreesOfFreedom(count: number, ddof: number, things: string = "elements"): number {
  checkNumber("ddof", ddof, 0);
  if (ddof >= count) throw new RangeError(`ddof is ${ddof}, so more than ${count} ${things} are needed`);
  return count - ddof;
}

export function rootMeanSquare(grid: Grid): number {
  return distanceFromConstant(grid, 0) / Math.sqrt(checkNotEmpty(grid, "root mean square"));
}

/** The p-norm of all elements, free of overflow and underflow. */
export function elementNorm(grid: Grid, p: number = 2): number {
  if (!(p >= 1)) throw new RangeError(`p must be at least 1, or Infinity, not ${p}`);
  if (p === 1) return sumOfTerms(grid, loops.abs);
  if (p === 2) return distanceFromConstant(grid, 0);
  const largest = largestMagnitude(grid);
  if (p === Infinity || largest === 0 || !Number.isFinite(largest)) return largest;
  return (
    largest *
    sumOfTerms(
      grid,
      loops.calling((value) => Math.abs(value / largest) ** p),
    ) **
      (1 / p)
  );
}

function distanceFromConstant(grid: Grid, centre: number): number {
  const squares = sumOfTerms(grid, centre === 0 ? SQUARES : loops.squaredDeviations(centre, 1));
  if (squares > SMALLEST_SAFE_SQUARES && squares < Infinity) return Math.sqrt(squares);
  const largest = largestMagnitude(grid);
  if (largest === 0 || !Number.isFinite(largest)) return Math.sqrt(squares);
  const unit = powerOfTwoNear(largest);
  return unit * Math.sqrt(sumOfTerms(grid, loops.squaredDeviations(centre / unit, 1 / unit)));
}

/** Dividing by it brings `magnitude` near 1 without rounding. It and its reciprocal are both normal numbers. */
export function powerOfTwoNear(magnitude: number): number {
  return magnitude === 0 ? 1 : 2 ** Math.max(-1022, Math.min(1022, Math.round(Math.log2(magnitude))));
}

/** 0 for an empty grid; NaN if any element is. */
export function largestMagnitude(grid: Grid): number {
  let result = 0;
  readRuns(grid, (values, count) => {
    loops.abs(values, count);
    result = Math.max(result, largestOf(values, count, 1));
  });
  return result;
}

/** The largest of `sign` × element. */
function largestOf(run: Float64Array, count: number, sign: 1 | -1): number {
  const simd = simdOf(run);
  if (simd) return simd.kernels.largest(run.byteOffset, count, sign);
  let largest = -Infinity;
  for (let i = 0; i < count; i++) largest = Math.max(largest, sign * run[i]);
  return largest;
}

export function placeOfMin(grid: Grid): number {
  checkNotEmpty(grid, "minimum");
  return placeOfExtreme(grid, -1);
}

export function placeOfMax(grid: Grid): number {
  checkNotEmpty(grid, "maximum");
  return placeOfExtreme(grid, 1);
}

export function min(grid: Grid): number {
  return valueAtPlace(grid, placeOfMin(grid));
}

export function max(grid: Grid): number {
  return valueAtPlace(grid, placeOfMax(grid));
}

/** The first place, in row order, where `sign` × element is largest. NaN beats every number, as in NumPy. */
function placeOfExtreme(grid: Grid, sign: 1 | -1): number {
  let extreme = -Infinity;
  let place = 0;
  readRuns(grid, (values, count, start) => {
    const best = largestOf(values, count, sign);
    if (!(best <= extreme || Number.isNaN(extreme))) [extreme, place] = [best, start];
    // The search waits until the end, since in rising data each run has a new extreme.
    if (start + count < sizeOf(grid)) return;
    if (place < start) readRun(grid, place, RUN_LENGTH, values);
    place += Number.isNaN(extreme) ? values.findIndex(Number.isNaN) : values.indexOf(sign * extreme);
  });
  return place;
}

export function checkNotEmpty(grid: Grid, quantity: string): number {
  if (sizeOf(grid) === 0) throw new RangeError(`There is no ${quantity} of zero elements`);
  return sizeOf(grid);
}
