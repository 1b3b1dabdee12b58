// Four columns go together where they can, so that each load of the vector serves them all.
import { bytes, ELEMENT, multiplyAdd, PAIR, sumOfLanes } from "./lanes";
import { addScaled, dot } from "./vectors";

function element(index: i32): f64 {
  return load<f64>(bytes(index));
}

function addToElement(index: i32, value: f64): void {
  store<f64>(bytes(index), element(index) + value);
}

export function addProduct(m: i32, n: i32, alpha: f64, a: i32, lda: i32, x: i32, y: i32): void {
  const step = bytes(lda);
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    const x0 = f64x2.splat(alpha * element(x + j));
    const x1 = f64x2.splat(alpha * element(x + j + 1));
    const x2 = f64x2.splat(alpha * element(x + j + 2));
    const x3 = f64x2.splat(alpha * element(x + j + 3));
    let at = bytes(a + j * lda);
    for (let to = bytes(y), end = to + bytes(m & ~1); to < end; to += PAIR, at += PAIR) {
      let sum = multiplyAdd(x0, v128.load(at), v128.load(to));
      sum = multiplyAdd(x1, v128.load(at + step), sum);
      sum = multiplyAdd(x2, v128.load(at + 2 * step), sum);
      v128.store(to, multiplyAdd(x3, v128.load(at + 3 * step), sum));
    }
    for (let k = j; m & 1 && k < j + 4; k++)
      addToElement(y + m - 1, alpha * element(x + k) * element(a + k * lda + m - 1));
  }
  for (; j < n; j++) addScaled(m, alpha * element(x + j), a + j * lda, y);
}

export function addTransposedProduct(m: i32, n: i32, alpha: f64, a: i32, lda: i32, x: i32, y: i32): void {
  const step = bytes(lda);
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let at = bytes(a + j * lda);
    for (let from = bytes(x), end = from + bytes(m & ~1); from < end; from += PAIR, at += PAIR) {
      const pair = v128.load(from);
      sum0 = multiplyAdd(pair, v128.load(at), sum0);
      sum1 = multiplyAdd(pair, v128.load(at + step), sum1);
      sum2 = multiplyAdd(pair, v128.load(at + 2 * step), sum2);
      sum3 = multiplyAdd(pair, v128.load(at + 3 * step), sum3);
    }
    addToElement(y + j, alpha * sumOfLanes(sum0));
    addToElement(y + j + 1, alpha * sumOfLanes(sum1));
    addToElement(y + j + 2, alpha * sumOfLanes(sum2));
    addToElement(y + j + 3, alpha * sumOfLanes(sum3));
    for (let k = j; m & 1 && k < j + 4; k++)
      addToElement(y + k, alpha * element(x + m - 1) * element(a + k * lda + m - 1));
  }
  for (; j < n; j++) addToElement(y + j, alpha * dot(m, a + j * lda, x));
}

export function addOuterProduct(m: i32, n: i32, alpha: f64, x: i32, y: i32, a: i32, lda: i32): void {
  const step = bytes(lda);
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    const y0 = f64x2.splat(alpha * element(y + j));
    const y1 = f64x2.splat(alpha * element(y + j + 1));
    const y2 = f64x2.splat(alpha * element(y + j + 2));
    const y3 = f64x2.splat(alpha * element(y + j + 3));
    let at = bytes(a + j * lda);
    for (let from = bytes(x), end = from + bytes(m & ~1); from < end; from += PAIR, at += PAIR) {
      const pair = v128.load(from);
      v128.store(at, multiplyAdd(pair, y0, v128.load(at)));
      v128.store(at + step, multiplyAdd(pair, y1, v128.load(at + step)));
      v128.store(at + 2 * step, multiplyAdd(pair, y2, v128.load(at + 2 * step)));
      v128.store(at + 3 * step, multiplyAdd(pair, y3, v128.load(at + 3 * step)));
    }
    for (let k = j; m & 1 && k < j + 4; k++)
      addToElement(a + k * lda + m - 1, alpha * element(y + k) * element(x + m - 1));
  }
  for (; j < n; j++) addScaled(m, alpha * element(y + j), x, a + j * lda);
}

const WEIGHTS: usize = memory.data(32, 16);

/** Each four columns are updated while they are still in cache from being read. */
export function reflect(m: i32, n: i32, tau: f64, v: i32, a: i32, lda: i32): void {
  const weights = (WEIGHTS / ELEMENT) as i32;
  for (let j = 0; j < n; j += 4) {
    v128.store(WEIGHTS, f64x2.splat(0));
    v128.store(WEIGHTS, f64x2.splat(0), 16);
    addTransposedProduct(m, min(4, n - j), 1, a + j * lda, lda, v, weights);
    addOuterProduct(m, min(4, n - j), -tau, v, weights, a + j * lda, lda);
  }
}

/** Two columns at a time, each of which is also a row. */
export function addSymmetricProduct(n: i32, alpha: f64, a: i32, lda: i32, x: i32, y: i32): void {
  const step = bytes(lda);
  // With an odd column out of the way, every pair of columns has an even length.
  if (n & 1) {
    addToElement(y, alpha * dot(n, a, x));
    addScaled(n - 1, alpha * element(x), a + 1, y + 1);
  }
  for (let j = n & 1; j < n; j += 2) {
    const corner = a + j * lda + j;
    const x0 = f64x2.splat(alpha * element(x + j));
    const x1 = f64x2.splat(alpha * element(x + j + 1));
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let at = bytes(corner + 2);
    let from = bytes(x + j + 2);
    for (let to = bytes(y + j + 2), end = bytes(y + n); to < end; to += PAIR, from += PAIR, at += PAIR) {
      const first = v128.load(at);
      const second = v128.load(at + step);
      const pair = v128.load(from);
      sum0 = multiplyAdd(first, pair, sum0);
      sum1 = multiplyAdd(second, pair, sum1);
      v128.store(to, multiplyAdd(second, x1, multiplyAdd(first, x0, v128.load(to))));
    }
    const upper = element(corner) * element(x + j) + element(corner + 1) * element(x + j + 1);
    const lower = element(corner + 1) * element(x + j) + element(corner + lda + 1) * element(x + j + 1);
    addToElement(y + j, alpha * (upper + sumOfLanes(sum0)));
    addToElement(y + j + 1, alpha * (lower + sumOfLanes(sum1)));
  }
}

/** Two columns at a time, which also writes the element above the second one's diagonal. */
export function subtractSymmetricOuterProduct(n: i32, x: i32, y: i32, a: i32, lda: i32): void {
  const step = bytes(lda);
  if (n & 1) {
    addScaled(n, -element(y), x, a);
    addScaled(n, -element(x), y, a);
  }
  for (let j = n & 1; j < n; j += 2) {
    const x0 = f64x2.splat(-element(x + j));
    const x1 = f64x2.splat(-element(x + j + 1));
    const y0 = f64x2.splat(-element(y + j));
    const y1 = f64x2.splat(-element(y + j + 1));
    let at = bytes(a + j * lda + j);
    let fromY = bytes(y + j);
    for (let fromX = bytes(x + j), end = bytes(x + n); fromX < end; fromX += PAIR, fromY += PAIR, at += PAIR) {
      const xs = v128.load(fromX);
      const ys = v128.load(fromY);
      v128.store(at, multiplyAdd(xs, y0, multiplyAdd(ys, x0, v128.load(at))));
      v128.store(at + step, multiplyAdd(xs, y1, multiplyAdd(ys, x1, v128.load(at + step))));
    }
  }
}
