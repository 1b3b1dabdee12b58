import type { Vector2 } from "../linalg/vector.ts";

/** A point: x to the right, y down, pixel centres on integers. */
export type PointLike = Vector2 | readonly [number, number] | { x: number; y: number };

/** The pixels from (x, y) up to, but not including, (x + width, y + height). */
export type Rect = { x: number; y: number; width: number; height: number };

export function xOf(point: PointLike): number {
  return "x" in point ? point.x : point[0];
}

export function yOf(point: PointLike): number {
  return "y" in point ? point.y : point[1];
}
