// The rows above, at and below the target row have one more pixel at each end.
import { lengthOf } from "./vectors";

const TAN_22_5 = 0.41421356237309503;
const TAN_67_5 = 2.414213562373095;

function difference<T>(from: usize, to: usize): v128 {
  return v128.sub<T>(v128.load(to), v128.load(from));
}

function smooth121<T>(a: v128, b: v128, c: v128): v128 {
  return v128.add<T>(v128.add<T>(a, c), v128.add<T>(b, b));
}

/** The 3×3 Sobel responses and their Euclidean length. */
export function gradientRow<T>(
  above: usize,
  middle: usize,
  below: usize,
  magnitude: usize,
  dx: usize,
  dy: usize,
  bytes: usize,
): void {
  for (let x: usize = 0; x < bytes; x += 16) {
    const left = x - sizeof<T>();
    const right = x + sizeof<T>();
    const alongX = smooth121<T>(
      difference<T>(above + left, above + right),
      difference<T>(middle + left, middle + right),
      difference<T>(below + left, below + right),
    );
    const alongY = smooth121<T>(
      difference<T>(above + left, below + left),
      difference<T>(above + x, below + x),
      difference<T>(above + right, below + right),
    );
    v128.store(dx + x, alongX);
    v128.store(dy + x, alongY);
    v128.store(magnitude + x, lengthOf<T>(alongX, alongY));
  }
}

function beatsBoth<T>(value: v128, before: usize, after: usize): v128 {
  return v128.and(v128.gt<T>(value, v128.load(before)), v128.gt<T>(value, v128.load(after)));
}

function beatsOrTiesNext<T>(value: v128, before: usize, after: usize): v128 {
  return v128.and(v128.gt<T>(value, v128.load(before)), v128.ge<T>(value, v128.load(after)));
}

/** Non-maximum suppression in four directions: peaks above `high` become 2, those above `low` 1, and the rest 0. */
export function suppressRow<T>(
  above: usize,
  middle: usize,
  below: usize,
  dx: usize,
  dy: usize,
  low: T,
  high: T,
  target: usize,
  bytes: usize,
): void {
  const zero = v128.splat<T>(0);
  const one = v128.splat<T>(1);
  for (let x: usize = 0; x < bytes; x += 16) {
    const left = x - sizeof<T>();
    const right = x + sizeof<T>();
    const value = v128.load(middle + x);
    const alongX = v128.load(dx + x);
    const alongY = v128.load(dy + x);
    const run = v128.abs<T>(alongX);
    const rise = v128.abs<T>(alongY);
    const isHorizontal = v128.lt<T>(rise, v128.mul<T>(run, v128.splat<T>(<T>TAN_22_5)));
    const isVertical = v128.gt<T>(rise, v128.mul<T>(run, v128.splat<T>(<T>TAN_67_5)));
    const isRising = v128.xor(v128.lt<T>(alongX, zero), v128.lt<T>(alongY, zero));

    let isPeak = v128.bitselect(
      beatsBoth<T>(value, above + right, below + left),
      beatsBoth<T>(value, above + left, below + right),
      isRising,
    );
    isPeak = v128.bitselect(beatsOrTiesNext<T>(value, above + x, below + x), isPeak, isVertical);
    isPeak = v128.bitselect(beatsOrTiesNext<T>(value, middle + left, middle + right), isPeak, isHorizontal);

    const overLow = v128.and(v128.gt<T>(value, v128.splat<T>(low)), one);
    const overHigh = v128.and(v128.gt<T>(value, v128.splat<T>(high)), one);
    v128.store(target + x, v128.and(isPeak, v128.add<T>(overLow, overHigh)));
  }
}
