const CONDENSED: usize = memory.data(64, 16);

/** Fills the run up to a multiple of eight elements, and gives its end. */
function padded(x: usize, count: i32, neutral: f64): usize {
  for (; count & 7; count++) store<f64>(x + 8 * count, neutral);
  return x + 8 * count;
}

/** What rounding took from `sum`, which is a + b: Knuth's two-sum. */
function roundingError(a: v128, b: v128, sum: v128): v128 {
  const added = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, added)), f64x2.sub(b, added));
}

function zeroIfNaN(values: v128): v128 {
  return v128.and(values, f64x2.eq(values, values));
}

/** Replaces the terms by a few with the same sum, and gives their number: four partial sums, and what each has lost. */
export function condense(x: usize, count: i32): i32 {
  const end = padded(x, count, 0);
  memory.fill(CONDENSED, 0, 64);
  accumulateRows(x, <i32>((end - x) / 32), 4, CONDENSED, CONDENSED + 32);
  memory.copy(x, CONDENSED, 64);
  return 8;
}

/** Adds `rows` rows of `width` terms to a row of sums, and what each addition loses to another row. */
export function accumulateRows(terms: usize, rows: i32, width: i32, sums: usize, losses: usize): void {
  const rowBytes = 8 * width;
  const end = terms + rows * rowBytes;
  for (let col = 0; col < rowBytes; col += 32) {
    let even = v128.load(sums + col);
    let odd = v128.load(sums + col, 16);
    let lostByEven = v128.load(losses + col);
    let lostByOdd = v128.load(losses + col, 16);
    for (let row = terms; row < end; row += rowBytes) {
      const first = v128.load(row + col);
      const second = v128.load(row + col, 16);
      const nextEven = f64x2.add(even, first);
      const nextOdd = f64x2.add(odd, second);
      lostByEven = f64x2.add(lostByEven, roundingError(even, first, nextEven));
      lostByOdd = f64x2.add(lostByOdd, roundingError(odd, second, nextOdd));
      even = nextEven;
      odd = nextOdd;
    }
    v128.store(sums + col, even);
    v128.store(sums + col, odd, 16);
    // An infinite sum has NaN for its error.
    v128.store(losses + col, zeroIfNaN(lostByEven));
    v128.store(losses + col, zeroIfNaN(lostByOdd), 16);
  }
}

/** The largest of `sign` × element, where `sign` is 1 or -1. NaN if any element is. */
export function largest(x: usize, count: i32, sign: i32): f64 {
  return sign > 0 ? inline.always(extreme(true, x, count)) : -inline.always(extreme(false, x, count));
}

function extreme(isMaximum: bool, x: usize, count: i32): f64 {
  const neutral = isMaximum ? -Infinity : Infinity;
  const end = padded(x, count, neutral);
  let best = f64x2.splat(neutral);
  let areNumbers = i64x2.splat(-1);
  for (; x < end; x += 64) {
    const second = v128.load(x, 16);
    const fourth = v128.load(x, 48);
    const low = inline.always(better(isMaximum, v128.load(x), second));
    const high = inline.always(better(isMaximum, v128.load(x, 32), fourth));
    // The better of a pair is NaN if the first is, so one comparison with the second finds NaN in either.
    const lowHolds = isMaximum ? f64x2.ge(low, second) : f64x2.le(low, second);
    const highHolds = isMaximum ? f64x2.ge(high, fourth) : f64x2.le(high, fourth);
    areNumbers = v128.and(areNumbers, v128.and(lowHolds, highHolds));
    best = inline.always(better(isMaximum, best, inline.always(better(isMaximum, low, high))));
  }
  const swapped = v128.shuffle<f64>(best, best, 1, 0);
  return i64x2.all_true(areNumbers) ? f64x2.extract_lane(inline.always(better(isMaximum, best, swapped)), 0) : NaN;
}

/** Unlike `max` and `min`, these take one instruction. They give `a` if either is NaN. */
function better(isMaximum: bool, a: v128, b: v128): v128 {
  return isMaximum ? f64x2.pmax(a, b) : f64x2.pmin(a, b);
}

export function excessLoss(x: usize, count: i32, low: f64, high: f64, harmlessShare: f64): f64 {
  const end = padded(x, count, 0);
  let errors = f64x2.splat(0);
  let sizes = errors;
  let least = errors;
  let greatest = errors;
  for (; x < end; x += 32) {
    const first = v128.load(x);
    const second = v128.load(x, 16);
    errors = f64x2.add(errors, f64x2.add(distanceToWhole(first), distanceToWhole(second)));
    sizes = f64x2.add(sizes, f64x2.add(f64x2.abs(first), f64x2.abs(second)));
    least = f64x2.pmin(least, f64x2.pmin(first, second));
    greatest = f64x2.pmax(greatest, f64x2.pmax(first, second));
  }
  const excesses = f64x2.sub(errors, f64x2.mul(sizes, f64x2.splat(harmlessShare)));
  const isClipped = v128.or(f64x2.lt(least, f64x2.splat(low)), f64x2.ge(greatest, f64x2.splat(high)));
  if (v128.any_true(v128.or(isClipped, f64x2.ne(excesses, excesses)))) return Infinity;
  return f64x2.extract_lane(excesses, 0) + f64x2.extract_lane(excesses, 1);
}

function distanceToWhole(values: v128): v128 {
  return f64x2.abs(f64x2.sub(values, f64x2.nearest(values)));
}
