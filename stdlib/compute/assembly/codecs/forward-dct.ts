// The DCT of a block B as the matrix product C · B · Cᵀ, in f32.

const ROW: usize = 32;
const PARTIAL = memory.data(256, 16);
const SPECTRUM = memory.data(256, 16);

/**
 * Encodes `count` blocks that lie side by side in 8 rows of f32, `stride` bytes apart, to i16 coefficients.
 * `basis` holds C and then Cᵀ; `scales` holds the reciprocals of the quantisation steps.
 */
export function forwardDct(
  samples: usize,
  stride: usize,
  count: i32,
  basis: usize,
  scales: usize,
  blocks: usize,
): void {
  for (let i: usize = 0; i < <usize>count; i++) {
    multiply(basis, samples + i * ROW, stride, PARTIAL);
    multiply(PARTIAL, basis + 8 * ROW, ROW, SPECTRUM);
    for (let at: usize = 0; at < 8 * ROW; at += ROW) {
      const left = quantize(SPECTRUM + at, scales + at);
      const right = quantize(SPECTRUM + at + 16, scales + at + 16);
      v128.store(blocks + i * 128 + at / 2, i16x8.narrow_i32x4_s(left, right));
    }
  }
}

function multiply(a: usize, b: usize, bStride: usize, product: usize): void {
  for (let row: usize = 0; row < 8 * ROW; row += ROW) {
    let left = f32x4.splat(0);
    let right = f32x4.splat(0);
    for (let k: usize = 0; k < 8; k++) {
      const weight = v128.load32_splat(a + row + 4 * k);
      left = f32x4.add(left, f32x4.mul(weight, v128.load(b + k * bStride)));
      right = f32x4.add(right, f32x4.mul(weight, v128.load(b + k * bStride, 16)));
    }
    v128.store(product + row, left);
    v128.store(product + row, right, 16);
  }
}

function quantize(values: usize, scales: usize): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(v128.load(values), v128.load(scales))));
}
