import { bytes, ELEMENT, gather, multiplyAdd, PAIR, scatter } from "./lanes";

const ROTATION: usize = 4 * ELEMENT;

function columnAt(address: usize): usize {
  return bytes(i32(load<f64>(address)));
}

export function rotate(m: i32, count: i32, rotations: i32, a: i32): void {
  if (count === 0) return;
  const start = bytes(rotations);
  const end = start + (count as usize) * ROTATION;
  // Each strip reads the offsets, so they are turned into addresses once.
  for (let at = start; at < end; at += ROTATION) {
    store<usize>(at, columnAt(at));
    store<usize>(at + ELEMENT, columnAt(at + ELEMENT));
  }
  let row = 0;
  for (; row + 8 <= m; row += 8) rotateStrip(start, end, bytes(a + row));
  for (; row < m; row++) rotateRow(start, end, bytes(a + row));
}

/** Eight rows take every rotation. Within a sweep, a rotation's second column is the next one's first: it stays in registers. */
export function rotateStrip(start: usize, end: usize, top: usize): void {
  let at = start;
  while (at < end) {
    let column = top + load<usize>(at);
    let x0 = v128.load(column);
    let x1 = v128.load(column, 16);
    let x2 = v128.load(column, 32);
    let x3 = v128.load(column, 48);
    do {
      const next = top + load<usize>(at, 8);
      const cosine = v128.load64_splat(at, 16);
      const sine = v128.load64_splat(at, 24);
      const minusSine = f64x2.neg(sine);
      const y0 = v128.load(next);
      v128.store(column, multiplyAdd(cosine, x0, f64x2.mul(sine, y0)));
      x0 = multiplyAdd(minusSine, x0, f64x2.mul(cosine, y0));
      const y1 = v128.load(next, 16);
      v128.store(column, multiplyAdd(cosine, x1, f64x2.mul(sine, y1)), 16);
      x1 = multiplyAdd(minusSine, x1, f64x2.mul(cosine, y1));
      const y2 = v128.load(next, 32);
      v128.store(column, multiplyAdd(cosine, x2, f64x2.mul(sine, y2)), 32);
      x2 = multiplyAdd(minusSine, x2, f64x2.mul(cosine, y2));
      const y3 = v128.load(next, 48);
      v128.store(column, multiplyAdd(cosine, x3, f64x2.mul(sine, y3)), 48);
      x3 = multiplyAdd(minusSine, x3, f64x2.mul(cosine, y3));
      column = next;
      at += ROTATION;
    } while (at < end && top + load<usize>(at) === column);
    v128.store(column, x0);
    v128.store(column, x1, 16);
    v128.store(column, x2, 32);
    v128.store(column, x3, 48);
  }
}

function rotateRow(start: usize, end: usize, row: usize): void {
  for (let at = start; at < end; at += ROTATION) {
    const first = row + load<usize>(at);
    const second = row + load<usize>(at, 8);
    const cosine = load<f64>(at, 16);
    const sine = load<f64>(at, 24);
    const x = load<f64>(first);
    const y = load<f64>(second);
    store<f64>(first, cosine * x + sine * y);
    store<f64>(second, cosine * y - sine * x);
  }
}

export function reflectTriples(count: i32, a: i32, within: i32, between: i32, tau: f64, v1: f64, v2: f64): void {
  const gap = bytes(within);
  const step = bytes(between);
  const second = f64x2.splat(v1);
  const third = f64x2.splat(v2);
  const firstWeight = f64x2.splat(-tau);
  const secondWeight = f64x2.splat(-tau * v1);
  const thirdWeight = f64x2.splat(-tau * v2);
  let at = bytes(a);
  for (const end = between === 1 ? at + bytes(count & ~1) : at; at < end; at += PAIR) {
    const x = v128.load(at);
    const y = v128.load(at + gap);
    const z = v128.load(at + 2 * gap);
    const sum = multiplyAdd(third, z, multiplyAdd(second, y, x));
    v128.store(at, multiplyAdd(firstWeight, sum, x));
    v128.store(at + gap, multiplyAdd(secondWeight, sum, y));
    v128.store(at + 2 * gap, multiplyAdd(thirdWeight, sum, z));
  }
  for (const end = bytes(a) + (count as usize) * step; at < end; at += 2 * step) {
    // An odd triple out fills both lanes.
    const other = at + step < end ? at + step : at;
    const x = gather(at, other);
    const y = gather(at + gap, other + gap);
    const z = gather(at + 2 * gap, other + 2 * gap);
    const sum = multiplyAdd(third, z, multiplyAdd(second, y, x));
    scatter(at, other, multiplyAdd(firstWeight, sum, x));
    scatter(at + gap, other + gap, multiplyAdd(secondWeight, sum, y));
    scatter(at + 2 * gap, other + 2 * gap, multiplyAdd(thirdWeight, sum, z));
  }
}
