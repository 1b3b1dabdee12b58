// Loops over one row of pixels, whose values have `size` bytes: f64, f32 or, where values are only moved and compared,
// u8. Rows are padded to whole blocks of 128 bytes, so no loop needs a tail. A list of rows is an array of addresses.

import { copyBytes, packRow, unpackRow } from "../shared/packing";
import { gradientRow, suppressRow } from "./canny";
import { gatherRow } from "./gather";
import { extremumRow, selectRow } from "./order";
import { hypotRow, mapRangeRow, markRow, unweighRow, weighRow } from "./pointwise";
import { sumRows } from "./sums";

export { distortRow } from "./lens";
export { middleRanks } from "./ranks";

export function unpack(size: i32, type: i32, source: usize, stride: i32, count: i32, target: usize): void {
  if (size === 1) copyBytes(source, stride, count, target, 1);
  else if (size === 8) unpackRow<f64>(type, source, stride, count, target);
  else unpackRow<f32>(type, source, stride, count, target);
}

export function pack(size: i32, type: i32, source: usize, count: i32, target: usize, stride: i32): void {
  if (size === 1) copyBytes(source, 1, count, target, stride);
  else if (size === 8) packRow<f64>(type, source, count, target, stride);
  else packRow<f32>(type, source, count, target, stride);
}

export function mapRange(size: i32, row: usize, bytes: usize, from: f64, fromSpan: f64, to: f64, toSpan: f64): void {
  if (size === 8) mapRangeRow<f64>(row, bytes, from, fromSpan, to, toSpan);
  else mapRangeRow<f32>(row, bytes, <f32>from, <f32>fromSpan, <f32>to, <f32>toSpan);
}

export function weightedSum(
  size: i32,
  rows: usize,
  weights: usize,
  count: i32,
  pairs: i32,
  divisor: f64,
  target: usize,
  start: usize,
  end: usize,
): void {
  if (size === 8) sumRows<f64>(rows, weights, count, pairs, divisor, target, start, end);
  else sumRows<f32>(rows, weights, count, pairs, <f32>divisor, target, start, end);
}

export function gather(
  size: i32,
  source: usize,
  offsets: usize,
  weights: usize,
  taps: i32,
  target: usize,
  bytes: usize,
): void {
  if (size === 8) gatherRow<f64>(source, offsets, weights, taps, target, bytes);
  else gatherRow<f32>(source, offsets, weights, taps, target, bytes);
}

export function weigh(size: i32, row: usize, weights: usize, bytes: usize): void {
  if (size === 8) weighRow<f64>(row, weights, bytes);
  else weighRow<f32>(row, weights, bytes);
}

export function unweigh(size: i32, row: usize, weights: usize, gain: f64, bytes: usize): void {
  if (size === 8) unweighRow<f64>(row, weights, gain, bytes);
  else unweighRow<f32>(row, weights, <f32>gain, bytes);
}

export function hypot(size: i32, row: usize, other: usize, bytes: usize): void {
  if (size === 8) hypotRow<f64>(row, other, bytes);
  else hypotRow<f32>(row, other, bytes);
}

export function mark(size: i32, row: usize, levels: usize, offset: f64, invert: bool, bytes: usize): void {
  if (size === 8) markRow<f64>(row, levels, offset, invert, bytes);
  else markRow<f32>(row, levels, <f32>offset, invert, bytes);
}

export function extremum(
  size: i32,
  rows: usize,
  count: i32,
  isGreatest: bool,
  target: usize,
  start: usize,
  end: usize,
): void {
  if (size === 1) extremumRow<u8>(rows, count, isGreatest, target, start, end);
  else if (size === 8) extremumRow<f64>(rows, count, isGreatest, target, start, end);
  else extremumRow<f32>(rows, count, isGreatest, target, start, end);
}

export function median(
  size: i32,
  rows: usize,
  count: i32,
  network: usize,
  steps: i32,
  cells: usize,
  target: usize,
  start: usize,
  end: usize,
): void {
  if (size === 1) selectRow<u8>(rows, count, network, steps, cells, target, start, end);
  else if (size === 8) selectRow<f64>(rows, count, network, steps, cells, target, start, end);
  else selectRow<f32>(rows, count, network, steps, cells, target, start, end);
}

export function gradient(
  size: i32,
  above: usize,
  middle: usize,
  below: usize,
  magnitude: usize,
  dx: usize,
  dy: usize,
  bytes: usize,
): void {
  if (size === 8) gradientRow<f64>(above, middle, below, magnitude, dx, dy, bytes);
  else gradientRow<f32>(above, middle, below, magnitude, dx, dy, bytes);
}

export function suppress(
  size: i32,
  above: usize,
  middle: usize,
  below: usize,
  dx: usize,
  dy: usize,
  low: f64,
  high: f64,
  target: usize,
  bytes: usize,
): void {
  if (size === 8) suppressRow<f64>(above, middle, below, dx, dy, low, high, target, bytes);
  else suppressRow<f32>(above, middle, below, dx, dy, <f32>low, <f32>high, target, bytes);
}
