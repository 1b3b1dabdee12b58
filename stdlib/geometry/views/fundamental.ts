// The fundamental matrix by the seven-point method, on Hartley's normalised points.
import { type Matrix, mat } from "../../linalg/matrix.ts";
import { checkPaired, countOf, type PointList, packPoints } from "../../linalg/point-list.ts";
import { checkEnough } from "../fitting/fitter.ts";
import { adjugate3, determinant3, type Matrix3, multiply3, rowsOf, transpose3 } from "../fitting/matrix3.ts";
import { centred, extentOf } from "./centring.ts";
import { epipolarNullSpace, type Pairs, sampsonError } from "./epipolar.ts";
import { checkSpread, checkSupport, dominantPlane, hasParallax, refusal } from "./evidence.ts";
import { type PoseOptions, poseOptions } from "./options.ts";
import { byParallax } from "./parallax.ts";
import { rootsOf } from "./polynomial.ts";
import { crossMatrix, turned } from "./pose.ts";
import { Search, type Task } from "./search.ts";

const NOUN = "a fundamental matrix";
/** Seven pairs have up to three answers, and an eighth chooses. */
const FEWEST_PAIRS = 8;

/**
 * The matrix F, of rank 2 and norm 1, with `[...to[i], 1]` · F · `[...from[i], 1]` = 0 for two views of a rigid scene,
 * and the indices of the pairs whose Sampson distance is within the threshold. It takes 8 pairs or more, which may have
 * outliers. A flat scene, a camera that only turned and matches that chance explains are an `EstimationError`.
 * @example
 * const from = Matrix.random(30, 2, { seed: 1 }).mul(400).toArray()
 * const to = from.map(([x, y], i) => [x + 10 * (i % 7), y])
 * estimateFundamental(from, to).matrix
 */
export function estimateFundamental(
  from: PointList,
  to: PointList,
  options: Partial<PoseOptions> = {},
): { matrix: Matrix; inliers: number[] } {
  const settings = poseOptions("estimateFundamental", options, 1);
  checkPaired(from, to);
  const pictures = [packPoints("from", from), packPoints("to", to)];
  checkEnough(NOUN, true, FEWEST_PAIRS, countOf(from));
  const extents = pictures.map((points) => extentOf(points, 2));
  const radius = Math.max(extents[0].radius, extents[1].radius);
  const [source, target] = pictures.map((points, view) => centred(points, { ...extents[view], radius }));
  const { model, inliers } = findFundamental({ from: source, to: target, fx: radius, fy: radius }, settings);
  const [fromPixels, toPixels] = extents.map(({ centre: [x, y] }) => [1, 0, -x, 0, 1, -y, 0, 0, radius]);
  const entries = multiply3(transpose3(toPixels), multiply3(model, fromPixels));
  const largest = entries.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return { matrix: mat(rowsOf(entries, 3)).div(Math.sign(largest) * Math.hypot(...entries)), inliers };
}

function findFundamental(pairs: Pairs, options: PoseOptions): { model: Matrix3; inliers: number[] } {
  checkSpread(NOUN, { "the points in from": pairs.from, "the points in to": pairs.to });
  const search = new Search(fundamentalTask(pairs), options);
  const first = search.consensus();
  const plane = dominantPlane(search, first, pairs);
  const rivals = plane ? byParallax(search, pairs, plane, (epipole) => [multiply3(crossMatrix(epipole), plane)]) : [];
  const best = search.best([first, ...rivals].map((matrix) => search.polished(matrix)));
  checkSupport(search, best, pairs.fx);
  if (plane && !hasParallax(search, best, pairs, plane)) {
    throw refusal(NOUN, "the scene is flat, or the camera only turned. A ProjectiveTransform2D relates such views");
  }
  return search.concluded(best);
}

function fundamentalTask(pairs: Pairs): Task<Matrix3> {
  return {
    noun: NOUN,
    pictures: [pairs.from, pairs.to],
    sampleSize: 7,
    degreesOfFreedom: 7,
    residuals: [(matrix, index) => sampsonError(pairs, matrix, index)],
    solve: (sample) => singularCombinations(epipolarNullSpace(pairs, sample)),
    // Bartoli and Sturm's parameters, which keep the rank: two rotations and the ratio of the singular values.
    around: (matrix) => {
      const { U, s, V } = mat(rowsOf(matrix, 3)).svd();
      const [left, right, ratio] = [U.toArray().flat(), V.toArray().flat(), s.get(1) / s.get(0)];
      return (step) => {
        const values = [1, 0, 0, 0, ratio + step[6], 0, 0, 0, 0];
        return multiply3(turned(left, step), multiply3(values, transpose3(turned(right, step.slice(3)))));
      };
    },
    squaredError: (matrix, index) => sampsonError(pairs, matrix, index) ** 2,
  };
}

/** The A + xB whose determinant, a cubic in x, is zero. */
function singularCombinations([a, b]: Matrix3[]): Matrix3[] {
  const mixed = (twice: Matrix3, once: Matrix3): number =>
    transpose3(adjugate3(twice)).reduce((sum, cofactor, i) => sum + cofactor * once[i], 0);
  const roots = rootsOf([determinant3(a), mixed(a, b), mixed(b, a), determinant3(b)]).filter(({ isReal }) => isReal);
  return roots.length === 0 ? [b] : roots.map(({ real }) => a.map((entry, i) => entry + real * b[i]));
}
