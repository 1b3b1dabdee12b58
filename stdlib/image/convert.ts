import { ELEMENT_TRAITS, type ElementType, storable } from "../linalg/element-type.ts";
import { allocateGrid, type Grid, indexAt } from "../linalg/grid.ts";
import { checkInterrupt } from "../runtime/host.ts";

/** The values that stand for black and white. */
export type Range = readonly [black: number, white: number];

/** 0 to 1 for floats; an integer type's least to its greatest value. */
export function rangeOf(type: ElementType): Range {
  const { isInteger, min, max } = ELEMENT_TRAITS[type];
  return isInteger ? [min, max] : [0, 1];
}

/** Writes `source` to `target`, of the same shape, so that `from` becomes `to`. Integers round and saturate. */
export function mapRangeInto(source: Grid, target: Grid, from: Range, to: Range): void {
  const scale = (to[1] - to[0]) / (from[1] - from[0]);
  for (let row = 0; row < source.rows; row++) {
    checkInterrupt();
    for (let col = 0; col < source.cols; col++) {
      const value = (source.data[indexAt(source, row, col)] - from[0]) * scale + to[0];
      target.data[indexAt(target, row, col)] = storable(value, target.type);
    }
  }
}

/** Writes `source` to `target`, of the same shape: black stays black and white stays white. */
export function convertInto(source: Grid, target: Grid): void {
  mapRangeInto(source, target, rangeOf(source.type), rangeOf(target.type));
}

/** A packed copy of another element type: black stays black and white stays white. */
export function convertGrid(source: Grid, type: ElementType): Grid {
  const target = allocateGrid(type, source.rows, source.cols);
  convertInto(source, target);
  return target;
}

/** The pixels as floats from 0 to 1, row after row from index 0. For reading only: it may be the grid's own storage. */
export function floatPixels(grid: Grid): Float32Array {
  const isPacked = grid.colStride === 1 && grid.rowStride === grid.cols;
  const { data, offset } = grid.type === "f32" && isPacked ? grid : convertGrid(grid, "f32");
  return data.subarray(offset, offset + grid.rows * grid.cols) as Float32Array;
}
