// The motion of a calibrated camera between two views.
import { mat } from "../../linalg/matrix.ts";
import { checkEnough } from "../fitting/fitter.ts";
import { determinant3, type Matrix3, multiply3, rowsOf, transpose3 } from "../fitting/matrix3.ts";
import { rotationOfQuaternion } from "../fitting/rigid-3d.ts";
import { quaternionOf } from "../transforms/rotation.ts";
import { epipolarNullSpace, essentialOf, type Pairs, sampsonError, squaredParallax } from "./epipolar.ts";
import {
  checkSpread,
  checkSupport,
  dominantPlane,
  explainsMore,
  FEW_PAIRS,
  hasParallax,
  NOISE_REACH,
  noiseOf,
  refusal,
  SHORT_SEARCH,
  unlessDegenerate,
} from "./evidence.ts";
import { essentialMatrices } from "./five-point.ts";
import type { PoseOptions } from "./options.ts";
import { byParallax } from "./parallax.ts";
import { apply3, cross, dot, type Pose, rayAt, type Triple, turned, unit } from "./pose.ts";
import { Search, type Task } from "./search.ts";
import { rigidPoses } from "./three-point.ts";
import { depthInFront } from "./triangulation.ts";

type Motion = Pose & { readonly essential: Matrix3 };

const NOUN = "a relative pose";
/** Five pairs have up to ten answers, and a sixth chooses. */
const FEWEST_PAIRS = 6;
/** In a narrow view, a turn looks much like a shift, and the first consensus is often a local minimum. */
const ATTEMPTS = 3;
/** Translations closer than about 10° are one answer. */
const SAME_DIRECTION = 0.985;
/** How many of a plane's points, and what share, a motion must put behind a camera to be ruled out. */
const LEAST_HIDDEN = { count: 3, share: 0.02 };
const AMBIGUOUS =
  "the pairs are few or the scene is flat, and two motions explain it equally well. Add points at other depths";

/** The pairs are normalised and free of distortion. */
export function findRelativePose(pairs: Pairs, options: PoseOptions): { model: Pose; inliers: number[] } {
  checkEnough(NOUN, true, FEWEST_PAIRS, pairs.from.length / 2);
  checkSpread(NOUN, { "the points in from": pairs.from, "the points in to": pairs.to });
  const search = new Search(motionTask(pairs), options);
  const first = search.consensus();
  const near = search.inliers(first, 2 * NOISE_REACH);
  const others = Array.from(
    { length: ATTEMPTS },
    (_, k) => unlessDegenerate(() => search.consensus(near, SHORT_SEARCH, k + 1)) ?? first,
  );
  const turns = new Search(turnTask(pairs), { ...options, threshold: NOISE_REACH * noiseOf(search, first) });
  const turn = unlessDegenerate(() => turns.consensus(near, SHORT_SEARCH));
  const isMostlyFar = turn && turns.inliers(turn).length > near.length / 2;
  const shifts = isMostlyFar ? byParallax(search, pairs, turn, (epipole) => bothWays(turn, epipole)) : [];
  const plane = dominantPlane(search, first, pairs);
  const twins = plane ? motionsOfPlane(search, plane) : [];
  const candidates = [first, ...others, ...shifts, ...twins, ...motionsOfFew(search, first)].map((motion) =>
    search.polished(motion),
  );
  const best = search.best(candidates);

  checkSupport(search, best, pairs.fx);
  if (turn && !hasParallax(search, best, pairs, turn)) {
    throw refusal(NOUN, "the camera only turned, or moved too little to show a direction at this threshold");
  }
  if (plane && !hasParallax(search, best, pairs, plane)) {
    const limit = (NOISE_REACH * options.threshold) ** 2;
    const onPlane = search.points.filter((index) => squaredParallax(pairs, plane, index) <= limit);
    if (candidates.some((rival) => isRival(search, best, rival, onPlane))) throw refusal(NOUN, AMBIGUOUS);
  }
  return search.concluded(best);
}

/** A few pairs may allow several motions, as five do. These are the answers for each five in a row. */
function motionsOfFew(search: Search<Motion>, found: Motion): Motion[] {
  const inliers = search.inliers(found);
  if (inliers.length > FEW_PAIRS) return [];
  return inliers.flatMap((_, first) => search.task.solve([...inliers, ...inliers].slice(first, first + 5)));
}

/** Another motion is ruled out if it puts part of the plane behind a camera, or misses pairs that the best explains. */
function isRival(search: Search<Motion>, best: Motion, other: Motion, onPlane: number[]): boolean {
  if (dot(other.translation, best.translation) > SAME_DIRECTION) return false;
  const [seen, seenByOther] = [best, other].map((motion) => search.inliers(motion, NOISE_REACH, onPlane).length);
  if (seen - seenByOther >= Math.max(LEAST_HIDDEN.count, LEAST_HIDDEN.share * onPlane.length)) return false;
  const hasOutliers = search.inliers(best).length < search.points.length;
  if (!hasOutliers && search.inliers(other, NOISE_REACH).length < search.points.length) return false;
  // Among outliers, the best motion may have bent to one.
  return !explainsMore(search, best, (index) => search.task.squaredError(other, index), Number(hasOutliers));
}

function motionOf(rotation: Matrix3, translation: Triple): Motion {
  return { rotation, translation, essential: essentialOf({ rotation, translation }) };
}

