// The bytes at which a lens has its parameters.
const FX = 0;
const FY = 8;
const CX = 16;
const CY = 24;
const K1 = 32;
const K2 = 40;
const P1 = 48;
const P2 = 56;
const K3 = 64;

/**
 * Where Brown and Conrady's distortion takes `count` pixels of a row, two at a time. `lens` has its nine parameters. A
 * pixel beyond the squared radius `fold` gets NaN.
 */
export function distortRow(lens: usize, fold: f64, row: f64, firstCol: f64, count: i32, us: usize, vs: usize): void {
  const fx = load<f64>(lens, FX);
  const fy = load<f64>(lens, FY);
  const p1 = load<f64>(lens, P1);
  const p2 = load<f64>(lens, P2);
  const cx = v128.load64_splat(lens, CX);
  const cy = v128.load64_splat(lens, CY);
  const k1 = v128.load64_splat(lens, K1);
  const k2 = v128.load64_splat(lens, K2);
  const k3 = v128.load64_splat(lens, K3);
  const below = row - load<f64>(lens, CY);
  const y = below / fy;
  const perPixel = f64x2.splat(1 / fx);
  const ySquared = f64x2.splat(y * y);
  const gainOfRow = f64x2.splat(1 + 2 * p1 * y);
  let cols = f64x2.replace_lane(f64x2.splat(firstCol), 1, firstCol + 1);
  for (let at: usize = 0; at < <usize>count * 8; at += 16) {
    const beside = f64x2.sub(cols, cx);
    const x = f64x2.mul(beside, perPixel);
    const squared = plusProduct(ySquared, x, x);
    const radial = plusProduct(k1, squared, plusProduct(k2, squared, k3));
    const tangential = plusProduct(gainOfRow, x, f64x2.splat(2 * p2));
    const gain = plusProduct(tangential, squared, radial);
    const u = plusProduct(plusProduct(cx, beside, gain), squared, f64x2.splat(fx * p2));
    const v = plusProduct(plusProduct(cy, f64x2.splat(below), gain), squared, f64x2.splat(fy * p1));
    // All bits set is a NaN.
    v128.store(us + at, v128.or(u, f64x2.gt(squared, f64x2.splat(fold))));
    v128.store(vs + at, v);
    cols = f64x2.add(cols, f64x2.splat(2));
  }
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
