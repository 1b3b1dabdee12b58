// Horn's closed form with unit quaternions, which cannot give a reflection. Parameters are the 3×4 matrix [R | t].

import { pollAt } from "../../core/host.ts";
import { mat } from "../../linalg/matrix.ts";
import type { Fit, Fitter } from "./fitter.ts";

export const EUCLIDEAN_3D_FITTER: Fitter = {
  noun: "a Euclidean transform in space",
  dimension: 3,
  paired: true,
  sampleSize: 3,
  fit: fitRigid,
  inUnits: (m: readonly number[], unit: number): number[] => m.map((entry, i) => (i % 4 === 3 ? entry * unit : entry)),
  squaredErrors,
};

/** The relative gap between the two largest eigenvalues below which the rotation is not determined. */
const LEAST_GAP = 1e-11;

/** The 3×3 matrix, row by row, of the unit quaternion w + xi + yj + zk. */
export function rotationOfQuaternion([w, x, y, z]: readonly number[]): number[] {
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ].flat();
}

/** The rotation R that maximises the trace of R·S, or undefined when several do. */
export function bestQuaternion([xx, xy, xz, yx, yy, yz, zx, zy, zz]: readonly number[]): number[] | undefined {
  const { values, vectors } = mat([
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ]).eigh();
  return values.get(3) - values.get(2) > LEAST_GAP * values.get(3) ? vectors.col(3).toArray() : undefined;
}

function fitRigid(from: Float64Array, to: Float64Array): Fit {
  const [source, target] = [centroid(from), centroid(to)];
  const covariance: number[] = new Array(9).fill(0);
  for (let i = 0; i < from.length; i += 3) {
    pollAt(i);
    for (let row = 0; row < 3; row++) {
      for (let col = 0; col < 3; col++) {
        covariance[3 * row + col] += (from[i + row] - source[row]) * (to[i + col] - target[col]);
      }
    }
  }
  const quaternion = bestQuaternion(covariance);
  if (!quaternion) return "the points are collinear, or several rotations fit them equally well";
  const rotation = rotationOfQuaternion(quaternion);
  return target.flatMap((arrival, row) => {
    const [a, b, c] = rotation.slice(3 * row);
    return [a, b, c, arrival - a * source[0] - b * source[1] - c * source[2]];
  });
}

function centroid(points: Float64Array): number[] {
  const sums = [0, 0, 0];
  for (let i = 0; i < points.length; i++) sums[i % 3] += points[i] - points[i % 3];
  return sums.map((sum, axis) => points[axis] + (3 * sum) / points.length);
}

function squaredErrors(m: readonly number[], from: Float64Array, to: Float64Array, errors: Float64Array): void {
  for (let i = 0; i < errors.length; i++) {
    pollAt(i);
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const row = 4 * axis;
      const moved = m[row] * from[3 * i] + m[row + 1] * from[3 * i + 1] + m[row + 2] * from[3 * i + 2] + m[row + 3];
      sum += (moved - to[3 * i + axis]) ** 2;
    }
    errors[i] = sum;
  }
}
