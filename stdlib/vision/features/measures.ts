import type { Band, Measure } from "./peaks.ts";

/** Slopes and curvatures below this share of the largest pixel value cannot be told from f32 rounding. */
const FAINTEST = 2e-5;

/** Harris's measure with the constant `k`, or without it Shi and Tomasi's. `magnitude` is the largest pixel value. */
export function cornerMeasure(sigma: number, k: number | undefined, magnitude: number): Measure {
  const radius = Math.ceil(2.5 * sigma);
  const bell = Array.from({ length: radius + 1 }, (_, offset) => Math.exp(-0.5 * (offset / sigma) ** 2));
  const total = 2 * bell.reduce((sum, weight) => sum + weight) - 1;
  return {
    reach: radius + 1,
    weights: bell.map((weight) => weight / total),
    scratchPlanes: 3,
    floor: FAINTEST ** (k === undefined ? 2 : 4),
    respond({ kernels, pixels, response, scratch, weights, stride, bytes }: Band): void {
      const [xx, xy, yy] = scratch;
      kernels.gradientProducts(pixels, stride, bytes, 1 / magnitude, xx, xy, yy);
      for (const plane of scratch) {
        kernels.smoothAlong(plane, stride, bytes, weights, radius, response);
        kernels.smoothAlong(response, 4, bytes, weights, radius, plane);
      }
      if (k === undefined) kernels.shiTomasi(xx, xy, yy, bytes, response);
      else kernels.harris(xx, xy, yy, bytes, k, response);
    },
  };
}

/** The determinant of the Hessian, for a picture that is smoothed already. */
export function blobMeasure(magnitude: number): Measure {
  return {
    reach: 1,
    weights: [],
    scratchPlanes: 0,
    floor: FAINTEST ** 2,
    respond({ kernels, pixels, response, stride, bytes }: Band): void {
      kernels.hessianDeterminant(pixels, stride, bytes, 1 / magnitude, response);
    },
  };
}
