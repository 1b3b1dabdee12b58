// Taubin's algebraic fit, then Gauss–Newton on the true distances. Parameters are the centre and the radius.

import { pollAt } from "../../core/host.ts";
import { Accumulator, minimise, type NormalEquations } from "../../optimize/normal-equations.ts";
import { type Fit, type Fitter, NOT_CONVERGED } from "./fitter.ts";
import { topEigenvector3 } from "./matrix3.ts";
import { flatness, normalised, radiusOf, type Spread, spreadOf } from "./spread.ts";

const LEAST_CURVATURE = 1e-8;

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
    if (points.length === 6) return atScale(algebraic, spread);
    const { parameters, hasSettled } = minimise(algebraic, (circle) => linearise(unit, circle));
    return hasSettled ? atScale(parameters, spread) : NOT_CONVERGED;
  },
  inUnits: (circle: readonly number[], unit: number): number[] => circle.map((length) => length * unit),
  squaredErrors([x, y, radius]: readonly number[], points: Float64Array, _: Float64Array, errors: Float64Array): void {
    for (let i = 0; i < errors.length; i++) {
      pollAt(i);
      errors[i] = (Math.sqrt((points[2 * i] - x) ** 2 + (points[2 * i + 1] - y) ** 2) - radius) ** 2;
    }
  },
};

/** Taubin's fit alone, which is close to the best one. Collinear points give a vast circle along their line. */
export function quickCircle(points: Float64Array): number[] {
  const spread = spreadOf(points);
  return atScale(algebraicCircle(normalised(points, spread)), spread);
}

/** For points with mean 0 and mean squared radius 1, the unit (A, B, C) that minimises A·(r² − 1)/2 + B·x + C·y. */
function algebraicCircle(points: Float64Array): number[] {
  let [zz, zx, zy, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < points.length; i += 2) {
    pollAt(i);
    const x = points[i];
    const y = points[i + 1];
    const z = (x * x + y * y - 1) / 2;
    zz += z * z;
    zx += z * x;
    zy += z * y;
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  const [A, B, C] = topEigenvector3([-zz, -zx, -zy, -zx, -xx, -xy, -zy, -xy, -yy]);
  const curvature = Math.abs(A) < LEAST_CURVATURE ? LEAST_CURVATURE : A;
  return [-B / curvature, -C / curvature, 1 / Math.abs(curvature)];
}

function atScale([x, y, radius]: readonly number[], spread: Spread): number[] {
  const scale = radiusOf(spread);
  return [spread.x + scale * x, spread.y + scale * y, scale * radius];
}

function linearise(points: Float64Array, [x, y, radius]: readonly number[]): NormalEquations {
  const equations = new Accumulator(3);
  const slope = Float64Array.of(0, 0, -1);
  for (let i = 0; i < points.length; i += 2) {
    pollAt(i);
    const distance = Math.sqrt((points[i] - x) ** 2 + (points[i + 1] - y) ** 2);
    // At the centre itself every direction leads outwards.
    slope[0] = distance > 0 ? (x - points[i]) / distance : 1;
    slope[1] = distance > 0 ? (y - points[i + 1]) / distance : 0;
    equations.add(distance - radius, slope);
  }
  return equations;
}
