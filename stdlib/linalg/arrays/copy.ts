import type { ElementType } from "../../core/element-type.ts";
import { allocateUncleared, type Grid, indexAt, sizeOf } from "../../core/grid.ts";
import { readRun, writeRuns } from "./runs.ts";

/** A packed copy. Integer types round and saturate. */
export function copyOf(source: Grid, type: ElementType = source.type): Grid {
  return copyInto(allocateUncleared(type, source.rows, source.cols), source);
}

/** Copies between grids of equal size in row order, and gives the target. They may overlap. */
export function copyInto<Target extends Grid>(target: Target, source: Grid): Target {
  const stable = apartFrom(target, source);
  writeRuns(target, (values, count, start) => readRun(stable, start, count, values));
  return target;
}

export function fillGrid(target: Grid, value: number): Grid {
  writeRuns(target, (values, count) => values.fill(value, 0, count));
  return target;
}

/** `source`, or a copy of it where writing to `target` in row order could change elements before they are read. */
export function apartFrom(target: Grid, source: Grid): Grid {
  if (target.data !== source.data || sizeOf(target) === 0 || isSameView(target, source)) return source;
  const [targetFirst, targetLast] = extentOf(target);
  const [sourceFirst, sourceLast] = extentOf(source);
  return targetLast < sourceFirst || sourceLast < targetFirst ? source : copyOf(source);
}

function isSameView(a: Grid, b: Grid): boolean {
  return a.offset === b.offset && a.cols === b.cols && a.rowStride === b.rowStride && a.colStride === b.colStride;
}

function extentOf(grid: Grid): [number, number] {
  const [bottom, right] = [grid.rows - 1, grid.cols - 1];
  const corners = [grid.offset, indexAt(grid, bottom, 0), indexAt(grid, 0, right), indexAt(grid, bottom, right)];
  return [Math.min(...corners), Math.max(...corners)];
}
