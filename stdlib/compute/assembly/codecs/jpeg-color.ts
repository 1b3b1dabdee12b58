// From separate rows of i16 samples to pixels.
import { clampLanes, middleLanes, times } from "./lanes";

// JFIF's coefficients, with 16 bits of fraction.
const RED_FROM_CR = 91881;
const GREEN_FROM_CB = -22554;
const GREEN_FROM_CR = -46802;
const BLUE_FROM_CB = 116130;

export function yccToRgb(
  y: usize,
  cb: usize,
  cr: usize,
  r: usize,
  g: usize,
  b: usize,
  count: i32,
  precision: i32,
): void {
  const middle = middleLanes(precision);
  for (let at: usize = 0; at < <usize>count * 2; at += 16) {
    const luma = v128.load(y + at);
    const blueness = i16x8.sub(v128.load(cb + at), middle);
    const redness = i16x8.sub(v128.load(cr + at), middle);
    const cbLow = i32x4.extend_low_i16x8_s(blueness);
    const cbHigh = i32x4.extend_high_i16x8_s(blueness);
    const crLow = i32x4.extend_low_i16x8_s(redness);
    const crHigh = i32x4.extend_high_i16x8_s(redness);
    const greenLow = i32x4.add(times(cbLow, GREEN_FROM_CB), times(crLow, GREEN_FROM_CR));
    const greenHigh = i32x4.add(times(cbHigh, GREEN_FROM_CB), times(crHigh, GREEN_FROM_CR));
    v128.store(r + at, shifted(luma, times(crLow, RED_FROM_CR), times(crHigh, RED_FROM_CR), precision));
    v128.store(g + at, shifted(luma, greenLow, greenHigh, precision));
    v128.store(b + at, shifted(luma, times(cbLow, BLUE_FROM_CB), times(cbHigh, BLUE_FROM_CB), precision));
  }
}

/** Luma plus rounded fixed-point offsets, kept from black to white. */
function shifted(luma: v128, low: v128, high: v128, precision: i32): v128 {
  const half = i32x4.splat(1 << 15);
  const offsets = i16x8.narrow_i32x4_s(i32x4.shr_s(i32x4.add(low, half), 16), i32x4.shr_s(i32x4.add(high, half), 16));
  return clampLanes(i16x8.add(luma, offsets), precision);
}

/** Writes one of `channels` interleaved channels of u8 or u16. A `flip` of all ones inverts the samples. */
export function interleave(source: usize, target: usize, count: u32, channels: u32, isWide: bool, flip: u16): void {
  if (isWide)
    for (let x: u32 = 0; x < count; x++) store<u16>(target + 2 * x * channels, load<u16>(source + 2 * x) ^ flip);
  else for (let x: u32 = 0; x < count; x++) store<u8>(target + x * channels, load<u16>(source + 2 * x) ^ flip);
}

/** The usual case of `interleave`, eight pixels at a time. */
export function interleaveRgb8(r: usize, g: usize, b: usize, target: usize, count: i32): void {
  for (let x: usize = 0; x < <usize>count; x += 8) {
    const redGreen = i8x16.narrow_i16x8_u(v128.load(r + 2 * x), v128.load(g + 2 * x));
    const blue = v128.load(b + 2 * x);
    v128.store(target + 3 * x, i8x16.shuffle(redGreen, blue, 0, 8, 16, 1, 9, 18, 2, 10, 20, 3, 11, 22, 4, 12, 24, 5));
    v128.store(target + 3 * x, i8x16.shuffle(redGreen, blue, 13, 26, 6, 14, 28, 7, 15, 30, 0, 0, 0, 0, 0, 0, 0, 0), 16);
  }
}
