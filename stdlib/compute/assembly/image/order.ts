// For floats, `pmin` and `pmax` take one instruction but drop NaN. So NaN is tracked in a mask, whose set bits are NaN
// as well.

function lesser<T>(a: v128, b: v128): v128 {
  if (isFloat<T>()) return v128.pmin<T>(a, b);
  else return v128.min<T>(a, b);
}

function greater<T>(a: v128, b: v128): v128 {
  if (isFloat<T>()) return v128.pmax<T>(a, b);
  else return v128.max<T>(a, b);
}

function withNaN<T>(mask: v128, values: v128): v128 {
  return isFloat<T>() ? v128.or(mask, v128.ne<T>(values, values)) : mask;
}

/** target = the least or the greatest of the rows. */
export function extremumRow<T>(
  rows: usize,
  count: i32,
  isGreatest: bool,
  target: usize,
  start: usize,
  end: usize,
): void {
  // Flipping a float's sign, or all the bits of a byte, reverses the order.
  const flip = isGreatest ? v128.splat<T>(isFloat<T>() ? <T>-0.0 : <T>255) : v128.splat<i32>(0);
  for (let x = start; x < end; x += 32) {
    let leastA = v128.splat<T>(isFloat<T>() ? <T>Infinity : <T>255);
    let leastB = leastA;
    let nanA = v128.splat<i32>(0);
    let nanB = nanA;
    for (let k = 0; k < count; k++) {
      const row = load<usize>(rows + k * 4) + x;
      const a = v128.xor(flip, v128.load(row));
      const b = v128.xor(flip, v128.load(row, 16));
      leastA = lesser<T>(leastA, a);
      leastB = lesser<T>(leastB, b);
      nanA = withNaN<T>(nanA, a);
      nanB = withNaN<T>(nanB, b);
    }
    v128.store(target + x, v128.or(v128.xor(flip, leastA), nanA));
    v128.store(target + x, v128.or(v128.xor(flip, leastB), nanB), 16);
  }
}

function sortPair<T>(lower: usize, upper: usize): void {
  const a = v128.load(lower);
  const b = v128.load(upper);
  v128.store(lower, lesser<T>(a, b));
  v128.store(upper, greater<T>(a, b));
}

/**
 * target = the median of the rows. A block of each row is copied to a cell of 128 bytes; `network` lists the pairs of
 * cells to put in order, after which the middle cell holds the median.
 */
export function selectRow<T>(
  rows: usize,
  count: i32,
  network: usize,
  steps: i32,
  cells: usize,
  target: usize,
  start: usize,
  end: usize,
): void {
  for (let x = start; x < end; x += 128) {
    for (let lane: usize = 0; lane < 128; lane += 16) {
      let nan = v128.splat<i32>(0);
      for (let k = 0; k < count; k++) {
        const values = v128.load(load<usize>(rows + k * 4) + x + lane);
        nan = withNaN<T>(nan, values);
        v128.store(cells + k * 128 + lane, values);
      }
      v128.store(target + x + lane, nan);
    }
    for (let step = 0; step < steps; step++) {
      const lower = cells + load<usize>(network + step * 8) * 128;
      const upper = cells + load<usize>(network + step * 8, 4) * 128;
      for (let lane: usize = 0; lane < 128; lane += 32) {
        sortPair<T>(lower + lane, upper + lane);
        sortPair<T>(lower + lane + 16, upper + lane + 16);
      }
    }
    const middle = cells + (count >> 1) * 128;
    for (let lane: usize = 0; lane < 128; lane += 16) {
      v128.store(target + x + lane, v128.or(v128.load(target + x + lane), v128.load(middle + lane)));
    }
  }
}
