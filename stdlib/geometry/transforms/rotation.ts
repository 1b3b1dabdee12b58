// Rotations in space, between their three forms. A quaternion is [w, x, y, z].
import type { Matrix3 } from "../fitting/matrix3.ts";
import { rotationOfQuaternion } from "../fitting/rigid-3d.ts";

/** Rodrigues' vector lies along the axis, and its length is the angle. */
export function rotationOfVector([x, y, z]: readonly number[]): number[] {
  const angle = Math.hypot(x, y, z);
  const scale = angle === 0 ? 0 : Math.sin(angle / 2) / angle;
  return rotationOfQuaternion([Math.cos(angle / 2), scale * x, scale * y, scale * z]);
}

/** Shepperd's method: every row of 4·q·qᵀ is a multiple of q, and the largest has lost the fewest digits. w ≥ 0. */
export function quaternionOf([xx, xy, xz, yx, yy, yz, zx, zy, zz]: Matrix3): number[] {
  const products = [
    [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
    [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
    [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
    [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
  ];
  const squares = products.map((row, index) => row[index]);
  const row = products[squares.indexOf(Math.max(...squares))];
  const length = Math.hypot(...row) * (row[0] < 0 ? -1 : 1);
  return row.map((part) => part / length + 0);
}

export function vectorOf(rotation: Matrix3): number[] {
  const [cosine, ...axis] = quaternionOf(rotation);
  const sine = Math.hypot(...axis);
  return axis.map((part) => (sine === 0 ? 0 : (part / sine) * 2 * Math.atan2(sine, cosine)));
}
