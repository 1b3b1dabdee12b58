// Lucas–Kanade for one point on one level of a pyramid.

import { addProduct, sumOfLanes } from "./lanes";
import { slope } from "./responses";
import { maskWeights, PATCH_BYTES, PATCH_STRIDE, samplePatch } from "./window";

/** The window in the earlier frame, with a rim of one pixel for its slopes. */
const RIMMED_TEMPLATE = memory.data(PATCH_BYTES, 16);
const TEMPLATE = RIMMED_TEMPLATE + PATCH_STRIDE + 4;
const SLOPES_X = memory.data(PATCH_BYTES, 16);
const SLOPES_Y = memory.data(PATCH_BYTES, 16);
const MOVED = memory.data(PATCH_BYTES, 16);
const COLUMN_WEIGHTS = memory.data(<i32>PATCH_STRIDE, 16);
const ROW_WEIGHTS = memory.data(<i32>PATCH_STRIDE, 16);

/** A residual counts half when its square is this many times the mean. */
const OUTLIER_RATIO: f32 = 4;

// What `setLevel` sets.
let earlier: usize = 0;
let later: usize = 0;
let width = 0;
let height = 0;
let maxIterations = 0;
let tolerance: f64 = 0;
let leastTexture: f64 = 0;

// The results of `solveStep`.
let stepX: f64 = 0;
let stepY: f64 = 0;
let brightnessStep: f32 = 0;
let residualVariance: f32 = 0;
/** Of the shift, in pixels, along the direction that the texture fixes least. */
let standardError: f64 = 0;
/** The smaller eigenvalue of the window's structure tensor. */
let texture: f64 = 0;

function takeSlopes(side: i32): void {
  for (let row: usize = 0; row < <usize>side; row++) {
    for (let at = row * PATCH_STRIDE; at < row * PATCH_STRIDE + <usize>side * 4; at += 16) {
      v128.store(SLOPES_X + at, slope(TEMPLATE + at, 4, PATCH_STRIDE));
      v128.store(SLOPES_Y + at, slope(TEMPLATE + at, PATCH_STRIDE, 4));
    }
  }
}

/**
 * One Gauss–Newton step for the shift and a change of brightness, with Cauchy weights 1 / (1 + sharpness · r²).
 * False when the window's texture is not above `leastTexture`.
 */
