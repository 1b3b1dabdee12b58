import { ShapeError } from "../core/errors.ts";
import { Vector, type VectorLike } from "./vector.ts";

/** A point, as two numbers or by name: x to the right, y down, pixel centres on integers. */
export type PointLike = VectorLike | { x: number; y: number };

/** A point in space, as three numbers or by name. */
export type Point3Like = VectorLike | { x: number; y: number; z: number };

export function xOf(point: PointLike): number {
  return planeCoordinate(point, 0);
}

export function yOf(point: PointLike): number {
  return planeCoordinate(point, 1);
}

export function dimensionOf(point: PointLike | Point3Like): number {
  if ("length" in point) return point.length;
  return "z" in point ? 3 : 2;
}

/** The caller checks that the point has this axis. */
export function coordinateOf(point: PointLike | Point3Like, axis: number): number {
  if (point instanceof Vector) return point.get(axis);
  if ("length" in point) return point[axis];
  if (axis === 2 && "z" in point) return point.z;
  return axis === 0 ? point.x : point.y;
}

function planeCoordinate(point: PointLike, axis: number): number {
  if (dimensionOf(point) !== 2) throw new ShapeError(`A point must have 2 coordinates, not ${dimensionOf(point)}`);
  return coordinateOf(point, axis);
}
