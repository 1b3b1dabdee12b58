import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Picture } from "../inputs/picture.ts";
import { brightnessAt, lengthOf, moved, type Point, stepBetween } from "./plane.ts";

const MOST_ITERATIONS = 12;
const TOLERANCE = 0.01;
/** The share of a window's variance that may change under half a turn. More means that something covers it. */
const MOST_ASYMMETRY = 0.1;

/**
 * The point near `start` about which a disc of the picture is most nearly symmetric, by Gauss–Newton. Perspective, blur
 * and ink that spreads all leave a chessboard's corner symmetric. Undefined where there is no such point.
 */
export function symmetryCenter(picture: Picture, start: Point, radius: number): Point | undefined {
  const patch = allocate(Float64Array, (2 * Math.floor(radius) + 3) ** 2);
  let center = start;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    checkInterrupt();
    const { step, asymmetry } = stepToSymmetry(picture, center, radius, patch);
    center = moved(center, step, 1);
    if (!(lengthOf(stepBetween(start, center)) < radius)) return undefined;
    if (lengthOf(step) < TOLERANCE) return asymmetry < MOST_ASYMMETRY ? center : undefined;
  }
  return undefined;
}

function stepToSymmetry(
  picture: Picture,
  { x, y }: Point,
  radius: number,
  patch: Float64Array,
): { step: Point; asymmetry: number } {
  // The window must lie in the picture on both sides.
  const reachX = Math.floor(Math.min(radius, x - 1, picture.width - 2 - x));
  const reachY = Math.floor(Math.min(radius, y - 1, picture.height - 2 - y));
  const stride = 2 * reachX + 3;
  const middle = (reachY + 1) * stride + reachX + 1;
  for (let dy = -reachY - 1, at = 0; dy <= reachY + 1; dy++) {
    for (let dx = -reachX - 1; dx <= reachX + 1; dx++) patch[at++] = brightnessAt(picture, x + dx, y + dy);
  }

  let [xx, xy, yy, pullX, pullY] = [0, 0, 0, 0, 0];
  let [weights, odd, even, evenSquared] = [0, 0, 0, 0];
  for (let dy = 0; dy <= reachY; dy++) {
    for (let dx = dy === 0 ? 1 : -reachX; dx <= reachX; dx++) {
      const weight = 1 - (dx * dx + dy * dy) / (radius * radius);
      if (weight <= 0) continue;
      const ahead = middle + dy * stride + dx;
      const behind = 2 * middle - ahead;
      const residual = patch[ahead] - patch[behind];
      const slopeX = (patch[ahead + 1] - patch[ahead - 1] - patch[behind + 1] + patch[behind - 1]) / 2;
      const slopeY =
        (patch[ahead + stride] - patch[ahead - stride] - patch[behind + stride] + patch[behind - stride]) / 2;
      xx += weight * slopeX * slopeX;
      xy += weight * slopeX * slopeY;
      yy += weight * slopeY * slopeY;
      pullX -= weight * slopeX * residual;
      pullY -= weight * slopeY * residual;
      odd += weight * residual * residual;
      const sum = patch[ahead] + patch[behind];
      weights += weight;
      even += weight * sum;
      evenSquared += weight * sum * sum;
    }
  }
  const determinant = xx * yy - xy * xy;
  const step = { x: (yy * pullX - xy * pullY) / determinant, y: (xx * pullY - xy * pullX) / determinant };
  return { step, asymmetry: odd / (odd + evenSquared - (even * even) / weights) };
}
