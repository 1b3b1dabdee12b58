// Each of these changes `row` in place.
import { addProduct } from "../shared/products";
import { lengthOf } from "./vectors";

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

/** Multiplies by the weights. A weight of zero also hides NaN. */
export function weighRow<T>(row: usize, weights: usize, bytes: usize): void {
  for (let x: usize = 0; x < bytes; x += 16) {
    const weight = v128.load(weights + x);
    v128.store(row + x, v128.and(v128.mul<T>(v128.load(row + x), weight), v128.ne<T>(weight, v128.splat<T>(0))));
  }
}

/** Turns weighted sums into `gain` times their means; 0 where the sum of the weights is 0 or less. */
export function unweighRow<T>(row: usize, weights: usize, gain: T, bytes: usize): void {
  for (let x: usize = 0; x < bytes; x += 16) {
    const weight = v128.load(weights + x);
    const value = v128.mul<T>(v128.div<T>(v128.load(row + x), weight), v128.splat<T>(gain));
    v128.store(row + x, v128.andnot(value, v128.le<T>(weight, v128.splat<T>(0))));
  }
}
