// Callers name arrays by their index in a Float64Array over the whole memory. Inside, everything is in bytes.

export const ELEMENT: usize = 8;
export const PAIR: usize = 16;

export function bytes(elements: i32): usize {
  return (elements as usize) << 3;
}

/** x·y + z, with one rounding where the module is built for relaxed SIMD. */
export function multiplyAdd(x: v128, y: v128, z: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(x, y, z);
  return f64x2.add(f64x2.mul(x, y), z);
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The elements at two addresses. */
export function gather(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function scatter(first: usize, second: usize, pair: v128): void {
  v128.store64_lane(first, pair, 0);
  v128.store64_lane(second, pair, 1);
}
