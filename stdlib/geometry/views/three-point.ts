// Grunert's solution of the perspective-three-point problem. The depths are s, s(1 + p) and s(1 + q), and chords stand
// in for cosines, so that no digits cancel when the rays are close together.
import { rowsOf } from "../fitting/matrix3.ts";
import { EUCLIDEAN_3D_FITTER } from "../fitting/rigid-3d.ts";
import { plus, rootsOf, times, valueAt } from "./polynomial.ts";
import { type Pose, type Triple, unit } from "./pose.ts";

/** Poses among which are all that put three points on their rays. Further points must choose. */
export function threePointPoses(points: Triple[], directions: Triple[]): Pose[] {
  const rays = directions.map(unit);
  const [side12, side13, side23] = squaredSides(points);
  const [chord12, chord13, chord23] = squaredSides(rays);

  // The law of cosines gives two equations p² + linear · p + constant = 0, whose coefficients are polynomials in q.
  const span13 = [chord13, chord13, 1];
  const [linear12, constant12] = [[chord12], plus([chord12], span13, -side12 / side13)];
  const [linear23, constant23] = [[chord23, chord23 - 2], plus([chord23, chord23, 1], span13, -side23 / side13)];
  const constantGap = plus(constant12, constant23, -1);
  const mixed = plus(times(linear12, constant23), times(linear23, constant12), -1);
  const resultant = plus(times(constantGap, constantGap), times(plus(linear12, linear23, -1), mixed));

  // Noise turns a double root into a complex pair, whose real part is still a good start.
  return rootsOf(resultant).flatMap(({ real: q }) => {
    const firstDepth = Math.sqrt(side13 / valueAt(span13, q));
    const reach = Math.sqrt(Math.max(0, chord12 ** 2 / 4 - valueAt(constant12, q)));
    return [reach - chord12 / 2, -reach - chord12 / 2].flatMap((p) => {
      const depths = [firstDepth, firstDepth * (1 + p), firstDepth * (1 + q)];
      if (!depths.every((depth) => depth > 0 && depth < Infinity)) return [];
      const seen = rays.map((ray, i) => ray.map((part) => part * depths[i]));
      return rigidPoses(points, seen);
    });
  });
}

function squaredSides([a, b, c]: Triple[]): number[] {
  const squared = (from: Triple, to: Triple): number => from.reduce((sum, part, i) => sum + (part - to[i]) ** 2, 0);
  return [squared(a, b), squared(a, c), squared(b, c)];
}

/** The pose that best takes the points to their partners, unless they are collinear. */
export function rigidPoses(from: Triple[], to: Triple[]): Pose[] {
  const fit = EUCLIDEAN_3D_FITTER.fit(Float64Array.from(from.flat()), Float64Array.from(to.flat()));
  if (typeof fit === "string") return [];
  const rows = rowsOf(fit, 4);
  return [{ rotation: rows.flatMap((row) => row.slice(0, 3)), translation: rows.map((row) => row[3]) }];
}
