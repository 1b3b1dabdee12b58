// Chroma upsampling on rows of u16. A sample at half resolution is interpolated with weights 3/4 and 1/4 in each
// direction. The callers' rounding terms alternate, so that rounding has no bias.

/** Four times the vertically interpolated row. */
export function blendRows(near: usize, far: usize, sums: usize, count: i32): void {
  for (let at: usize = 0; at < <usize>count * 2; at += 16) {
    v128.store(sums + at, i16x8.add(triple(v128.load(near + at)), v128.load(far + at)));
  }
}

/** Finishes a row of `blendRows` that is already at full width. */
export function descaleRow(sums: usize, target: usize, count: i32, rounding: i16): void {
  for (let at: usize = 0; at < <usize>count * 2; at += 16) {
    v128.store(target + at, i16x8.shr_u(i16x8.add(v128.load(sums + at), i16x8.splat(rounding)), 2));
  }
}

/** Finishes a row of `blendRows` at twice its width. Writes one element before `sums` and one after. */
export function doubleColumns(sums: usize, target: usize, count: i32, evenRounding: i16, oddRounding: i16): void {
  const bytes = <usize>count * 2;
  store<u16>(sums - 2, load<u16>(sums));
  store<u16>(sums + bytes, load<u16>(sums + bytes - 2));
  for (let at: usize = 0; at < bytes; at += 16) {
    const near = triple(v128.load(sums + at));
    const even = i16x8.shr_u(i16x8.add(i16x8.add(near, v128.load(sums + at - 2)), i16x8.splat(evenRounding)), 4);
    const odd = i16x8.shr_u(i16x8.add(i16x8.add(near, v128.load(sums + at + 2)), i16x8.splat(oddRounding)), 4);
    v128.store(target + 2 * at, v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11));
    v128.store(target + 2 * at, v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  }
}

/** Nearest-neighbour widening of a row that has `samples` for every `pixels`. */
export function repeatColumns(source: usize, target: usize, width: u32, samples: u32, pixels: u32): void {
  for (let x: u32 = 0; x < width; x++) store<u16>(target + 2 * x, load<u16>(source + 2 * ((x * samples) / pixels)));
}

function triple(values: v128): v128 {
  return i16x8.add(values, i16x8.add(values, values));
}
