// The constraint toᵀ M from = 0 between two views, for an essential or a fundamental matrix M.
import { mat } from "../../linalg/matrix.ts";
import { type Matrix3, multiply3 } from "../fitting/matrix3.ts";
import { apply3, crossMatrix, type Pose, rayAt } from "./pose.ts";

/** Matching points, packed, in coordinates of which one unit is `fx` or `fy` pixels. */
export interface Pairs {
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly fx: number;
  readonly fy: number;
}

export function essentialOf({ rotation, translation }: Pose): Matrix3 {
  return multiply3(crossMatrix(translation), rotation);
}

/** A basis of the matrices that fewer than nine pairs allow. */
export function epipolarNullSpace({ from, to }: Pairs, sample: number[]): Matrix3[] {
  const rows = sample.map((i) => rayAt(to, i).flatMap((left) => rayAt(from, i).map((right) => left * right)));
  const { Q } = mat(rows).transpose().qr({ full: true });
  return Q.transpose().toArray().slice(sample.length);
}

/** How many pixels the two points must move together to meet the constraint, to first order and with a sign. */
export function sampsonError({ from, to, fx, fy }: Pairs, m: Matrix3, index: number): number {
  const x = from[2 * index];
  const y = from[2 * index + 1];
  const u = to[2 * index];
  const v = to[2 * index + 1];
  const byU = m[0] * x + m[1] * y + m[2];
  const byV = m[3] * x + m[4] * y + m[5];
  const byX = m[0] * u + m[3] * v + m[6];
  const byY = m[1] * u + m[4] * v + m[7];
  const slope = Math.sqrt((byU * byU + byX * byX) / (fx * fx) + (byV * byV + byY * byY) / (fy * fy));
  return slope === 0 ? 0 : (byU * u + byV * v + m[6] * x + m[7] * y + m[8]) / slope;
}

/** The like for a homography or a rotation: the square of how far both points must move to meet halfway. */
export function squaredParallax({ from, to, fx, fy }: Pairs, homography: Matrix3, index: number): number {
  const [x, y, z] = apply3(homography, rayAt(from, index));
  return ((fx * (x / z - to[2 * index])) ** 2 + (fy * (y / z - to[2 * index + 1])) ** 2) / 2;
}
