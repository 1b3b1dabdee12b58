// From interleaved pixels of u8 to the f32 samples of one component: a weighted sum of the channels, plus an offset.

/** Fills `rows` rows of `width` samples, a multiple of 4. Each has one pixel, or with `isHalved` the mean of 2×2. */
export function mixComponent(
  pixels: usize,
  stride: usize,
  channels: usize,
  weights: usize,
  offset: f32,
  isHalved: bool,
  samples: usize,
  width: usize,
  rows: usize,
): void {
  // Picks the first channel of four pixels. An index of 0x80 or more gives a byte of zero.
  const picks = i32x4.add(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(<i32>channels)), i32x4.splat(<i32>0x80808000));
  const step: usize = isHalved ? 2 : 1;
  for (let y: usize = 0; y < rows; y++) {
    for (let x: usize = 0; x < width; x += 4) {
      const at = pixels + step * (y * stride + x * channels);
      let mixed = mixFour(at, channels, weights, picks);
      if (isHalved) {
        const next = at + 4 * channels;
        const left = f32x4.add(mixed, mixFour(at + stride, channels, weights, picks));
        const right = f32x4.add(
          mixFour(next, channels, weights, picks),
          mixFour(next + stride, channels, weights, picks),
        );
        const sums = f32x4.add(f32x4.shuffle(left, right, 0, 2, 4, 6), f32x4.shuffle(left, right, 1, 3, 5, 7));
        mixed = f32x4.mul(sums, f32x4.splat(0.25));
      }
      v128.store(samples + 4 * (y * width + x), f32x4.add(mixed, f32x4.splat(offset)));
    }
  }
}

function mixFour(pixels: usize, channels: usize, weights: usize, picks: v128): v128 {
  let sum = f32x4.splat(0);
  for (let k: usize = 0; k < channels; k++) {
    const values = f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(pixels + k), picks));
    sum = f32x4.add(sum, f32x4.mul(values, v128.load32_splat(weights + 4 * k)));
  }
  return sum;
}
