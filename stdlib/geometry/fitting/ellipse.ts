// The direct least-squares fit of Fitzgibbon, Pilu and Fisher, in Halíř and Flusser's reduced form. It is invariant
// under affine maps, so the points are whitened first, which makes thin and distant ellipses as easy as a unit circle.
// Parameters are the centre, the semi-axes a ≥ b, and the angle of a.
import { pollAt } from "../../core/host.ts";
import { distanceToEllipse } from "./ellipse-distance.ts";
import type { Fit, Fitter } from "./fitter.ts";
import { adjugate3, type Matrix3, topEigenvector3 } from "./matrix3.ts";
import { flatness, principalAngle, type Spread, spreadOf } from "./spread.ts";

export const ELLIPSE_FITTER: Fitter = {
  noun: "an ellipse",
  dimension: 2,
  paired: false,
  sampleSize: 5,
  fit: fitEllipse,
  inUnits: (ellipse: readonly number[], unit: number): number[] =>
    ellipse.map((value, i) => (i < 4 ? value * unit : value)),
  squaredErrors(ellipse: readonly number[], points: Float64Array, _: Float64Array, errors: Float64Array): void {
    const [x, y, a, b, angle] = ellipse;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let i = 0; i < errors.length; i++) {
      pollAt(i);
      const dx = points[2 * i] - x;
      const dy = points[2 * i + 1] - y;
      errors[i] = distanceToEllipse(a, b, dx * cos + dy * sin, dy * cos - dx * sin) ** 2;
    }
  },
};

/** The relative size of the scatter's second eigenvalue below which a whole family of conics fits. */
const LEAST_RANK = 1e-11;
/** The value of 4AC − B², for a unit vector (A, B, C), below which the conic is a parabola to working precision. */
const LEAST_DISCRIMINANT = 1e-6;

/** The lower-triangular Cholesky factor of the covariance: offset = [[xu, 0], [yu, yv]] · (u, v). */
interface Whitening {
  xu: number;
  yu: number;
  yv: number;
}

export function fitEllipse(points: Float64Array): Fit {
  const spread = spreadOf(points);
  const flat = flatness(spread, "the points");
  if (flat) return flat;
  const [xu, yu] = [Math.sqrt(spread.xx), spread.xy / Math.sqrt(spread.xx)];
  const whitening = { xu, yu, yv: Math.sqrt(spread.yy - yu * yu) };
  const { linear, reduced } = scatter(points, spread, whitening);

  const minors = adjugate3(reduced);
  if (minors[0] + minors[4] + minors[8] <= LEAST_RANK * (1 + reduced[0] + reduced[4] + reduced[8]) ** 2) {
    return "all the points but one are collinear, or fewer than five are distinct";
  }
  const [A, B, C] = ellipticEigenvector(reduced);
  if (!(4 * A * C - B * B > LEAST_DISCRIMINANT)) return "the points lie on a parabola or on two parallel lines";
  const [D, E, F] = linear.map(([uu, uv, vv]) => -(A * uu + B * uv + C * vv));
  return ellipseOfConic([A, B, C, D, E, F], spread, whitening);
}

/**
 * `linear` holds the means of (u², uv, v²) times u, v and 1. Whitened points make the scatter of (u, v, 1) the
 * identity, so eliminating the conic's linear terms takes no inverse.
 */
function scatter(
  points: Float64Array,
  spread: Spread,
  { xu, yu, yv }: Whitening,
): { linear: number[][]; reduced: Matrix3 } {
  let [u3, u2v, uv2, v3, u4, u3v, u2v2, uv3, v4] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < points.length; i += 2) {
    pollAt(i);
    const u = (points[i] - spread.x) / xu;
    const v = (points[i + 1] - spread.y - yu * u) / yv;
    const uu = u * u;
    const uv = u * v;
    const vv = v * v;
    u3 += uu * u;
    u2v += uu * v;
    uv2 += u * vv;
    v3 += vv * v;
    u4 += uu * uu;
    u3v += uu * uv;
    u2v2 += uu * vv;
    uv3 += uv * vv;
    v4 += vv * vv;
  }
  const share = 2 / points.length;
  const byU = [u3 * share, u2v * share, uv2 * share];
  const byV = [u2v * share, uv2 * share, v3 * share];
  const byOne = [1, 0, 1];
  const reduced = [u4, u3v, u2v2, u3v, u2v2, uv3, u2v2, uv3, v4].map((sum, entry) => {
    const row = Math.floor(entry / 3);
    const col = entry % 3;
    return sum * share - byU[row] * byU[col] - byV[row] * byV[col] - byOne[row] * byOne[col];
  });
  return { linear: [byU, byV, byOne], reduced };
}

/** The unit solution of M·q = λ·K·q with the largest λ, where qᵀ·K·q = 4AC − B². Only that one is an ellipse. */
function ellipticEigenvector(m: Matrix3): number[] {
  const q = topEigenvector3([m[6] / 2, m[7] / 2, m[8] / 2, -m[3], -m[4], -m[5], m[0] / 2, m[1] / 2, m[2] / 2]);
  return q[0] + q[2] < 0 ? [-q[0], -q[1], -q[2]] : q;
}

/** Undoes the whitening of A·u² + B·uv + C·v² + D·u + E·v + F = 0. */
function ellipseOfConic([A, B, C, D, E, F]: number[], spread: Spread, { xu, yu, yv }: Whitening): number[] {
  const discriminant = 4 * A * C - B * B;
  const [u, v] = [(B * E - 2 * C * D) / discriminant, (B * D - 2 * A * E) / discriminant];
  const level = -(F + (D * u + E * v) / 2);
  // The shape matrix, whose eigenvalues are a² and b².
  const size = (4 * level) / discriminant;
  const [uu, uv, vv] = [C * size, (-B / 2) * size, A * size];
  const xx = xu * xu * uu;
  const xy = xu * (yu * uu + yv * uv);
  const yy = yu * yu * uu + 2 * yu * yv * uv + yv * yv * vv;
  const shape = { x: spread.x + xu * u, y: spread.y + yu * u + yv * v, xx, xy, yy };
  return ellipseOfShape(shape, (xu * yv * size * Math.sqrt(discriminant)) / 2);
}

/** From a centre and a matrix with the eigenvalues a² and b². Their root a·b is given, as the entries may lose it. */
export function ellipseOfShape(shape: Spread, product: number): number[] {
  const { x, y, xx, xy, yy } = shape;
  const a = Math.sqrt((xx + yy + Math.hypot(xx - yy, 2 * xy)) / 2);
  return [x, y, a, Math.min(a, product / a), principalAngle(shape)];
}
