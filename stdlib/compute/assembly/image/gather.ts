import { addProduct } from "../shared/products";

/**
 * Each target pixel is a weighted sum of `taps` source pixels of its own. The tables list, for one vector of target
 * pixels after another, tap by tap, the byte offset and the weight of each lane.
 */
export function gatherRow<T>(
  source: usize,
  offsets: usize,
  weights: usize,
  taps: i32,
  target: usize,
  bytes: usize,
): void {
  for (let x: usize = 0; x < bytes; x += 16) {
    let sum = v128.splat<i32>(0);
    for (let k = 0; k < taps; k++) {
      let values = v128.load_zero<T>(source + load<usize>(offsets));
      values = v128.load_lane<T>(source + load<usize>(offsets, 4), values, 1);
      if (sizeof<T>() === 4) {
        values = v128.load_lane<f32>(source + load<usize>(offsets, 8), values, 2);
        values = v128.load_lane<f32>(source + load<usize>(offsets, 12), values, 3);
      }
      sum = addProduct<T>(sum, v128.load(weights), values);
      offsets += 64 / sizeof<T>();
      weights += 16;
    }
    v128.store(target + x, sum);
  }
}
