// Fits take up to sixth powers of lengths. Where those would overflow or vanish, lengths are measured in a unit near
// their own size. It is a power of two, so nothing is rounded.

import { allocate, pollAt } from "../../core/host.ts";
import { powerOfTwoNear } from "../../linalg/arrays/reductions.ts";

const LARGEST_UNSCALED = 2 ** 60;

export function unitFor(size: number): number {
  return size < LARGEST_UNSCALED && size > 1 / LARGEST_UNSCALED ? 1 : powerOfTwoNear(size);
}

export function largestCoordinate(points: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < points.length; i++) {
    pollAt(i);
    if (Math.abs(points[i]) > largest) largest = Math.abs(points[i]);
  }
  return largest;
}

export function overUnit(points: Float64Array, unit: number): Float64Array {
  if (unit === 1) return points;
  const result = allocate(Float64Array, points.length);
  for (let i = 0; i < points.length; i++) {
    pollAt(i);
    result[i] = points[i] / unit;
  }
  return result;
}
