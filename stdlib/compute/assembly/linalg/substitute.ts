import { bytes, gather, multiplyAdd, PAIR, scatter } from "./lanes";

/** The solved rows of four columns, side by side. */
const SOLVED: usize = memory.data(8 * 32, 16);

export function substitute(
  n: i32,
  cols: i32,
  t: i32,
  down: i32,
  across: i32,
  isUnit: bool,
  b: i32,
  step: i32,
  ldb: i32,
): void {
  for (let col = 0; col < cols; col += 4) {
    // The last column is repeated to make up four.
    const second = bytes(ldb * min(1, cols - col - 1));
    const third = bytes(ldb * min(2, cols - col - 1));
    const fourth = bytes(ldb * min(3, cols - col - 1));
    for (let i = 0; i < n; i++) {
      const x = bytes(b + col * ldb + i * step);
      let left = gather(x, x + second);
      let right = gather(x + third, x + fourth);
      let at = bytes(t + i * down);
      let solved = SOLVED;
      for (let j = 0; j < i; j++, at += bytes(across), solved += 2 * PAIR) {
        const factor = f64x2.neg(v128.load64_splat(at));
        left = multiplyAdd(factor, v128.load(solved), left);
        right = multiplyAdd(factor, v128.load(solved, 16), right);
      }
      if (!isUnit) {
        left = f64x2.div(left, v128.load64_splat(at));
        right = f64x2.div(right, v128.load64_splat(at));
      }
      v128.store(solved, left);
      v128.store(solved, right, 16);
      scatter(x, x + second, left);
      scatter(x + third, x + fourth, right);
    }
  }
}
