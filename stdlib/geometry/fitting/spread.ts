import { allocate, pollAt } from "../../core/host.ts";

/** The centroid and the covariance of points in the plane. */
export interface Spread {
  readonly x: number;
  readonly y: number;
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

/** A ratio of variances below which the smaller is taken for rounding error. */
export const NEGLIGIBLE = 1e-13;

/** In two passes, which stays accurate far from the origin. */
export function spreadOf(points: Float64Array): Spread {
  const count = points.length / 2;
  let [x, y, xx, xy, yy] = [0, 0, 0, 0, 0];
  for (let i = 0; i < points.length; i += 2) {
    pollAt(i);
    x += points[i] - points[0];
    y += points[i + 1] - points[1];
  }
  x = points[0] + x / count;
  y = points[1] + y / count;
  for (let i = 0; i < points.length; i += 2) {
    pollAt(i);
    const dx = points[i] - x;
    const dy = points[i + 1] - y;
    xx += dx * dx;
    xy += dx * dy;
    yy += dy * dy;
  }
  return { x, y, xx: xx / count, xy: xy / count, yy: yy / count };
}

export function isOnePoint({ x, y, xx, yy }: Spread): boolean {
  return xx + yy <= (4 * Number.EPSILON) ** 2 * (x * x + y * y);
}

/** Why the points do not span the plane, if they do not. `name` is what to call them. */
export function flatness(spread: Spread, name: string): string | undefined {
  const { xx, xy, yy } = spread;
  if (isOnePoint(spread)) return `${name} coincide`;
  return xx * yy - xy * xy <= NEGLIGIBLE * (xx + yy) ** 2 ? `${name} are collinear` : undefined;
}

/** The direction in which the points spread most, in (−π/2, π/2]. */
export function principalAngle({ xx, xy, yy }: Spread): number {
  return Math.atan2(2 * xy, xx - yy) / 2;
}

/** The points moved to the origin and scaled to a root-mean-square radius of 1. */
export function normalised(points: Float64Array, spread: Spread): Float64Array {
  const scale = 1 / radiusOf(spread);
  const result = allocate(Float64Array, points.length);
  for (let i = 0; i < points.length; i += 2) {
    pollAt(i);
    result[i] = (points[i] - spread.x) * scale;
    result[i + 1] = (points[i + 1] - spread.y) * scale;
  }
  return result;
}

/** The root-mean-square distance from the centroid. */
export function radiusOf({ xx, yy }: Spread): number {
  return Math.sqrt(xx + yy);
}
