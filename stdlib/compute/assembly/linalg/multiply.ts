// The matrix product after Goto and van de Geijn: operands are packed into slivers that the tile kernel reads in order.
import { bytes, ELEMENT, gather, multiplyAdd, PAIR } from "./lanes";

/** A tile of C has this many rows and columns. Its sums fill half of the registers. */
const TILE = 4;
/** The rows of A that are packed at once, to stay in the second-level cache. */
const BLOCK_ROWS = 96;
// The caller keeps within these two.
const MOST_DEPTH = 256;
const MOST_COLUMNS = 512;

/** Where packing starts. The host sets aside `PACKING_BYTES` there, so that they need not be part of the binary. */
let packedA: usize = 0;
export const PACKING_BYTES: i32 = ((BLOCK_ROWS + MOST_COLUMNS) * MOST_DEPTH + TILE * TILE) * 8;

export function packAt(address: usize): void {
  packedA = address;
}

export function multiply(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: i32,
  aRowStride: i32,
  aColStride: i32,
  b: i32,
  bRowStride: i32,
  bColStride: i32,
  c: i32,
  ldc: i32,
): void {
  const packedB = packedA + bytes(min(BLOCK_ROWS, m + TILE) * k);
  const spareTile = packedB + bytes(((n + TILE - 1) / TILE) * TILE * k);
  pack(packedB, n, k, bytes(b), bytes(bColStride), bytes(bRowStride));
  for (let top = 0; top < m; top += BLOCK_ROWS) {
    const rows = min(BLOCK_ROWS, m - top);
    pack(packedA, rows, k, bytes(a + top * aRowStride), bytes(aRowStride), bytes(aColStride));
    for (let j = 0; j < n; j += TILE) {
      for (let i = 0; i < rows; i += TILE) {
        const left = packedA + bytes(i * k);
        const right = packedB + bytes(j * k);
        const target = bytes(c + top + i + j * ldc);
        if (i + TILE <= rows && j + TILE <= n) {
          multiplyTile(k, alpha, left, right, target, bytes(ldc));
        } else {
          for (let at = spareTile; at < spareTile + bytes(TILE * TILE); at += PAIR) v128.store(at, f64x2.splat(0));
          multiplyTile(k, alpha, left, right, spareTile, bytes(TILE));
          addPartOfTile(spareTile, min(TILE, rows - i), min(TILE, n - j), target, bytes(ldc));
        }
      }
    }
  }
}

function addPartOfTile(tile: usize, rows: i32, cols: i32, target: usize, step: usize): void {
  for (let j = 0; j < cols; j++, tile += bytes(TILE), target += step) {
    for (let at: usize = 0; at < bytes(rows); at += ELEMENT) {
      store<f64>(target + at, load<f64>(target + at) + load<f64>(tile + at));
    }
  }
}

/** Interleaves each four lines of `depth` elements. The last line is repeated to fill the last sliver. */
export function pack(to: usize, lines: i32, depth: i32, from: usize, between: usize, along: usize): void {
  for (let line = 0; line < lines; line += TILE, from += between * TILE) {
    const end = to + bytes(TILE * depth);
    if (between === ELEMENT && line + TILE <= lines) {
      for (let at = from; to < end; to += 2 * PAIR, at += along) {
        v128.store(to, v128.load(at));
        v128.store(to, v128.load(at, 16), 16);
      }
      continue;
    }
    const second = between * min(1, lines - line - 1);
    const third = between * min(2, lines - line - 1);
    const fourth = between * min(3, lines - line - 1);
    for (let at = from; to < end; to += 2 * PAIR, at += along) {
      v128.store(to, gather(at, at + second));
      v128.store(to, gather(at + third, at + fourth), 16);
    }
  }
}

function addColumn(target: usize, alpha: v128, upper: v128, lower: v128): void {
  v128.store(target, multiplyAdd(alpha, upper, v128.load(target)));
  v128.store(target, multiplyAdd(alpha, lower, v128.load(target, 16)), 16);
}

export function multiplyTile(depth: i32, alpha: f64, a: usize, b: usize, c: usize, step: usize): void {
  let upper0 = f64x2.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  const end = a + bytes(TILE * depth);
  do {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    upper0 = multiplyAdd(upper, factor, upper0);
    lower0 = multiplyAdd(lower, factor, lower0);
    factor = v128.load64_splat(b, 8);
    upper1 = multiplyAdd(upper, factor, upper1);
    lower1 = multiplyAdd(lower, factor, lower1);
    factor = v128.load64_splat(b, 16);
    upper2 = multiplyAdd(upper, factor, upper2);
    lower2 = multiplyAdd(lower, factor, lower2);
    factor = v128.load64_splat(b, 24);
    upper3 = multiplyAdd(upper, factor, upper3);
    lower3 = multiplyAdd(lower, factor, lower3);
    a += 2 * PAIR;
    b += 2 * PAIR;
  } while (a < end);
  const alphas = f64x2.splat(alpha);
  addColumn(c, alphas, upper0, lower0);
  addColumn(c + step, alphas, upper1, lower1);
  addColumn(c + 2 * step, alphas, upper2, lower2);
  addColumn(c + 3 * step, alphas, upper3, lower3);
}
