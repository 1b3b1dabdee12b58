// Closed-form least squares for the transforms that keep lines parallel. Parameters are the 3×3 matrix.
import { pollAt } from "../../core/host.ts";
import type { Fit, Fitter } from "./fitter.ts";
import { flatness, isOnePoint, NEGLIGIBLE, radiusOf, type Spread, spreadOf } from "./spread.ts";
import { squaredTransferErrors, transferInUnits } from "./transfer.ts";

const PLANE_PAIRS = { dimension: 2, paired: true, inUnits: transferInUnits, squaredErrors: squaredTransferErrors };

export const EUCLIDEAN_FITTER: Fitter = {
  ...PLANE_PAIRS,
  noun: "a Euclidean transform",
  sampleSize: 2,
  fit: (from: Float64Array, to: Float64Array): Fit => fitRotation(from, to, false),
};

export const SIMILARITY_FITTER: Fitter = {
  ...PLANE_PAIRS,
  noun: "a similarity transform",
  scales: true,
  sampleSize: 2,
  fit: (from: Float64Array, to: Float64Array): Fit => fitRotation(from, to, true),
};

export const AFFINE_FITTER: Fitter = {
  ...PLANE_PAIRS,
  noun: "an affine transform",
  scales: true,
  sampleSize: 3,
  fit: fitAffine,
};

/** Procrustes analysis with points as complex numbers, in which a reflection cannot be written. */
function fitRotation(from: Float64Array, to: Float64Array, withScale: boolean): Fit {
  const [source, target] = [spreadOf(from), spreadOf(to)];
  if (isOnePoint(source)) return "the points in from coincide";
  if (isOnePoint(target)) return "the points in to coincide";
  const [ux, uy, vx, vy] = crossCovariance(from, source, to, target);
  const [real, imaginary] = [ux + vy, vx - uy];
  const length = Math.hypot(real, imaginary);
  if (length <= NEGLIGIBLE * radiusOf(source) * radiusOf(target)) return "every rotation fits the pairs equally well";
  const divisor = withScale ? source.xx + source.yy : length;
  const [cos, sin] = [real / divisor, imaginary / divisor];
  return throughCentroids([cos, -sin, sin, cos], source, target);
}

function fitAffine(from: Float64Array, to: Float64Array): Fit {
  const [source, target] = [spreadOf(from), spreadOf(to)];
  const flat = flatness(source, "the points in from") ?? flatness(target, "the points in to");
  if (flat) return flat;
  const [ux, uy, vx, vy] = crossCovariance(from, source, to, target);
  const { xx, xy, yy } = source;
  const determinant = xx * yy - xy * xy;
  if (Math.abs(ux * vy - uy * vx) <= NEGLIGIBLE * Math.sqrt(determinant * target.xx * target.yy)) {
    return "the best fit flattens the plane to a line";
  }
  const linear = [ux * yy - uy * xy, uy * xx - ux * xy, vx * yy - vy * xy, vy * xx - vx * xy];
  return throughCentroids(
    linear.map((entry) => entry / determinant),
    source,
    target,
  );
}

/** The means of u·x, u·y, v·x and v·y, where (x, y) is a centred source point and (u, v) its centred target. */
function crossCovariance(from: Float64Array, source: Spread, to: Float64Array, target: Spread): number[] {
  let [ux, uy, vx, vy] = [0, 0, 0, 0];
  for (let i = 0; i < from.length; i += 2) {
    pollAt(i);
    const x = from[i] - source.x;
    const y = from[i + 1] - source.y;
    const u = to[i] - target.x;
    const v = to[i + 1] - target.y;
    ux += u * x;
    uy += u * y;
    vx += v * x;
    vy += v * y;
  }
  const count = from.length / 2;
  return [ux / count, uy / count, vx / count, vy / count];
}

/** Completes a 2×2 matrix with the translation that takes one centroid to the other. */
function throughCentroids([a, b, c, d]: number[], source: Spread, target: Spread): number[] {
  return [a, b, target.x - a * source.x - b * source.y, c, d, target.y - c * source.x - d * source.y, 0, 0, 1];
}
