// Kåsa's algebraic fit, then Gauss–Newton on the true distances, because the algebraic fit shrinks short arcs.
// Parameters are the centre and the radius.
import type { Fit, Fitter } from "./fitter.ts";
import { minimise, type NormalEquations } from "./gauss-newton.ts";
import { rowsOf } from "./matrix3.ts";
import { flatness, normalised, radiusOf, spreadOf } from "./spread.ts";

export const CIRCLE_FITTER: Fitter = {
  noun: "a circle",
  dimension: 2,
  paired: false,
  sampleSize: 3,
  fit(points: Float64Array): Fit {
    const spread = spreadOf(points);
    const flat = flatness(spread, "the points");
    if (flat) return flat;
    const unit = normalised(points, spread);
    const algebraic = algebraicCircle(unit);
    const [x, y, radius] = points.length === 6 ? algebraic : minimise(algebraic, (circle) => linearise(unit, circle));
    const scale = radiusOf(spread);
    return [spread.x + scale * x, spread.y + scale * y, scale * radius];
  },
  squaredErrors([x, y, radius]: readonly number[], points: Float64Array, _: Float64Array, errors: Float64Array): void {
    for (let i = 0; i < errors.length; i++) {
      errors[i] = (Math.sqrt((points[2 * i] - x) ** 2 + (points[2 * i + 1] - y) ** 2) - radius) ** 2;
    }
  },
};

/** For points with mean 0 and mean squared radius 1. */
function algebraicCircle(points: Float64Array): number[] {
  const { xx, xy, yy } = spreadOf(points);
  let [xr, yr] = [0, 0];
  for (let i = 0; i < points.length; i += 2) {
    const squaredRadius = points[i] ** 2 + points[i + 1] ** 2;
    xr += points[i] * squaredRadius;
    yr += points[i + 1] * squaredRadius;
  }
  const divisor = points.length * (xx * yy - xy * xy);
  const [x, y] = [(xr * yy - yr * xy) / divisor, (yr * xx - xr * xy) / divisor];
  return [x, y, Math.sqrt(1 + x * x + y * y)];
}

function linearise(points: Float64Array, [x, y, radius]: number[]): NormalEquations {
  const [matrix, gradient] = [new Float64Array(9), new Float64Array(3)];
  const slope = Float64Array.of(0, 0, -1);
  let cost = 0;
  for (let i = 0; i < points.length; i += 2) {
    const distance = Math.sqrt((points[i] - x) ** 2 + (points[i + 1] - y) ** 2);
    // At the centre itself every direction leads outwards.
    slope[0] = distance > 0 ? (x - points[i]) / distance : 1;
    slope[1] = distance > 0 ? (y - points[i + 1]) / distance : 0;
    cost += (distance - radius) ** 2;
    for (let row = 0; row < 3; row++) {
      gradient[row] += slope[row] * (distance - radius);
      for (let col = 0; col < 3; col++) matrix[3 * row + col] += slope[row] * slope[col];
    }
  }
  return { matrix: rowsOf(matrix, 3), gradient, cost };
}
