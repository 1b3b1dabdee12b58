// Lines in space: through points, and as the signs for cameras and frames of reference.

import { checkPositive } from "../core/checks.ts";
import { allocate, checkInterrupt } from "../core/host.ts";
import type { Camera } from "../geometry/cameras/camera.ts";
import type { EuclideanTransform3D } from "../geometry/transforms/euclidean-3d.ts";
import type { Rgb } from "./scene/color.ts";
import type { SpaceLayer, Triple, WireLayer } from "./scene/description.ts";
import { extentOf } from "./scene/values.ts";
import { colorOf, lineWidthOf, type StrokeOptions } from "./series.ts";
import { counted } from "./summary.ts";

/** The share of the scene's longest side that a sign takes by default. */
const USUAL_SHARE = 1 / 8;
const AXIS_COLORS: Rgb[] = [
  [220, 50, 47],
  [42, 157, 60],
  [47, 110, 224],
];

/** How frames of reference are drawn. */
export interface FrameOptions {
  /** The length of each axis, or the depth of a camera, in the units of the data. By default an eighth of the scene. */
  size?: number;
  /** In pixels, up to 100. 1.5 by default. */
  lineWidth?: number;
}

/** How cameras are drawn. */
export interface CameraViewOptions extends StrokeOptions, FrameOptions {
  /** Gives the pyramids its field of view, with the principal point in the middle of the picture. */
  camera?: Camera;
}

type Poses = readonly EuclideanTransform3D[];

export function wireLayer(
  [xs, ys, zs]: Float64Array[],
  words: string,
  options: StrokeOptions,
  fallback: Rgb,
): WireLayer {
  const color = colorOf(options, fallback);
  return { kind: "wire", xs, ys, zs, words, label: options.label, color, width: lineWidthOf(options) };
}

/** A pyramid from each camera's centre to its picture, with a gable over the picture's top. */
export function camerasLayer(
  poses: Poses,
  scene: readonly SpaceLayer[],
  options: CameraViewOptions,
  fallback: Rgb,
): WireLayer {
  const { camera } = options;
  const [x, y] = camera ? [camera.cx / camera.fx, camera.cy / camera.fy] : [0.5, 0.375];
  if (!(x > 0 && y > 0)) throw new RangeError("The camera's cx and cy must be above 0 to tell its field of view");
  const [apex, gable]: Triple[] = [
    [0, 0, 0],
    [0, -1.5 * y, 1],
  ];
  const [a, b, c, d]: Triple[] = [
    [-x, -y, 1],
    [x, -y, 1],
    [x, y, 1],
    [-x, y, 1],
  ];
  const outline = [a, apex, b, c, apex, d, a, gable, b, a, d, c];
  const points = placedAt(poses, outline, sizeIn(scene, poses, options));
  return wireLayer(points, counted(poses.length, "camera"), options, fallback);
}

export function axesLayers(poses: Poses, scene: readonly SpaceLayer[], options: FrameOptions): WireLayer[] {
  const size = sizeIn(scene, poses, options);
  const origin: Triple = [0, 0, 0];
  return AXIS_COLORS.map((color, axis) => {
    const points = placedAt(poses, [origin, origin.with(axis, 1) as Triple], size);
    return wireLayer(points, axis === 0 ? `axes of ${counted(poses.length, "frame")}` : "", options, color);
  });
}

function sizeIn(scene: readonly SpaceLayer[], poses: Poses, { size }: FrameOptions): number {
  if (size !== undefined) checkPositive("size", size);
  if (size) return size;
  const origins = placedAt(poses, [[0, 0, 0]], 1);
  const sides = (["xs", "ys", "zs"] as const).map((name, axis) => {
    const [low, high] = extentOf([origins[axis], ...scene.map((layer) => layer[name])]) ?? [0, 0];
    return USUAL_SHARE * high - USUAL_SHARE * low;
  });
  return Math.max(...sides) || 1;
}

/** The x, y and z in the world of a line that is given in the frame of each pose, with a gap after each. */
function placedAt(poses: Poses, line: Triple[], size: number): Float64Array[] {
  const length = line.length + 1;
  const columns = [0, 1, 2].map(() => allocate(Float64Array, poses.length * length).fill(Number.NaN));
  const sized = line.map((point) => point.map((part) => part * size));
  poses.forEach((pose, index) => {
    checkInterrupt();
    for (const [step, { x, y, z }] of pose.inv().apply(sized).entries()) {
      for (const [axis, value] of [x, y, z].entries()) columns[axis][index * length + step] = value;
    }
  });
  return columns;
}