function solveStep(side: i32, brightness: f32, sharpness: f32): bool {
  const zero = f32x4.splat(0);
  let sumW = zero;
  let sumX = zero;
  let sumY = zero;
  let sumR = zero;
  let sumXX = zero;
  let sumXY = zero;
  let sumYY = zero;
  let sumXR = zero;
  let sumYR = zero;
  let sumRR = zero;
  for (let row: usize = 0; row < <usize>side; row++) {
    if (load<f32>(ROW_WEIGHTS + row * 4) === 0) continue;
    const rowWeight = v128.load32_splat(ROW_WEIGHTS + row * 4);
    for (let col: usize = 0; col < <usize>side * 4; col += 16) {
      const at = row * PATCH_STRIDE + col;
      const r = f32x4.sub(f32x4.sub(v128.load(MOVED + at), v128.load(TEMPLATE + at)), f32x4.splat(brightness));
      const penalty = addProduct(f32x4.splat(1), f32x4.splat(sharpness), f32x4.mul(r, r));
      const w = f32x4.div(f32x4.mul(rowWeight, v128.load(COLUMN_WEIGHTS + col)), penalty);
      const dx = v128.load(SLOPES_X + at);
      const dy = v128.load(SLOPES_Y + at);
      const wx = f32x4.mul(w, dx);
      const wy = f32x4.mul(w, dy);
      const wr = f32x4.mul(w, r);
      sumW = f32x4.add(sumW, w);
      sumX = f32x4.add(sumX, wx);
      sumY = f32x4.add(sumY, wy);
      sumR = f32x4.add(sumR, wr);
      sumXX = addProduct(sumXX, wx, dx);
      sumXY = addProduct(sumXY, wx, dy);
      sumYY = addProduct(sumYY, wy, dy);
      sumXR = addProduct(sumXR, wx, r);
      sumYR = addProduct(sumYR, wy, r);
      sumRR = addProduct(sumRR, wr, r);
    }
  }

  // Taking out the means eliminates the brightness from the normal equations.
  const total = <f64>sumOfLanes(sumW);
  const meanX = sumOfLanes(sumX) / total;
  const meanY = sumOfLanes(sumY) / total;
  const meanR = sumOfLanes(sumR) / total;
  const xx = sumOfLanes(sumXX) / total - meanX * meanX;
  const xy = sumOfLanes(sumXY) / total - meanX * meanY;
  const yy = sumOfLanes(sumYY) / total - meanY * meanY;
  const xr = sumOfLanes(sumXR) / total - meanX * meanR;
  const yr = sumOfLanes(sumYR) / total - meanY * meanR;
  texture = (xx + yy - sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
  if (!(texture > leastTexture + 1e-5 * (xx + yy))) return false;

  const determinant = xx * yy - xy * xy;
  stepX = (xy * yr - yy * xr) / determinant;
  stepY = (xy * xr - xx * yr) / determinant;
  brightnessStep = <f32>(meanR + meanX * stepX + meanY * stepY);
  residualVariance = <f32>max(sumOfLanes(sumRR) / total - meanR * meanR, 1e-3 * texture);
  standardError = sqrt(residualVariance / (total * texture));
  return true;
}

/** Samples the later picture, and weighs only what both pictures hold. */
function sampleMoved(fromX: f64, fromY: f64, x: f64, y: f64, weights: usize, radius: i32): void {
  samplePatch(later, width, height, x, y, radius, MOVED);
  maskWeights(weights, radius, width, fromX, x, COLUMN_WEIGHTS);
  maskWeights(weights, radius, height, fromY, y, ROW_WEIGHTS);
}

function isNear(x: f64, y: f64, reach: f64): bool {
  return x > -reach && y > -reach && x < width - 1 + reach && y < height - 1 + reach;
}

/** Sets the two pictures, of one size, that the functions below work on, and how hard `alignPoint` tries. */
export function setLevel(
  first: usize,
  second: usize,
  columns: i32,
  rows: i32,
  iterations: i32,
  lastStep: f64,
  faintest: f64,
): void {
  earlier = first;
  later = second;
  width = columns;
  height = rows;
  maxIterations = iterations;
  tolerance = lastStep;
  leastTexture = faintest;
}

/**
 * Finds where the window about (fromX, fromY) of the earlier picture fits the later one best, starting at (x, y).
 * Writes that x and y to `result` as f64, then their standard error and the texture. False when there is none.
 */
export function alignPoint(fromX: f64, fromY: f64, x: f64, y: f64, weights: usize, radius: i32, result: usize): bool {
  if (!isNear(x, y, radius)) return false;
  const side = 2 * radius + 1;
  samplePatch(earlier, width, height, fromX, fromY, radius + 1, RIMMED_TEMPLATE);
  takeSlopes(side);
  let brightness: f32 = 0;
  let sharpness: f32 = 0;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    sampleMoved(fromX, fromY, x, y, weights, radius);
    const lastX = stepX;
    const lastY = stepY;
    if (!solveStep(side, brightness, sharpness)) return false;
    // A step back the way it came means that the answer lies between.
    const damping = iteration > 0 && stepX * lastX + stepY * lastY < 0 ? 0.5 : 1.0;
    x += damping * stepX;
    y += damping * stepY;
    brightness += brightnessStep;
    sharpness = 1 / (OUTLIER_RATIO * residualVariance);
    if (!isNear(x, y, radius)) return false;
    if (stepX * stepX + stepY * stepY < tolerance * tolerance) break;
  }
  store<f64>(result, x);
  store<f64>(result, y, 8);
  store<f64>(result, standardError, 16);
  store<f64>(result, texture, 24);
  return true;
}

/** The weighted, normalised cross-correlation of the windows about a place in each picture. */
export function correlation(fromX: f64, fromY: f64, x: f64, y: f64, weights: usize, radius: i32): f32 {
  samplePatch(earlier, width, height, fromX, fromY, radius, TEMPLATE);
  sampleMoved(fromX, fromY, x, y, weights, radius);
  // Measured from the centre pixels, faint texture on a bright ground is not lost to rounding.
  const centreA = v128.load32_splat(TEMPLATE + <usize>radius * (PATCH_STRIDE + 4));
  const centreB = v128.load32_splat(MOVED + <usize>radius * (PATCH_STRIDE + 4));
  const zero = f32x4.splat(0);
  let sumW = zero;
  let sumA = zero;
  let sumB = zero;
  let sumAA = zero;
  let sumAB = zero;
  let sumBB = zero;
  for (let row: usize = 0; row <= <usize>radius * 2; row++) {
    for (let col: usize = 0; col <= <usize>radius * 8; col += 16) {
      const w = f32x4.mul(v128.load32_splat(ROW_WEIGHTS + row * 4), v128.load(COLUMN_WEIGHTS + col));
      const a = f32x4.sub(v128.load(TEMPLATE + row * PATCH_STRIDE + col), centreA);
      const b = f32x4.sub(v128.load(MOVED + row * PATCH_STRIDE + col), centreB);
      sumW = f32x4.add(sumW, w);
      sumA = addProduct(sumA, w, a);
      sumB = addProduct(sumB, w, b);
      sumAA = addProduct(sumAA, f32x4.mul(w, a), a);
      sumAB = addProduct(sumAB, f32x4.mul(w, a), b);
      sumBB = addProduct(sumBB, f32x4.mul(w, b), b);
    }
  }
  const total = <f64>sumOfLanes(sumW);
  const a = <f64>sumOfLanes(sumA);
  const b = <f64>sumOfLanes(sumB);
  const variances = (total * sumOfLanes(sumAA) - a * a) * (total * sumOfLanes(sumBB) - b * b);
  return <f32>((total * sumOfLanes(sumAB) - a * b) / sqrt(variances));
}
