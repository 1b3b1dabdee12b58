// Loops over one row of pixels. `wide` rows hold f64, the others f32. Rows are padded to whole blocks of 128 bytes,
// so no loop needs a tail. A list of rows is an array of their addresses.
import { gradientRow, suppressRow } from "./canny";
import { extremumRow, selectRow } from "./order";
import { packRow, unpackRow } from "./packing";
import { gatherRow, mapRangeRow, sumRows } from "./sums";

export function unpack(wide: bool, type: i32, source: usize, stride: i32, count: i32, target: usize): void {
  if (wide) unpackRow<f64>(type, source, stride, count, target);
  else unpackRow<f32>(type, source, stride, count, target);
}

export function pack(wide: bool, type: i32, source: usize, count: i32, target: usize, stride: i32): void {
  if (wide) packRow<f64>(type, source, count, target, stride);
  else packRow<f32>(type, source, count, target, stride);
}

export function mapRange(wide: bool, row: usize, bytes: usize, from: f64, fromSpan: f64, to: f64, toSpan: f64): void {
  if (wide) mapRangeRow<f64>(row, bytes, from, fromSpan, to, toSpan);
  else mapRangeRow<f32>(row, bytes, <f32>from, <f32>fromSpan, <f32>to, <f32>toSpan);
}

export function weightedSum(
  wide: bool,
  rows: usize,
  weights: usize,
  count: i32,
  divisor: f64,
  target: usize,
  start: usize,
  end: usize,
): void {
  if (wide) sumRows<f64>(rows, weights, count, divisor, target, start, end);
  else sumRows<f32>(rows, weights, count, <f32>divisor, target, start, end);
}

export function gather(
  wide: bool,
  source: usize,
  offsets: usize,
  weights: usize,
  taps: i32,
  target: usize,
  bytes: usize,
): void {
  if (wide) gatherRow<f64>(source, offsets, weights, taps, target, bytes);
  else gatherRow<f32>(source, offsets, weights, taps, target, bytes);
}

export function extremum(
  wide: bool,
  rows: usize,
  count: i32,
  sign: f64,
  target: usize,
  start: usize,
  end: usize,
): void {
  if (wide) extremumRow<f64>(rows, count, sign, target, start, end);
  else extremumRow<f32>(rows, count, <f32>sign, target, start, end);
}

export function median(
  wide: bool,
  rows: usize,
  count: i32,
  network: usize,
  steps: i32,
  cells: usize,
  target: usize,
  start: usize,
  end: usize,
): void {
  if (wide) selectRow<f64>(rows, count, network, steps, cells, target, start, end);
  else selectRow<f32>(rows, count, network, steps, cells, target, start, end);
}

export function gradient(
  wide: bool,
  above: usize,
  middle: usize,
  below: usize,
  magnitude: usize,
  dx: usize,
  dy: usize,
  bytes: usize,
): void {
  if (wide) gradientRow<f64>(above, middle, below, magnitude, dx, dy, bytes);
  else gradientRow<f32>(above, middle, below, magnitude, dx, dy, bytes);
}

export function suppress(
  wide: bool,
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
  if (wide) suppressRow<f64>(above, middle, below, dx, dy, low, high, target, bytes);
  else suppressRow<f32>(above, middle, below, dx, dy, <f32>low, <f32>high, target, bytes);
}
