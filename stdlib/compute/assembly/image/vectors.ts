import { addProduct } from "../shared/products";

/** Lengths between these and their reciprocals have squares that neither overflow nor vanish. */
const LONGEST_F32 = 1e15;
const LONGEST_F64 = 1e135;

function lengthOf<T>(x: v128, y: v128): v128 {
  const limit = <T>(sizeof<T>() === 4 ? LONGEST_F32 : LONGEST_F64);
  const length = plainLength<T>(x, y);
  const isLarge = v128.gt<T>(length, v128.splat<T>(limit));
  const isSmall = v128.and(v128.lt<T>(length, v128.splat<T>(1 / limit)), v128.ne<T>(v128.or(x, y), v128.splat<T>(0)));
  return v128.any_true(v128.or(isLarge, isSmall)) ? scaledLength<T>(x, y, isLarge, isSmall) : length;
}

/** Scales by a power of two, which rounds nothing. */
function scaledLength<T>(x: v128, y: v128, isLarge: v128, isSmall: v128): v128 {
  const boost = <T>(sizeof<T>() === 4 ? 2.0 ** 100 : 2.0 ** 700);
  const unlessLarge = v128.bitselect(v128.splat<T>(boost), v128.splat<T>(1), isSmall);
  const factor = v128.bitselect(v128.splat<T>(1 / boost), unlessLarge, isLarge);
  return v128.div<T>(plainLength<T>(v128.mul<T>(x, factor), v128.mul<T>(y, factor)), factor);
}

function plainLength<T>(x: v128, y: v128): v128 {
  return v128.sqrt<T>(addProduct<T>(v128.mul<T>(x, x), y, y));
}

// Exported apart, because the compiler warns of any `export function` that takes a vector.
export { lengthOf };
