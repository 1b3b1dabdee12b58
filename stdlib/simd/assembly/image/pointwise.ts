// Each of these changes `row` in place.
import { addProduct, lengthOf } from "./vectors";

/** It divides, so that the ends of the range map exactly. */
export function mapRangeRow<T>(row: usize, bytes: usize, from: T, fromSpan: T, to: T, toSpan: T): void {
  for (let at = row; at < row + bytes; at += 16) {
    const fraction = v128.div<T>(v128.sub<T>(v128.load(at), v128.splat<T>(from)), v128.splat<T>(fromSpan));
    v128.store(at, addProduct<T>(v128.splat<T>(to), v128.splat<T>(toSpan), fraction));
  }
}

export function hypotRow<T>(row: usize, other: usize, bytes: usize): void {
  for (let x: usize = 0; x < bytes; x += 16) v128.store(row + x, lengthOf<T>(v128.load(row + x), v128.load(other + x)));
}

/** 255 where a value is above its level less the offset, or else where it is not; 0 elsewhere, and always for NaN. */
export function markRow<T>(row: usize, levels: usize, offset: T, invert: bool, bytes: usize): void {
  for (let x: usize = 0; x < bytes; x += 16) {
    const value = v128.load(row + x);
    const level = v128.sub<T>(v128.load(levels + x), v128.splat<T>(offset));
    const isMarked = invert ? v128.le<T>(value, level) : v128.gt<T>(value, level);
    v128.store(row + x, v128.and(isMarked, v128.splat<T>(255)));
  }
}
