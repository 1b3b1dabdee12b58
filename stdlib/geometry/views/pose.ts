// Poses and vectors in space as plain arrays, which RANSAC makes by the thousand.
import { type Matrix3, multiply3 } from "../fitting/matrix3.ts";
import { rotationOfVector } from "../transforms/rotation.ts";

export type Triple = readonly number[];

/** Maps x to rotation · x + translation. */
export interface Pose {
  readonly rotation: Matrix3;
  readonly translation: Triple;
}

export function dot(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Triple, b: Triple): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function unit(a: Triple): Triple {
  const length = Math.hypot(a[0], a[1], a[2]);
  return [a[0] / length, a[1] / length, a[2] / length];
}

export function apply3(m: Matrix3, a: Triple): Triple {
  return [
    m[0] * a[0] + m[1] * a[1] + m[2] * a[2],
    m[3] * a[0] + m[4] * a[1] + m[5] * a[2],
    m[6] * a[0] + m[7] * a[1] + m[8] * a[2],
  ];
}

/** The matrix that takes b to a × b. */
export function crossMatrix([x, y, z]: Triple): Matrix3 {
  return [0, -z, y, z, 0, -x, -y, x, 0];
}

/** The rotation followed by another, whose vector is the first three numbers of `step`. */
export function turned(rotation: Matrix3, step: readonly number[]): Matrix3 {
  return multiply3(rotationOfVector(step), rotation);
}

/** The direction, with z = 1, of one of the packed normalised points. */
export function rayAt(points: Float64Array, index: number): Triple {
  return [points[2 * index], points[2 * index + 1], 1];
}
