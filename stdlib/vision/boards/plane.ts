// Points and steps in a picture, as plain objects: a search makes too many of them for `Vector2`.

import type { Picture } from "../inputs/picture.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function stepBetween(from: Point, to: Point): Point {
  return { x: to.x - from.x, y: to.y - from.y };
}

export function moved(point: Point, step: Point, times: number): Point {
  return { x: point.x + times * step.x, y: point.y + times * step.y };
}

export function scaled({ x, y }: Point, factor: number): Point {
  return { x: factor * x, y: factor * y };
}

export function cross(first: Point, second: Point): number {
  return first.x * second.y - first.y * second.x;
}

export function lengthOf({ x, y }: Point): number {
  return Math.sqrt(x * x + y * y);
}

/** Unit steps at equal angles, once around. */
export function directions(count: number): Point[] {
  const angle = (2 * Math.PI) / count;
  return Array.from({ length: count }, (_, i) => ({ x: Math.cos(i * angle), y: Math.sin(i * angle) }));
}

/** Bilinear interpolation. Beyond the picture, its edge is repeated. */
export function brightnessAt({ pixels, width, height }: Picture, x: number, y: number): number {
  const insideX = x > 0 ? (x < width - 1 ? x : width - 1.001) : 0;
  const insideY = y > 0 ? (y < height - 1 ? y : height - 1.001) : 0;
  const col = insideX | 0;
  const row = insideY | 0;
  const at = row * width + col;
  const upper = pixels[at] + (insideX - col) * (pixels[at + 1] - pixels[at]);
  const lower = pixels[at + width] + (insideX - col) * (pixels[at + width + 1] - pixels[at + width]);
  return upper + (insideY - row) * (lower - upper);
}
