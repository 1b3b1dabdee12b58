export function add(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.add(v128.load(x), v128.load(y)));
}

export function subtract(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.sub(v128.load(x), v128.load(y)));
}

export function subtractFrom(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.sub(v128.load(y), v128.load(x)));
}

export function multiply(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.mul(v128.load(x), v128.load(y)));
}

export function divide(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.div(v128.load(x), v128.load(y)));
}

export function divideInto(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.div(v128.load(y), v128.load(x)));
}

export function minimum(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.min(v128.load(x), v128.load(y)));
}

export function maximum(x: usize, y: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16, y += 16) v128.store(x, f64x2.max(v128.load(x), v128.load(y)));
}

export function negate(x: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16) v128.store(x, f64x2.neg(v128.load(x)));
}

export function abs(x: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16) v128.store(x, f64x2.abs(v128.load(x)));
}

export function sqrt(x: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16) v128.store(x, f64x2.sqrt(v128.load(x)));
}

export function squaredDeviations(x: usize, count: i32, centre: f64, scale: f64): void {
  const centres = f64x2.splat(centre);
  const scales = f64x2.splat(scale);
  const end = x + 8 * count;
  for (; x < end; x += 16) {
    const deviation = f64x2.sub(f64x2.mul(v128.load(x), scales), centres);
    v128.store(x, f64x2.mul(deviation, deviation));
  }
}
