import { bytes, multiplyAdd, PAIR, sumOfLanes } from "./lanes";

export function dot(n: i32, x: i32, y: i32): f64 {
  let left = bytes(x);
  let right = bytes(y);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (const end = left + bytes(n & ~7); left < end; left += 4 * PAIR, right += 4 * PAIR) {
    sum0 = multiplyAdd(v128.load(left), v128.load(right), sum0);
    sum1 = multiplyAdd(v128.load(left, 16), v128.load(right, 16), sum1);
    sum2 = multiplyAdd(v128.load(left, 32), v128.load(right, 32), sum2);
    sum3 = multiplyAdd(v128.load(left, 48), v128.load(right, 48), sum3);
  }
  for (const end = left + bytes(n & 6); left < end; left += PAIR, right += PAIR) {
    sum0 = multiplyAdd(v128.load(left), v128.load(right), sum0);
  }
  const sum = sumOfLanes(f64x2.add(f64x2.add(sum0, sum1), f64x2.add(sum2, sum3)));
  return n & 1 ? sum + load<f64>(left) * load<f64>(right) : sum;
}

export function addScaled(n: i32, alpha: f64, x: i32, y: i32): void {
  let from = bytes(x);
  let to = bytes(y);
  const factor = f64x2.splat(alpha);
  for (const end = from + bytes(n & ~7); from < end; from += 4 * PAIR, to += 4 * PAIR) {
    v128.store(to, multiplyAdd(factor, v128.load(from), v128.load(to)));
    v128.store(to, multiplyAdd(factor, v128.load(from, 16), v128.load(to, 16)), 16);
    v128.store(to, multiplyAdd(factor, v128.load(from, 32), v128.load(to, 32)), 32);
    v128.store(to, multiplyAdd(factor, v128.load(from, 48), v128.load(to, 48)), 48);
  }
  for (const end = from + bytes(n & 6); from < end; from += PAIR, to += PAIR) {
    v128.store(to, multiplyAdd(factor, v128.load(from), v128.load(to)));
  }
  if (n & 1) store<f64>(to, load<f64>(to) + alpha * load<f64>(from));
}

export function divide(n: i32, divisor: f64, x: i32): void {
  let at = bytes(x);
  const divisors = f64x2.splat(divisor);
  for (const end = at + bytes(n & ~1); at < end; at += PAIR) v128.store(at, f64x2.div(v128.load(at), divisors));
  if (n & 1) store<f64>(at, load<f64>(at) / divisor);
}

export function largestMagnitude(n: i32, x: i32): f64 {
  let at = bytes(x);
  let pair = f64x2.splat(0);
  for (const end = at + bytes(n & ~1); at < end; at += PAIR) pair = f64x2.pmax(pair, f64x2.abs(v128.load(at)));
  const largest = max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  return n & 1 ? max(largest, abs(load<f64>(at))) : largest;
}

export function sumOfMagnitudes(n: i32, x: i32): f64 {
  let at = bytes(x);
  let pair = f64x2.splat(0);
  for (const end = at + bytes(n & ~1); at < end; at += PAIR) pair = f64x2.add(pair, f64x2.abs(v128.load(at)));
  return n & 1 ? sumOfLanes(pair) + abs(load<f64>(at)) : sumOfLanes(pair);
}

export function raiseToMagnitudes(n: i32, x: i32, y: i32): void {
  let from = bytes(x);
  let to = bytes(y);
  for (const end = from + bytes(n & ~1); from < end; from += PAIR, to += PAIR) {
    v128.store(to, f64x2.pmax(v128.load(to), f64x2.abs(v128.load(from))));
  }
  if (n & 1) store<f64>(to, max(load<f64>(to), abs(load<f64>(from))));
}
