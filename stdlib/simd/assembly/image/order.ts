// `pmin` and `pmax` take one instruction but drop NaN, so NaN is tracked in a mask, whose set bits are NaN as well.

/** target = the least of the rows when `sign` is 1, and the greatest when it is -1. */
export function extremumRow<T>(rows: usize, count: i32, sign: T, target: usize, start: usize, end: usize): void {
  const signs = v128.splat<T>(sign);
  for (let x = start; x < end; x += 32) {
    let leastA = v128.splat<T>(<T>Infinity);
    let leastB = leastA;
    let nanA = v128.splat<i32>(0);
    let nanB = nanA;
    for (let k = 0; k < count; k++) {
      const row = load<usize>(rows + k * 4) + x;
      const a = v128.mul<T>(signs, v128.load(row));
      const b = v128.mul<T>(signs, v128.load(row, 16));
      leastA = v128.pmin<T>(leastA, a);
      leastB = v128.pmin<T>(leastB, b);
      nanA = v128.or(nanA, v128.ne<T>(a, a));
      nanB = v128.or(nanB, v128.ne<T>(b, b));
    }
    v128.store(target + x, v128.or(v128.mul<T>(signs, leastA), nanA));
    v128.store(target + x, v128.or(v128.mul<T>(signs, leastB), nanB), 16);
  }
}

function sortPair<T>(lower: usize, upper: usize): void {
  const a = v128.load(lower);
  const b = v128.load(upper);
  v128.store(lower, v128.pmin<T>(a, b));
  v128.store(upper, v128.pmax<T>(a, b));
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
        nan = v128.or(nan, v128.ne<T>(values, values));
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
