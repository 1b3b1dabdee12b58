import { addProduct } from "./vectors";

/**
 * target = Σ weights[k] · rows[k] ÷ divisor, over bytes start to end. Each of the first `pairs` rows shares its weight,
 * and so one product, with its opposite at the list's end. Eight sums in flight hide the adder's latency.
 */
export function sumRows<T>(
  rows: usize,
  weights: usize,
  count: i32,
  pairs: i32,
  divisor: T,
  target: usize,
  start: usize,
  end: usize,
): void {
  const zero = v128.splat<i32>(0);
  const divisors = v128.splat<T>(divisor);
  for (let x = start; x < end; x += 128) {
    let s0 = zero;
    let s1 = zero;
    let s2 = zero;
    let s3 = zero;
    let s4 = zero;
    let s5 = zero;
    let s6 = zero;
    let s7 = zero;
    for (let k = 0; k < pairs; k++) {
      const weight = v128.load_splat<T>(weights + k * sizeof<T>());
      const row = load<usize>(rows + k * 4) + x;
      const opposite = load<usize>(rows + (count - 1 - k) * 4) + x;
      s0 = addProduct<T>(s0, weight, v128.add<T>(v128.load(row, 0), v128.load(opposite, 0)));
      s1 = addProduct<T>(s1, weight, v128.add<T>(v128.load(row, 16), v128.load(opposite, 16)));
      s2 = addProduct<T>(s2, weight, v128.add<T>(v128.load(row, 32), v128.load(opposite, 32)));
      s3 = addProduct<T>(s3, weight, v128.add<T>(v128.load(row, 48), v128.load(opposite, 48)));
      s4 = addProduct<T>(s4, weight, v128.add<T>(v128.load(row, 64), v128.load(opposite, 64)));
      s5 = addProduct<T>(s5, weight, v128.add<T>(v128.load(row, 80), v128.load(opposite, 80)));
      s6 = addProduct<T>(s6, weight, v128.add<T>(v128.load(row, 96), v128.load(opposite, 96)));
      s7 = addProduct<T>(s7, weight, v128.add<T>(v128.load(row, 112), v128.load(opposite, 112)));
    }
    for (let k = pairs; k < count - pairs; k++) {
      const weight = v128.load_splat<T>(weights + k * sizeof<T>());
      const row = load<usize>(rows + k * 4) + x;
      s0 = addProduct<T>(s0, weight, v128.load(row, 0));
      s1 = addProduct<T>(s1, weight, v128.load(row, 16));
      s2 = addProduct<T>(s2, weight, v128.load(row, 32));
      s3 = addProduct<T>(s3, weight, v128.load(row, 48));
      s4 = addProduct<T>(s4, weight, v128.load(row, 64));
      s5 = addProduct<T>(s5, weight, v128.load(row, 80));
      s6 = addProduct<T>(s6, weight, v128.load(row, 96));
      s7 = addProduct<T>(s7, weight, v128.load(row, 112));
    }
    const block = target + x;
    v128.store(block, s0, 0);
    v128.store(block, s1, 16);
    v128.store(block, s2, 32);
    v128.store(block, s3, 48);
    v128.store(block, s4, 64);
    v128.store(block, s5, 80);
    v128.store(block, s6, 96);
    v128.store(block, s7, 112);
  }
  if (divisor === 1) return;
  for (let at = target + start; at < target + end; at += 16) v128.store(at, v128.div<T>(v128.load(at), divisors));
}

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
