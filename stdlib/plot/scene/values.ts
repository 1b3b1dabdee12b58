// Figures copy what they are given, so that they stay as they were when the data changes.

import { ShapeError } from "../../core/errors.ts";
import { blockOf, type Grid, shapeText } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { copyOf } from "../../linalg/arrays/copy.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, isVectorLike } from "../../linalg/operands.ts";
import { type PointLike, xOf, yOf } from "../../linalg/point.ts";
import type { PointList } from "../../linalg/point-list.ts";
import type { VectorLike } from "../../linalg/vector.ts";
import type { Coordinates, Interval } from "./description.ts";

/** The elements, row after row. */
export function valuesOfGrid(grid: Grid): Float64Array {
  return copyOf(grid, "f64").data as Float64Array;
}

export function valuesOf(vector: VectorLike): Float64Array {
  if ("grid" in vector) return valuesOfGrid(vector.grid);
  const values = allocate(Float64Array, vector.length);
  values.set(vector);
  return values;
}

/** The values of a vector, or of a matrix with one column or one row. */
export function valuesOfLine(name: string, line: VectorLike | MatrixLike): Float64Array {
  if (isVectorLike(line)) return valuesOf(line);
  const grid = gridOf(line);
  if (grid.rows > 1 && grid.cols > 1) {
    throw new ShapeError(`${name} must be a vector, or a matrix of one column or one row, not ${shapeText(grid)}`);
  }
  return valuesOfGrid(grid);
}

/** As `valuesOfLine`, for what must have a value for each of `count` points. */
export function valuesForEach(name: string, line: VectorLike | MatrixLike, count: number): Float64Array {
  const values = valuesOfLine(name, line);
  if (values.length !== count)
    throw new ShapeError(`${name} has ${values.length} values, but there are ${count} points`);
  return values;
}

/** 0, 1, 2, … */
export function indices(count: number): Float64Array {
  const values = allocate(Float64Array, count);
  for (let i = 0; i < count; i++) values[i] = i;
  return values;
}

export function paired(xs: Float64Array, ys: Float64Array): Coordinates {
  if (xs.length !== ys.length) throw new ShapeError(`x has ${xs.length} values, but y has ${ys.length}`);
  return { xs, ys };
}

/** `null` becomes a gap. */
export function coordinatesOf(points: PointList | readonly (PointLike | null)[]): Coordinates {
  if ("grid" in points) {
    const [xs, ys] = columnsOfPoints(points.grid, 2);
    return { xs, ys };
  }
  const xs = allocate(Float64Array, points.length);
  const ys = allocate(Float64Array, points.length);
  points.forEach((point, index) => {
    checkInterrupt();
    xs[index] = point ? xOf(point) : Number.NaN;
    ys[index] = point ? yOf(point) : Number.NaN;
  });
  return { xs, ys };
}

/** The coordinates of one point in each row. */
export function columnsOfPoints(grid: Grid, dimension: number): Float64Array[] {
  if (grid.cols !== dimension && grid.rows > 0) {
    throw new ShapeError(`Each point needs ${dimension} coordinates, but has ${grid.cols}`);
  }
  return Array.from({ length: dimension }, (_, col) => valuesOfGrid(blockOf(grid, 0, col, grid.rows, 1)));
}

/** The least and the greatest finite value that exceeds `above`, or undefined when there is none. */
export function extentOf(arrays: readonly ArrayLike<number>[], above: number = -Infinity): Interval | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      if ((i & 0xffff) === 0) checkInterrupt();
      const value = values[i];
      if (!(value > above && value < Infinity)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** The extent itself, or an interval around it when it is too narrow to divide. */
export function widened([low, high]: Interval = [0, 1]): Interval {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > Math.max(size * 1e-12, 1e-300)) return [low, high];
  const margin = size < 1e-280 ? 0.5 : size / 20;
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}

export function checkInterval(name: string, interval: Interval | undefined): void {
  if (interval && !(interval.every(Number.isFinite) && interval[0] < interval[1])) {
    throw new RangeError(`${name} must be two finite numbers, the lower first, not [${interval.join(", ")}]`);
  }
}

/** Four significant digits, for captions. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(4));
  return Math.abs(rounded) >= 1e7 ? rounded.toExponential() : String(rounded);
}
