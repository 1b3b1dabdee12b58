// The inverse DCT of Loeffler, Ligtenberg and Moschytz in fixed point. Its constants and rounding are those of
// libjpeg's default method, so that both give the same pixels.
import { clampLanes, middleLanes, times } from "./lanes";

const CONSTANT_BITS = 13;
/** A row of the 8×8 work blocks, which hold i32. */
const ROW: usize = 32;
const BLOCK = memory.data(256, 16);
const TRANSPOSED = memory.data(256, 16);

/** Decodes `count` blocks of i16 coefficients to 8 rows of i16 samples, `stride` bytes apart. */
export function inverseDct(
  blocks: usize,
  steps: usize,
  count: i32,
  target: usize,
  stride: usize,
  precision: i32,
): void {
  const guardBits = precision > 8 ? 1 : 2;
  for (let i = 0; i < count; i++) {
    dequantize(blocks + <usize>i * 128, steps);
    transformColumns(BLOCK, TRANSPOSED, CONSTANT_BITS - guardBits);
    transformColumns(TRANSPOSED, BLOCK, CONSTANT_BITS + guardBits + 3);
    storeSamples(target + <usize>i * 16, stride, precision);
  }
}

function dequantize(block: usize, steps: usize): void {
  for (let row: usize = 0; row < 8; row++) {
    const values = v128.load(block + row * 16);
    const factors = v128.load(steps + row * 16);
    v128.store(BLOCK + row * ROW, i32x4.extmul_low_i16x8_s(values, factors));
    v128.store(BLOCK + row * ROW, i32x4.extmul_high_i16x8_s(values, factors), 16);
  }
}

function storeSamples(target: usize, stride: usize, precision: i32): void {
  const middle = middleLanes(precision);
  for (let row: usize = 0; row < 8; row++) {
    const centered = i16x8.narrow_i32x4_s(v128.load(BLOCK + row * ROW), v128.load(BLOCK + row * ROW, 16));
    v128.store(target + row * stride, clampLanes(i16x8.add_sat_s(centered, middle), precision));
  }
}

/** Transforms each column, four at a time, drops `shift` bits, and stores the result transposed. */
function transformColumns(source: usize, target: usize, shift: i32): void {
  const rounding = i32x4.splat(1 << (shift - 1));
  for (let half: usize = 0; half < 2; half++) {
    const at = source + half * 16;
    const x0 = v128.load(at);
    const x1 = v128.load(at, ROW);
    const x2 = v128.load(at, 2 * ROW);
    const x3 = v128.load(at, 3 * ROW);
    const x4 = v128.load(at, 4 * ROW);
    const x5 = v128.load(at, 5 * ROW);
    const x6 = v128.load(at, 6 * ROW);
    const x7 = v128.load(at, 7 * ROW);

    // Even frequencies: a butterfly of 0 and 4, and a rotation of 2 and 6.
    const sum = i32x4.add(i32x4.shl(i32x4.add(x0, x4), CONSTANT_BITS), rounding);
    const difference = i32x4.add(i32x4.shl(i32x4.sub(x0, x4), CONSTANT_BITS), rounding);
    const rotation = times(i32x4.add(x2, x6), 4433);
    const outer = i32x4.add(rotation, times(x2, 6270));
    const inner = i32x4.sub(rotation, times(x6, 15137));
    const even0 = i32x4.add(sum, outer);
    const even1 = i32x4.add(difference, inner);
    const even2 = i32x4.sub(difference, inner);
    const even3 = i32x4.sub(sum, outer);

    // Odd frequencies: each output shares two of four products of pairs.
    const sum37 = i32x4.add(x3, x7);
    const sum15 = i32x4.add(x1, x5);
    const common = times(i32x4.add(sum37, sum15), 9633);
    const pair37 = i32x4.sub(common, times(sum37, 16069));
    const pair15 = i32x4.sub(common, times(sum15, 3196));
    const pair17 = times(i32x4.add(x1, x7), -7373);
    const pair35 = times(i32x4.add(x3, x5), -20995);
    const odd0 = i32x4.add(times(x1, 12299), i32x4.add(pair17, pair15));
    const odd1 = i32x4.add(times(x3, 25172), i32x4.add(pair35, pair37));
    const odd2 = i32x4.add(times(x5, 16819), i32x4.add(pair35, pair15));
    const odd3 = i32x4.add(times(x7, 2446), i32x4.add(pair17, pair37));

    const rows = target + half * 4 * ROW;
    storeTransposed(
      rows,
      shift,
      i32x4.add(even0, odd0),
      i32x4.add(even1, odd1),
      i32x4.add(even2, odd2),
      i32x4.add(even3, odd3),
    );
    storeTransposed(
      rows + 16,
      shift,
      i32x4.sub(even3, odd3),
      i32x4.sub(even2, odd2),
      i32x4.sub(even1, odd1),
      i32x4.sub(even0, odd0),
    );
  }
}

function storeTransposed(target: usize, shift: i32, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<i32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<i32>(c, d, 2, 6, 3, 7);
  v128.store(target, i32x4.shr_s(v128.shuffle<i64>(abLow, cdLow, 0, 2), shift));
  v128.store(target, i32x4.shr_s(v128.shuffle<i64>(abLow, cdLow, 1, 3), shift), ROW);
  v128.store(target, i32x4.shr_s(v128.shuffle<i64>(abHigh, cdHigh, 0, 2), shift), 2 * ROW);
  v128.store(target, i32x4.shr_s(v128.shuffle<i64>(abHigh, cdHigh, 1, 3), shift), 3 * ROW);
}
