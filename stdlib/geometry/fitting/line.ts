// Total least squares. Parameters are a point of the line and its unit direction.
import type { Fit, Fitter } from "./fitter.ts";
import { isOnePoint, NEGLIGIBLE, principalAngle, spreadOf } from "./spread.ts";

export const LINE_FITTER: Fitter = {
  noun: "a line",
  dimension: 2,
  paired: false,
  sampleSize: 2,
  fit(points: Float64Array): Fit {
    const spread = spreadOf(points);
    if (isOnePoint(spread)) return "the points coincide";
    if (Math.hypot(2 * spread.xy, spread.xx - spread.yy) <= NEGLIGIBLE * (spread.xx + spread.yy)) {
      return "the points spread equally in every direction";
    }
    const angle = principalAngle(spread);
    return [spread.x, spread.y, Math.cos(angle), Math.sin(angle)];
  },
  inUnits: ([x, y, dx, dy]: readonly number[], unit: number): number[] => [x * unit, y * unit, dx, dy],
  squaredErrors([x, y, dx, dy]: readonly number[], points: Float64Array, _: Float64Array, errors: Float64Array): void {
    for (let i = 0; i < errors.length; i++) errors[i] = ((points[2 * i] - x) * dy - (points[2 * i + 1] - y) * dx) ** 2;
  },
};
