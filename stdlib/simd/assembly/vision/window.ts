// A square window of bilinear samples about a point of an f32 picture. Its rows are PATCH_STRIDE bytes apart.
// Samples beyond the picture's sides come from other rows or from its guard bytes, and are given no weight.
import { blend } from "./lanes";

const LARGEST_SIDE = 104;
export const PATCH_STRIDE: usize = (LARGEST_SIDE + 4) * 4;
export const PATCH_BYTES = (LARGEST_SIDE + 4) * (LARGEST_SIDE + 4) * 4;

function blendAlongRow(at: usize, fraction: v128): v128 {
  return blend(v128.load(at), v128.load(at, 4), fraction);
}

function clampedRow(picture: usize, width: i32, height: i32, y: i32): usize {
  return picture + <usize>(min(max(y, 0), height - 1) * width) * 4;
}

export function samplePatch(picture: usize, width: i32, height: i32, x: f64, y: f64, radius: i32, patch: usize): void {
  const left = <i32>floor(x) - radius;
  const top = <i32>floor(y) - radius;
  const alongX = f32x4.splat(<f32>(x - floor(x)));
  const alongY = f32x4.splat(<f32>(y - floor(y)));
  const side = 2 * radius + 1;
  for (let col = 0; col < side; col += 4) {
    const offset = <usize>((left + col) * 4);
    let above = blendAlongRow(clampedRow(picture, width, height, top) + offset, alongX);
    for (let row = 0; row < side; row++) {
      const below = blendAlongRow(clampedRow(picture, width, height, top + row + 1) + offset, alongX);
      v128.store(patch + <usize>row * PATCH_STRIDE + <usize>col * 4, blend(above, below, alongY));
      above = below;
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
  for (let i = 0; i < 2 * radius + 4; i++) {
    store<f32>(target + <usize>i * 4, i >= first && i <= last ? load<f32>(weights + <usize>i * 4) : 0);
  }
}