function motionTask(pairs: Pairs): Task<Motion> {
  const isInFront = (pose: Pose, i: number): boolean =>
    depthInFront(pose, rayAt(pairs.from, i), rayAt(pairs.to, i)) > 0;
  // Where the rays meet behind a camera, the nearest point that both can see is at infinity. Without that in the
  // refinement, a turn along the epipolar lines would cost nothing and push all distant points behind.
  const errorOf = (motion: Motion, index: number): number => {
    const error = sampsonError(pairs, motion.essential, index);
    if (isInFront(motion, index)) return error;
    return Math.max(Math.abs(error), Math.sqrt(squaredParallax(pairs, motion.rotation, index)));
  };
  return {
    noun: NOUN,
    pictures: [pairs.from, pairs.to],
    sampleSize: 5,
    degreesOfFreedom: 5,
    residuals: [errorOf],
    solve: (sample) => {
      const motions = essentialMatrices(epipolarNullSpace(pairs, sample)).flatMap(motionsOfEssential);
      const visible = motions.filter((motion) => sample.every((index) => isInFront(motion, index)));
      // A pure turn fits with any translation, so the five-point method has no answer for it.
      return visible.length > 0 ? visible : rotationsOf(pairs, sample).map((rotation) => motionOf(rotation, [1, 0, 0]));
    },
    around: ({ rotation, translation }) => {
      const across = unit(cross(translation, Math.abs(translation[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
      const up = cross(translation, across);
      return (step) => {
        const direction = translation.map((part, axis) => part + step[3] * across[axis] + step[4] * up[axis]);
        return motionOf(turned(rotation, step), unit(direction));
      };
    },
    squaredError: (motion, index) => errorOf(motion, index) ** 2,
  };
}

/** A camera that only turns. */
function turnTask(pairs: Pairs): Task<Matrix3> {
  const residual =
    (focal: number, axis: number) =>
    (rotation: Matrix3, index: number): number => {
      const ray = apply3(rotation, rayAt(pairs.from, index));
      return (focal * (ray[axis] / ray[2] - pairs.to[2 * index + axis])) / Math.SQRT2;
    };
  return {
    noun: NOUN,
    pictures: [pairs.from, pairs.to],
    sampleSize: 2,
    degreesOfFreedom: 3,
    residuals: [residual(pairs.fx, 0), residual(pairs.fy, 1)],
    solve: (sample) => rotationsOf(pairs, sample),
    around: (rotation) => (step) => turned(rotation, step),
    squaredError: (rotation, index) => squaredParallax(pairs, rotation, index),
  };
}

function rotationsOf({ from, to }: Pairs, sample: number[]): Matrix3[] {
  const fanOf = (points: Float64Array): Triple[] => [[0, 0, 0], ...sample.map((index) => unit(rayAt(points, index)))];
  return rigidPoses(fanOf(from), fanOf(to)).map(({ rotation }) => rotation);
}

/** Horn's decomposition: with |t| = 1 and E = [t]×R, R is the matrix of E's cofactors minus [t]×E. */
function motionsOfEssential(matrix: Matrix3): Motion[] {
  const size = Math.hypot(...matrix) / Math.SQRT2;
  const essential = matrix.map((entry) => entry / size);
  const [a, b, c] = rowsOf(transpose3(essential), 3);
  const cofactors = [cross(b, c), cross(c, a), cross(a, b)];
  const baseline = unit(
    cofactors.reduce((longest, next) => (dot(next, next) > dot(longest, longest) ? next : longest)),
  );
  const twist = [a, b, c].flatMap((column) => cross(baseline, column));
  return [1, -1].flatMap((sign) => {
    const rotation = transpose3(cofactors.flat().map((entry, i) => entry - sign * twist[i]));
    // Near a degenerate sample, the matrix is only roughly essential.
    return bothWays(rotationOfQuaternion(quaternionOf(rotation)), baseline);
  });
}

function bothWays(rotation: Matrix3, baseline: Triple): Motion[] {
  return [baseline, baseline.map((part) => -part)].map((translation) => motionOf(rotation, translation));
}

/** The two motions with H = R + tnᵀ, by the method of Ma, Soatto, Košecká and Sastry. */
function motionsOfPlane(search: Search<Motion>, plane: Matrix3): Motion[] {
  const { s, V } = mat(rowsOf(plane, 3)).svd();
  const [largest, middle, least] = s.toArray();
  const homography = plane.map((entry) => (entry * Math.sign(determinant3(plane))) / middle);
  const [stretched, kept, shrunk] = V.transpose().toArray();
  const [along, across] = [Math.sqrt(middle ** 2 - least ** 2), Math.sqrt(largest ** 2 - middle ** 2)];
  return [across, -across].flatMap((side) => {
    // Within the plane H keeps lengths, so there it is the rotation.
    const alsoKept = unit(stretched.map((part, axis) => along * part + side * shrunk[axis]));
    const normal = cross(kept, alsoKept);
    const [first, second] = [apply3(homography, kept), apply3(homography, alsoKept)];
    const rotation = multiply3(
      transpose3([first, second, cross(first, second)].flat()),
      [kept, alsoKept, normal].flat(),
    );
    const baseline = unit(
      apply3(
        homography.map((entry, i) => entry - rotation[i]),
        normal,
      ),
    );
    return baseline.every(Number.isFinite) ? search.best(bothWays(rotation, baseline)) : [];
  });
}
