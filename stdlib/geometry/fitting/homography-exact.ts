// The homography through four pairs, in closed form: each quadrilateral is the image of the same projective basis.
import type { Fit } from "./fitter.ts";
import { adjugate3, multiply3 } from "./matrix3.ts";

/** The sine of the angle below which three points count as collinear. */
const FLAT_SINE = 1e-9;

/** With `unfoldedOnly`, refuses pairs that put the horizon between the points, as no two views of a plane do. */
export function exactHomography(from: Float64Array, to: Float64Array, unfoldedOnly: boolean): Fit {
  const source = triangleAreas(from);
  if (source.includes(0)) return "three of the four points in from are collinear";
  const target = triangleAreas(to);
  if (target.includes(0)) return "three of the four points in to are collinear";
  const keepsOrientation = source[0] * target[0] > 0;
  if (unfoldedOnly && source.some((area, i) => area * target[i] > 0 !== keepsOrientation)) {
    return "the pairs fold the plane over, which no two views of a plane do";
  }
  const betweenFirstPoints = multiply3(basisImage(to, target), adjugate3(basisImage(from, source)));
  const leaving = [1, 0, -from[0], 0, 1, -from[1], 0, 0, 1];
  const arriving = [1, 0, to[0], 0, 1, to[1], 0, 0, 1];
  return multiply3(arriving, multiply3(betweenFirstPoints, leaving));
}

/** The fourth point's barycentric coordinates in the first three, not yet divided by their sum, which comes last. */
function triangleAreas(points: Float64Array): number[] {
  return [
    doubleArea(points, 6, 2, 4),
    doubleArea(points, 0, 6, 4),
    doubleArea(points, 0, 2, 6),
    doubleArea(points, 0, 2, 4),
  ];
}

/** Twice the signed area of the triangle at these offsets; exactly 0 when it is flat. */
function doubleArea(points: Float64Array, first: number, second: number, third: number): number {
  const ax = points[second] - points[first];
  const ay = points[second + 1] - points[first + 1];
  const bx = points[third] - points[first];
  const by = points[third + 1] - points[first + 1];
  const area = ax * by - ay * bx;
  return Math.abs(area) <= FLAT_SINE * (ax * ax + ay * ay + bx * bx + by * by) ? 0 : area;
}

/** Takes the three axes and (1, 1, 1) to the four points, measured from the first. */
function basisImage(points: Float64Array, areas: number[]): number[] {
  const [first, second, third] = [areas[0] / areas[3], areas[1] / areas[3], areas[2] / areas[3]];
  return [
    0,
    second * (points[2] - points[0]),
    third * (points[4] - points[0]),
    0,
    second * (points[3] - points[1]),
    third * (points[5] - points[1]),
    first,
    second,
    third,
  ];
}
