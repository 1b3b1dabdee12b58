// Zhang's closed form, with the principal point in the middle of the picture and no distortion.
import type { Size } from "../../core/rectangle.ts";
import { vec } from "../../linalg/vector.ts";
import { type Matrix3, multiply3, rowsOf, transpose3 } from "../fitting/matrix3.ts";
import { bestQuaternion, rotationOfQuaternion } from "../fitting/rigid-3d.ts";
import { type Lens, lensOf } from "../lens/lens.ts";
import type { Pose } from "../views/pose.ts";

/** Each homography takes the board to a view's pixels. A board's axes are at right angles, and equally long. */
export function guessLens(homographies: Matrix3[], { width, height }: Size): Lens {
  const [unit, cx, cy] = [Math.max(width, height), (width - 1) / 2, (height - 1) / 2];
  // Each condition is slope · (unit / f)² + offset = 0.
  let [squares, products] = [0, 0];
  for (const homography of homographies) {
    const [across, down] = columnsIn(lensOf([unit, unit, cx, cy]), homography);
    const scale = Math.hypot(...across) * Math.hypot(...down);
    const pairs = [
      across.map((part, axis) => (part * down[axis]) / scale),
      across.map((part, axis) => (part ** 2 - down[axis] ** 2) / (2 * scale)),
    ];
    for (const [x, y, offset] of pairs) {
      squares += (x + y) ** 2;
      products += (x + y) * offset;
    }
  }
  // Views without perspective say nothing here. The fit finds that out for itself.
  const focal = products < 0 ? unit * Math.sqrt(-squares / products) : unit;
  return lensOf([focal, focal, cx, cy]);
}

export function guessPose(lens: Lens, homography: Matrix3): Pose | undefined {
  const columns = columnsIn(lens, homography).map(([x, y, z]) => vec(x, y, z));
  const scale = (2 * Math.sign(columns[2].z)) / (columns[0].norm() + columns[1].norm());
  const [across, down, origin] = columns.map((column) => column.mul(scale));
  const quaternion = bestQuaternion([...across, ...down, 0, 0, 0]);
  return quaternion && { rotation: rotationOfQuaternion(quaternion), translation: origin.toArray() };
}

/** The columns of K⁻¹·H: the board's two axes and its origin as the camera sees them, up to one factor. */
function columnsIn({ fx, fy, cx, cy }: Lens, homography: Matrix3): number[][] {
  return rowsOf(transpose3(multiply3([1 / fx, 0, -cx / fx, 0, 1 / fy, -cy / fy, 0, 0, 1], homography)), 3);
}
