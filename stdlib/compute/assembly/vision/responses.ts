// Corner and blob measures on f32 planes. A plane is treated as one long row of `bytes` bytes, in which the pixel
// below is `stride` bytes on; the caller leaves margins for what is read beyond the ends, and ignores what wraps.

function load3(at: usize, step: usize, outer: v128, middle: v128): v128 {
  const ends = f32x4.add(v128.load(at - step), v128.load(at + step));
  return f32x4.add(f32x4.mul(outer, ends), f32x4.mul(middle, v128.load(at)));
}

/** Scharr's derivative along `step`, smoothed along `across`, per pixel. */
export function slope(at: usize, step: usize, across: usize): v128 {
  const outer = f32x4.splat(3.0 / 32);
  const middle = f32x4.splat(10.0 / 32);
  return f32x4.sub(load3(at + step, across, outer, middle), load3(at - step, across, outer, middle));
}

/** The three entries of the structure tensor, before smoothing. */
export function gradientProducts(
  pixels: usize,
  stride: usize,
  bytes: usize,
  gain: f32,
  xx: usize,
  xy: usize,
  yy: usize,
): void {
  const gains = f32x4.splat(gain);
  for (let at: usize = 0; at < bytes; at += 16) {
    const dx = f32x4.mul(gains, slope(pixels + at, 4, stride));
    const dy = f32x4.mul(gains, slope(pixels + at, stride, 4));
    v128.store(xx + at, f32x4.mul(dx, dx));
    v128.store(xy + at, f32x4.mul(dx, dy));
    v128.store(yy + at, f32x4.mul(dy, dy));
  }
}

/** A symmetric filter whose weights are listed from the centre outward. */
export function smoothAlong(
  source: usize,
  step: usize,
  bytes: usize,
  weights: usize,
  radius: usize,
  target: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const centre = source + at;
    let sum = f32x4.mul(v128.load32_splat(weights), v128.load(centre));
    for (let k: usize = 1; k <= radius; k++) {
      const pair = f32x4.add(v128.load(centre - k * step), v128.load(centre + k * step));
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(weights + 4 * k), pair));
    }
    v128.store(target + at, sum);
  }
}

function determinant(xx: v128, xy: v128, yy: v128): v128 {
  return f32x4.sub(f32x4.mul(xx, yy), f32x4.mul(xy, xy));
}

/** det − k · trace² of the structure tensor. */
export function harris(xx: usize, xy: usize, yy: usize, bytes: usize, k: f32, target: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const trace = f32x4.add(v128.load(xx + at), v128.load(yy + at));
    const det = determinant(v128.load(xx + at), v128.load(xy + at), v128.load(yy + at));
    v128.store(target + at, f32x4.sub(det, f32x4.mul(f32x4.splat(k), f32x4.mul(trace, trace))));
  }
}

/** The smaller eigenvalue of the structure tensor. */
export function shiTomasi(xx: usize, xy: usize, yy: usize, bytes: usize, target: usize): void {
  const half = f32x4.splat(0.5);
  for (let at: usize = 0; at < bytes; at += 16) {
    const mean = f32x4.mul(half, f32x4.add(v128.load(xx + at), v128.load(yy + at)));
    const excess = f32x4.sub(v128.load(xx + at), mean);
    const mixed = v128.load(xy + at);
    const spread = f32x4.sqrt(f32x4.add(f32x4.mul(excess, excess), f32x4.mul(mixed, mixed)));
    v128.store(target + at, f32x4.sub(mean, spread));
  }
}

/** Positive in blobs, dark or light; negative at saddles; zero along straight edges. */
export function hessianDeterminant(pixels: usize, stride: usize, bytes: usize, gain: f32, target: usize): void {
  const outer = f32x4.splat(gain);
  const middle = f32x4.splat(-2 * gain);
  const quarter = f32x4.splat(gain / 4);
  for (let at: usize = 0; at < bytes; at += 16) {
    const centre = pixels + at;
    const falling = f32x4.add(v128.load(centre - stride - 4), v128.load(centre + stride + 4));
    const rising = f32x4.add(v128.load(centre - stride + 4), v128.load(centre + stride - 4));
    const xy = f32x4.mul(quarter, f32x4.sub(falling, rising));
    v128.store(target + at, determinant(load3(centre, 4, outer, middle), xy, load3(centre, stride, outer, middle)));
  }
}

function largestOf3(at: usize): v128 {
  return f32x4.pmax(f32x4.pmax(v128.load(at - 4), v128.load(at)), v128.load(at + 4));
}

/**
 * Lists the columns at which a row exceeds `floor` and its eight neighbours, and gives their number. Of equal
 * neighbours the first counts.
 */
export function findRowPeaks(row: usize, stride: usize, width: i32, floor: f32, columns: usize): i32 {
  let count = 0;
  for (let x = 0; x < width; x += 4) {
    const at = row + <usize>x * 4;
    const earlier = f32x4.pmax(f32x4.pmax(largestOf3(at - stride), v128.load(at - 4)), f32x4.splat(floor));
    const later = f32x4.pmax(largestOf3(at + stride), v128.load(at + 4));
    const values = v128.load(at);
    let lanes = i32x4.bitmask(v128.and(f32x4.gt(values, earlier), f32x4.ge(values, later)));
    for (; lanes !== 0 && x + ctz(lanes) < width; lanes &= lanes - 1) store<i32>(columns + 4 * count++, x + ctz(lanes));
  }
  return count;
}
