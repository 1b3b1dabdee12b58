const MAX_STEPS = 60;

/**
 * The distance from (u, v) to the ellipse (u/a)² + (v/b)² = 1, with a ≥ b. The nearest point is
 * (a²u / (s + a² − b²), b²v / s) for the one s > 0 that puts it on the ellipse, as in Eberly's method. That equation
 * is convex in s, so Newton's method climbs to the root from below and never overshoots.
 */
export function distanceToEllipse(a: number, b: number, u: number, v: number): number {
  const focal = a * a - b * b;
  const au = a * Math.abs(u);
  // On the major axis the root may be s = 0. A nudge off it, far below rounding error, spares a special case.
  const bv = b * Math.max(Math.abs(v), b * 1e-18);
  let s = Math.max(bv, au - focal);
  for (let step = 0; step < MAX_STEPS; step++) {
    const cos2 = (au / (s + focal)) ** 2;
    const sin2 = (bv / s) ** 2;
    const change = (cos2 + sin2 - 1) / (2 * (cos2 / (s + focal) + sin2 / s));
    s += change;
    if (change <= 1e-9 * s) break;
  }
  return Math.sqrt(((a * au) / (s + focal) - au / a) ** 2 + ((b * bv) / s - bv / b) ** 2);
}
