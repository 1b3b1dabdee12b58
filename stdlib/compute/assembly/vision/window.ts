// A square window of bilinear samples about a point of an f32 picture. Its rows are PATCH_STRIDE bytes apart.
// Samples beyond the picture's sides come from other rows or from its guard bytes, and are given no weight.
import { blend } from "./lanes";

const LARGEST_SIDE = 104;
export const PATCH_STRIDE: usize = (LARGEST_SIDE + 4) * 4;
export const PATCH_BYTES = (LARGEST_SIDE + 4) * (LARGEST_SIDE + 4) * 4;

/** The address of the first pixel that the window needs from each row. */
const ROW_STARTS = memory.data((LARGEST_SIDE + 1) * 4, 16);

function blendAlongRow(at: usize, fraction: v128): v128 {
  return blend(v128.load(at), v128.load(at, 4), fraction);
}

export function samplePatch(picture: usize, width: i32, height: i32, x: f64, y: f64, radius: i32, patch: usize): void {
  const left = <i32>floor(x) - radius;
  const top = <i32>floor(y) - radius;
  const alongX = f32x4.splat(<f32>(x - floor(x)));
  const alongY = f32x4.splat(<f32>(y - floor(y)));
  const side = 2 * radius + 1;
  for (let row = 0; row <= side; row++) {
    store<usize>(ROW_STARTS + row * 4, picture + (min(max(top + row, 0), height - 1) * width + left) * 4);
  }
  // Eight columns at a time, from the top down, so that each row is blended along x only once.
  for (let col: usize = 0; col < <usize>side * 4; col += 32) {
    let above = blendAlongRow(load<usize>(ROW_STARTS) + col, alongX);
    let aboveNext = blendAlongRow(load<usize>(ROW_STARTS) + col + 16, alongX);
    for (let row = 1, target = patch + col; row <= side; row++, target += PATCH_STRIDE) {
      const source = load<usize>(ROW_STARTS + row * 4) + col;
      const below = blendAlongRow(source, alongX);
      const belowNext = blendAlongRow(source + 16, alongX);
      v128.store(target, blend(above, below, alongY));
      v128.store(target, blend(aboveNext, belowNext, alongY), 16);
      above = below;
      aboveNext = belowNext;
    }
  }
}

/**
 * Copies the window's weights along one axis, with zero where the sample about `from` has no neighbours on both
 * sides, or the sample about `to` lies outside the picture.
 */
export function maskWeights(weights: usize, radius: i32, length: i32, from: f64, to: f64, target: usize): void {
  const first = <i32>ceil(max(1 - from, -to)) + radius;
  const last = min(<i32>floor(min(length - 2 - from, length - 1 - to)), radius) + radius;
  for (let i = 0; i <= 2 * radius; i += 4) {
    const indices = i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3));
    const isInside = v128.and(i32x4.ge_s(indices, i32x4.splat(first)), i32x4.le_s(indices, i32x4.splat(last)));
    v128.store(target + i * 4, v128.and(isInside, v128.load(weights + i * 4)));
  }
}
