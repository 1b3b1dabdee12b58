// Between strided samples of any element type and a row of floats, with room for four more at the end of each.
// The order is that of TYPE_CODES in element-type.ts.
enum Type {
  F64,
  F32,
  I32,
  U32,
  I16,
  U16,
  I8,
  U8,
}

/** Four bytes at most this far apart lie in one vector. */
const WIDEST_BYTE_STRIDE = 5;

export function copyBytes(source: usize, sourceStride: i32, count: i32, target: usize, targetStride: i32): void {
  for (let i = 0; i < count; i++) store<u8>(target + i * targetStride, load<u8>(source + i * sourceStride));
}

export function unpackRow<T>(type: i32, source: usize, stride: i32, count: i32, target: usize): void {
  if (type === Type.U8 && stride > 0 && stride <= WIDEST_BYTE_STRIDE) unpackBytes<T>(source, stride, count, target);
  else if (type === Type.U8) unpackEach<u8, T>(source, stride, count, target);
  else if (type === Type.I8) unpackEach<i8, T>(source, stride, count, target);
  else if (type === Type.U16) unpackEach<u16, T>(source, stride, count, target);
  else if (type === Type.I16) unpackEach<i16, T>(source, stride, count, target);
  else if (type === Type.U32) unpackEach<u32, T>(source, stride, count, target);
  else if (type === Type.I32) unpackEach<i32, T>(source, stride, count, target);
  else if (type === Type.F32 && sizeof<T>() === 8 && stride === 1) widenFloats(source, count, target);
  else if (type === Type.F32) unpackEach<f32, T>(source, stride, count, target);
  else unpackEach<f64, T>(source, stride, count, target);
}

function unpackEach<Sample, T>(source: usize, stride: i32, count: i32, target: usize): void {
  for (let i = 0; i < count; i++) {
    store<T>(target + i * sizeof<T>(), <T>load<Sample>(source + i * stride * sizeof<Sample>()));
  }
}

function widenFloats(source: usize, count: i32, target: usize): void {
  for (const end = source + 4 * count; source < end; source += 16, target += 32) {
    v128.store(target, f64x2.promote_low_f32x4(v128.load64_zero(source)));
    v128.store(target, f64x2.promote_low_f32x4(v128.load64_zero(source, 8)), 16);
  }
}

function unpackBytes<T>(source: usize, stride: i32, count: i32, target: usize): void {
  // An index with its high bit set makes a swizzle give zero, so each byte widens to 32 bits.
  const picks = v128.or(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(stride)), i32x4.splat(0x80808000));
  for (let i = 0; i < count; i += 4) {
    const values = f32x4.convert_i32x4_s(v128.swizzle(v128.load(source + i * stride), picks));
    const at = target + i * sizeof<T>();
    if (sizeof<T>() === 4) {
      v128.store(at, values);
    } else {
      v128.store(at, f64x2.promote_low_f32x4(values));
      v128.store(at, f64x2.promote_low_f32x4(v128.shuffle<f32>(values, values, 2, 3, 2, 3)), 16);
    }
  }
}

/** Integers round half up and saturate; NaN becomes 0. */
export function packRow<T>(type: i32, source: usize, count: i32, target: usize, stride: i32): void {
  if (type === Type.U8) packBytes<T>(source, count, target, stride);
  else if (type === Type.I8) packIntegers<T, i8>(source, count, target, stride, i8.MIN_VALUE, i8.MAX_VALUE);
  else if (type === Type.U16) packIntegers<T, u16>(source, count, target, stride, 0, u16.MAX_VALUE);
  else if (type === Type.I16) packIntegers<T, i16>(source, count, target, stride, i16.MIN_VALUE, i16.MAX_VALUE);
  else if (type === Type.U32) packIntegers<T, u32>(source, count, target, stride, 0, u32.MAX_VALUE);
  else if (type === Type.I32) packIntegers<T, i32>(source, count, target, stride, i32.MIN_VALUE, i32.MAX_VALUE);
  else if (type === Type.F32 && sizeof<T>() === 8 && stride === 1) narrowFloats(source, count, target);
  else if (type === Type.F32) packFloats<T, f32>(source, count, target, stride);
  else packFloats<T, f64>(source, count, target, stride);
}

function packFloats<T, Sample>(source: usize, count: i32, target: usize, stride: i32): void {
  for (let i = 0; i < count; i++) {
    store<Sample>(target + i * stride * sizeof<Sample>(), <Sample>load<T>(source + i * sizeof<T>()));
  }
}

function narrowFloats(source: usize, count: i32, target: usize): void {
  for (const end = target + 4 * count; target < end; source += 32, target += 16) {
    const low = f32x4.demote_f64x2_zero(v128.load(source));
    v128.store(target, v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(v128.load(source, 16)), 0, 2));
  }
}

function packIntegers<T, Sample>(source: usize, count: i32, target: usize, stride: i32, least: f64, most: f64): void {
  for (let i = 0; i < count; i++) {
    let value = <f64>v128.extract_lane<T>(rounded<T>(v128.load_splat<T>(source + i * sizeof<T>())), 0);
    if (value < least) value = least;
    if (value > most) value = most;
    store<Sample>(target + i * stride * sizeof<Sample>(), <Sample>(<i64>value));
  }
}

/** As `Math.round`. Adding a half first would carry the number just below a half up to 1. */
function rounded<T>(values: v128): v128 {
  const above = v128.ceil<T>(values);
  const isTooFar = v128.gt<T>(v128.sub<T>(above, v128.splat<T>(0.5)), values);
  return v128.sub<T>(above, v128.and(isTooFar, v128.splat<T>(1)));
}

function packBytes<T>(source: usize, count: i32, target: usize, stride: i32): void {
  const zero = f32x4.splat(0);
  const white = f32x4.splat(255);
  // Adding 2²³ to a whole number leaves it in the low bits, at less cost than a saturating conversion.
  const shift = f32x4.splat(8388608);
  const whole = count & ~3;
  for (let i = 0; i < whole; i += 4) {
    const from = source + i * sizeof<T>();
    let levels = rounded<T>(v128.load(from));
    if (sizeof<T>() === 8) {
      const upper = f32x4.demote_f64x2_zero(rounded<T>(v128.load(from, 16)));
      levels = v128.shuffle<f32>(f32x4.demote_f64x2_zero(levels), upper, 0, 1, 4, 5);
    }
    const bytes = f32x4.add(f32x4.pmin(white, f32x4.pmax(zero, levels)), shift);
    const at = target + i * stride;
    if (stride === 1) {
      v128.store32_lane(at, i8x16.shuffle(bytes, bytes, 0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12), 0);
    } else {
      v128.store8_lane(at, bytes, 0);
      v128.store8_lane(at + stride, bytes, 4);
      v128.store8_lane(at + 2 * stride, bytes, 8);
      v128.store8_lane(at + 3 * stride, bytes, 12);
    }
  }
  packIntegers<T, u8>(source + whole * sizeof<T>(), count - whole, target + whole * stride, stride, 0, 255);
}
