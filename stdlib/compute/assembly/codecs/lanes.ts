function times(values: v128, factor: i32): v128 {
  return i32x4.mul(values, i32x4.splat(factor));
}

/** Mid-grey in all eight lanes, for samples of `precision` bits. */
function middleLanes(precision: i32): v128 {
  return i16x8.splat(1 << (<i16>(precision - 1)));
}

/** Keeps eight samples from black to white. */
function clampLanes(samples: v128, precision: i32): v128 {
  const white = i16x8.splat((1 << (<i16>precision)) - 1);
  return i16x8.min_s(i16x8.max_s(samples, i16x8.splat(0)), white);
}

// Exported apart, or the compiler warns that JavaScript cannot receive their vectors.
export { clampLanes, middleLanes, times };
