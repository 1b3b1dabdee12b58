// Gauss–Newton on first-order distances to an ellipse. The unknowns are the centre c and the matrix M of
// (p − c)ᵀ·M·(p − c) = 1, which, unlike an angle, stay determined for a circle.

import { pollAt } from "../../core/host.ts";
import { Accumulator, minimise, type NormalEquations } from "../../optimize/normal-equations.ts";
import { ellipseOfShape } from "./ellipse.ts";

/** A step that gains less than this share of the cost moves the ellipse by far less than the noise does. */
const SETTLED = 1e-3;
const MOST_STEPS = 30;

/** An ellipse that is closer to the points than the given one, or as close. */
export function refineEllipse([x, y, a, b, angle]: readonly number[], points: Float64Array): number[] {
  const scale = Math.sqrt(a * b);
  const unit = points.map((value, i) => (value - (i % 2 === 0 ? x : y)) / scale);
  const [cos, sin, along, across] = [Math.cos(angle), Math.sin(angle), b / a, a / b];
  const start = [
    0,
    0,
    along * cos * cos + across * sin * sin,
    (along - across) * cos * sin,
    along * sin * sin + across * cos * cos,
  ];
  const [u, v, xx, xy, yy] = minimise(start, (ellipse) => linearise(unit, ellipse), SETTLED, MOST_STEPS).parameters;
  const determinant = xx * yy - xy * xy;
  const size = scale ** 2 / determinant;
  const shape = { x: x + scale * u, y: y + scale * v, xx: yy * size, xy: -xy * size, yy: xx * size };
  return ellipseOfShape(shape, scale ** 2 / Math.sqrt(determinant));
}

/** With ρ² = dᵀ·M·d for the offset d from the centre, the distance is (ρ − 1)·ρ / |M·d|. */
function linearise(points: Float64Array, [x, y, xx, xy, yy]: readonly number[]): NormalEquations {
  const equations = new Accumulator(5);
  if (!(xx > 0 && xx * yy > xy * xy)) return { ...equations, cost: Infinity };
  const slope = new Float64Array(5);
  for (let i = 0; i < points.length; i += 2) {
    pollAt(i);
    const dx = points[i] - x;
    const dy = points[i + 1] - y;
    const mx = xx * dx + xy * dy;
    const my = xy * dx + yy * dy;
    const rho = Math.sqrt(dx * mx + dy * my);
    const length = Math.sqrt(mx * mx + my * my);
    const distance = ((rho - 1) * rho) / length;
    // The factors on the changes of ρ²/2 and of |M·d|²/2.
    const byRho = (2 - 1 / rho) / length;
    const byLength = -distance / (length * length);
    slope[0] = -byRho * mx - byLength * (xx * mx + xy * my);
    slope[1] = -byRho * my - byLength * (xy * mx + yy * my);
    slope[2] = (byRho * dx * dx) / 2 + byLength * mx * dx;
    slope[3] = byRho * dx * dy + byLength * (mx * dy + my * dx);
    slope[4] = (byRho * dy * dy) / 2 + byLength * my * dy;
    equations.add(distance, slope);
  }
  return equations;
}
