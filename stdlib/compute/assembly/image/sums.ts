import { addProduct } from "../shared/products";

/**
 * target = Σ weights[k] · rows[k] ÷ divisor, over bytes start to end. Each of the first `pairs` rows shares its weight,
 * and so one product, with its opposite at the list's end. V8 loads all of a step's operands before it computes, so
 * more than four sums of two rows each would not fit in its registers.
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
  const unpaired = rows + pairs * 4;
  const last = rows + (count - 1) * 4;
  const lastUnpaired = last - pairs * 4;
  for (let x = start; x < end; x += 64) {
    let s0 = zero;
    let s1 = zero;
    let s2 = zero;
    let s3 = zero;
    let entry = rows;
    let weightAt = weights;
    for (let mirror = last; entry < unpaired; mirror -= 4) {
      const weight = v128.load_splat<T>(weightAt);
      const row = load<usize>(entry) + x;
      const opposite = load<usize>(mirror) + x;
      s0 = addProduct<T>(s0, weight, v128.add<T>(v128.load(row, 0), v128.load(opposite, 0)));
      s1 = addProduct<T>(s1, weight, v128.add<T>(v128.load(row, 16), v128.load(opposite, 16)));
      s2 = addProduct<T>(s2, weight, v128.add<T>(v128.load(row, 32), v128.load(opposite, 32)));
      s3 = addProduct<T>(s3, weight, v128.add<T>(v128.load(row, 48), v128.load(opposite, 48)));
      entry += 4;
      weightAt += sizeof<T>();
    }
    for (; entry <= lastUnpaired; entry += 4) {
      const weight = v128.load_splat<T>(weightAt);
      const row = load<usize>(entry) + x;
      s0 = addProduct<T>(s0, weight, v128.load(row, 0));
      s1 = addProduct<T>(s1, weight, v128.load(row, 16));
      s2 = addProduct<T>(s2, weight, v128.load(row, 32));
      s3 = addProduct<T>(s3, weight, v128.load(row, 48));
      weightAt += sizeof<T>();
    }
    const block = target + x;
    v128.store(block, s0, 0);
    v128.store(block, s1, 16);
    v128.store(block, s2, 32);
    v128.store(block, s3, 48);
  }
  if (divisor === 1) return;
  for (let at = target + start; at < target + end; at += 16) v128.store(at, v128.div<T>(v128.load(at), divisors));
}
