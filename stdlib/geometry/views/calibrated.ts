// What a camera's methods for poses and two views do: from lists of pixels to rays, and from plain results to objects.
import { ShapeError } from "../../core/errors.ts";
import { packedGrid } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import { Matrix } from "../../linalg/matrix.ts";
import {
  checkPaired,
  countOf,
  gatherPoints,
  type Point3List,
  type PointList,
  packPoints,
} from "../../linalg/point-list.ts";
import { rowsOf } from "../fitting/matrix3.ts";
import { type Lens, raysOf } from "../lens/lens.ts";
import { EuclideanTransform3D } from "../transforms/euclidean-3d.ts";
import { findPose } from "./absolute-pose.ts";
import type { Pairs } from "./epipolar.ts";
import { type PoseOptions, poseOptions } from "./options.ts";
import type { Pose } from "./pose.ts";
import { findRelativePose } from "./relative-pose.ts";
import { triangulatePairs } from "./triangulation.ts";

interface FoundPose {
  pose: EuclideanTransform3D;
  inliers: number[];
}

export function poseThrough(
  lens: Lens,
  points: Point3List,
  pixels: PointList,
  options: Partial<PoseOptions>,
): FoundPose {
  const settings = poseOptions("estimatePose", options, 3);
  if (countOf(points) !== countOf(pixels)) {
    throw new ShapeError(`There are ${countOf(points)} points, but ${countOf(pixels)} pixels: they must pair up`);
  }
  const [world, seen] = [packPoints("points", points, 3), packPoints("pixels", pixels)];
  const rays = raysOf(lens, seen);
  const kept = reachable(rays);
  const sightings = {
    points: gatherPoints(world, 3, kept),
    pixels: gatherPoints(seen, 2, kept),
    rays: gatherPoints(rays, 2, kept),
  };
  return foundPose(findPose(lens, sightings, settings), kept);
}

export function relativePoseThrough(
  lens: Lens,
  from: PointList,
  to: PointList,
  options: Partial<PoseOptions>,
): FoundPose {
  const settings = poseOptions("relativePose", options, 1);
  const pairs = pairsOf(lens, from, to);
  const kept = reachable(pairs.from, pairs.to);
  const usable = { ...pairs, from: gatherPoints(pairs.from, 2, kept), to: gatherPoints(pairs.to, 2, kept) };
  return foundPose(findRelativePose(usable, settings), kept);
}

export function triangulateThrough(lens: Lens, from: PointList, to: PointList, pose: EuclideanTransform3D): Matrix {
  const plain = { rotation: pose.rotation.toArray().flat(), translation: pose.translation.toArray() };
  return new Matrix(packedGrid("f64", triangulatePairs(pairsOf(lens, from, to), plain), countOf(from), 3));
}

function pairsOf(lens: Lens, from: PointList, to: PointList): Pairs {
  checkPaired(from, to);
  return {
    from: raysOf(lens, packPoints("from", from)),
    to: raysOf(lens, packPoints("to", to)),
    fx: lens.fx,
    fy: lens.fy,
  };
}

/** The indices of the points that have a ray in every view. A pixel that the lens cannot reach is an outlier. */
function reachable(...views: Float64Array[]): Int32Array {
  const indices = allocate(Int32Array, views[0].length / 2);
  let count = 0;
  for (let i = 0; i < indices.length; i++) if (!views.some((rays) => Number.isNaN(rays[2 * i]))) indices[count++] = i;
  return indices.subarray(0, count);
}

function foundPose({ model, inliers }: { model: Pose; inliers: number[] }, kept: Int32Array): FoundPose {
  const pose = new EuclideanTransform3D({ rotation: rowsOf(model.rotation, 3), translation: model.translation });
  return { pose, inliers: inliers.map((index) => kept[index]) };
}
