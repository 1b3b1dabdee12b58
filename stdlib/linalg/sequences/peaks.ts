import { checkNumber } from "../../core/checks.ts";
import { type Grid, packedGrid } from "../../core/grid.ts";
import { allocate, pollAt, reserve } from "../../core/host.ts";
import { sortingIndicesAlong } from "../arrays/order.ts";
import { samplesOf } from "../arrays/samples.ts";

/** What a peak must have. The conditions apply in this order. */
export interface PeakOptions {
  /** The least value. */
  height?: number;
  /** The fewest samples from one peak to the next, at least 1. The higher peak stays; of equal ones, the later. */
  distance?: number;
  /** The least that one must descend from the peak to reach a higher sample or an end, on either side. */
  prominence?: number;
}

export function peaksOf(line: Grid, { height, distance, prominence }: PeakOptions): number[] {
  if (height !== undefined) checkNumber("height", height);
  if (distance !== undefined) checkNumber("distance", distance, 1);
  if (prominence !== undefined) checkNumber("prominence", prominence, 0);
  const x = samplesOf(line);
  let peaks = localMaxima(x, height ?? -Infinity);
  if (distance !== undefined) peaks = spacedOut(x, peaks, distance);
  if (prominence !== undefined) for (const step of [1, -1]) peaks = prominent(x, peaks, prominence, step);
  reserve(peaks.length * Float64Array.BYTES_PER_ELEMENT);
  const list: number[] = new Array(peaks.length);
  for (let k = 0; k < peaks.length; k++) {
    pollAt(k);
    list[k] = peaks[k];
  }
  return list;
}

function localMaxima(x: Float64Array, height: number): Int32Array {
  const peaks = allocate(Int32Array, x.length >>> 1);
  let count = 0;
  /** Where the present level was reached by a rise, or -1. */
  let top = -1;
  for (let i = 1; i < x.length; i++) {
    pollAt(i);
    if (x[i] === x[i - 1]) continue;
    if (top >= 0 && x[i] < x[top] && x[top] >= height) peaks[count++] = (top + i - 1) >>> 1;
    top = x[i] > x[i - 1] ? i : -1;
  }
  return peaks.subarray(0, count);
}

function spacedOut(x: Float64Array, peaks: Int32Array, distance: number): Int32Array {
  const heights = allocate(Float64Array, peaks.length);
  for (let k = 0; k < peaks.length; k++) heights[k] = x[peaks[k]];
  const { data: ranking, offset } = sortingIndicesAlong(packedGrid("f64", heights, 1, heights.length), 1);
  const isDropped = allocate(Uint8Array, peaks.length);
  for (let rank = peaks.length - 1; rank >= 0; rank--) {
    pollAt(rank);
    const k = ranking[offset + rank];
    if (isDropped[k]) continue;
    for (let j = k - 1; j >= 0 && peaks[k] - peaks[j] < distance; j--) isDropped[j] = 1;
    for (let j = k + 1; j < peaks.length && peaks[j] - peaks[k] < distance; j++) isDropped[j] = 1;
  }
  return without(peaks, isDropped);
}

/**
 * The peaks with a deep enough valley on the side from which a walk in the direction `step` comes. A stack holds the
 * samples that nothing has topped yet, each with the lowest value since the one before it, so the time is linear.
 */
function prominent(x: Float64Array, peaks: Int32Array, least: number, step: number): Int32Array {
  const [untopped, valleys] = [allocate(Int32Array, x.length), allocate(Float64Array, x.length)];
  const isDropped = allocate(Uint8Array, peaks.length);
  let depth = 0;
  let k = step > 0 ? 0 : peaks.length - 1;
  for (let i = step > 0 ? 0 : x.length - 1; k >= 0 && k < peaks.length; i += step) {
    pollAt(i);
    let valley = x[i];
    while (depth > 0 && x[untopped[depth - 1]] <= x[i]) valley = Math.min(valley, valleys[--depth]);
    untopped[depth] = i;
    valleys[depth++] = valley;
    if (i !== peaks[k]) continue;
    if (x[i] - valley < least) isDropped[k] = 1;
    k += step;
  }
  return without(peaks, isDropped);
}

/** Closes up the list in place. */
function without(peaks: Int32Array, isDropped: Uint8Array): Int32Array {
  let count = 0;
  for (let k = 0; k < peaks.length; k++) if (!isDropped[k]) peaks[count++] = peaks[k];
  return peaks.subarray(0, count);
}
