import { wasm } from "../../compute/generated/vision.ts";
import { SimdModule } from "../../compute/simd-module.ts";

/** The exports of simd/assembly/vision, where each is described. Arrays are passed as addresses. */
export interface VisionKernels {
  gradientProducts(
    pixels: number,
    stride: number,
    bytes: number,
    gain: number,
    xx: number,
    xy: number,
    yy: number,
  ): void;
  smoothAlong(source: number, step: number, bytes: number, weights: number, radius: number, target: number): void;
  harris(xx: number, xy: number, yy: number, bytes: number, k: number, target: number): void;
  shiTomasi(xx: number, xy: number, yy: number, bytes: number, target: number): void;
  hessianDeterminant(pixels: number, stride: number, bytes: number, gain: number, target: number): void;
  findRowPeaks(row: number, stride: number, width: number, floor: number, columns: number): number;
  describePatch(
    pixels: number,
    rowBytes: number,
    gain: number,
    x: number,
    y: number,
    disc: number,
    discBytes: number,
    tests: number,
    descriptor: number,
    bytes: number,
  ): number;
  hammingDistances(
    query: number,
    queryIndex: number,
    candidates: number,
    count: number,
    bytes: number,
    distances: number,
    leastSoFar: number,
    nearestQuery: number,
  ): void;
  findBelow(distances: number, start: number, count: number, limit: number): number;
  setLevel(
    earlier: number,
    later: number,
    width: number,
    height: number,
    maxIterations: number,
    tolerance: number,
    leastTexture: number,
  ): void;
  alignPoint(
    fromX: number,
    fromY: number,
    x: number,
    y: number,
    weights: number,
    radius: number,
    result: number,
  ): number;
  correlation(fromX: number, fromY: number, x: number, y: number, weights: number, radius: number): number;
}

export const visionSimd: SimdModule<VisionKernels> = new SimdModule(wasm);
