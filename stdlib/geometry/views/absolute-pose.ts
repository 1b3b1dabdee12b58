// The pose of a calibrated camera, from known points and the pixels at which it sees them.
import { checkEnough } from "../fitting/fitter.ts";
import { foldOf, Landing, type Lens } from "../lens/lens.ts";
import { centred, extentOf } from "./centring.ts";
import { checkSpread, checkSupport } from "./evidence.ts";
import type { PoseOptions } from "./options.ts";
import { apply3, type Pose, rayAt, type Triple, turned } from "./pose.ts";
import { Search, type Task } from "./search.ts";
import { threePointPoses } from "./three-point.ts";

/** Packed points, their pixels, and the rays of those. */
export interface Sightings {
  readonly points: Float64Array;
  readonly pixels: Float64Array;
  readonly rays: Float64Array;
}

const NOUN = "a pose";
/** Three points have up to four answers, and a fourth chooses. */
const FEWEST_POINTS = 4;

export function findPose(lens: Lens, sightings: Sightings, options: PoseOptions): { model: Pose; inliers: number[] } {
  const { points, rays } = sightings;
  checkEnough(NOUN, false, FEWEST_POINTS, points.length / 3);
  checkSpread(NOUN, { "the pixels": rays });
  const extent = extentOf(points, 3);
  const search = new Search(poseTask(lens, { ...sightings, points: centred(points, extent) }), options);
  const first = search.consensus();
  // A small flat target looks much the same when it is tilted the other way, so every answer of a triangle is tried.
  const rivals = search.task.solve(wideTriangle(rays, search.inliers(first)));
  const best = search.best([first, ...rivals].map((pose) => search.polished(pose)));
  checkSupport(search, best, lens.fx);

  const { model, inliers } = search.concluded(best);
  const centre = apply3(model.rotation, extent.centre);
  const translation = model.translation.map((part, axis) => part * extent.radius - centre[axis]);
  return { model: { rotation: model.rotation, translation }, inliers };
}

function poseTask(lens: Lens, { points, pixels, rays }: Sightings): Task<Pose> {
  const [landing, fold] = [new Landing(lens), foldOf(lens)];
  const pointAt = (index: number): Triple => [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
  const landingOf = ({ rotation, translation }: Pose, index: number): Landing => {
    const point = apply3(rotation, pointAt(index));
    const depth = point[2] + translation[2];
    const x = (point[0] + translation[0]) / depth;
    const y = (point[1] + translation[1]) / depth;
    return depth > 0 && x * x + y * y <= fold ? landing.locate(x, y) : landing.locate(NaN, NaN);
  };
  return {
    noun: NOUN,
    pictures: [rays],
    sampleSize: 3,
    degreesOfFreedom: 6,
    residuals: [
      (pose, index) => landingOf(pose, index).u - pixels[2 * index],
      (pose, index) => landingOf(pose, index).v - pixels[2 * index + 1],
    ],
    solve: (sample) =>
      threePointPoses(
        sample.map(pointAt),
        sample.map((index) => rayAt(rays, index)),
      ),
    around: ({ rotation, translation }) => {
      const distance = Math.max(1, Math.hypot(...translation));
      return (step) => ({
        rotation: turned(rotation, step),
        translation: translation.map((part, axis) => part + distance * step[3 + axis]),
      });
    },
    squaredError: (pose, index) => {
      const { u, v } = landingOf(pose, index);
      return (u - pixels[2 * index]) ** 2 + (v - pixels[2 * index + 1]) ** 2;
    },
  };
}

/** Two points that are far apart in the picture, and the one furthest from their line. */
function wideTriangle(rays: Float64Array, indices: number[]): number[] {
  const furthest = (distance: (index: number) => number): number =>
    indices.reduce((best, index) => (distance(index) > distance(best) ? index : best));
  const gap = (a: number, b: number): number[] => [rays[2 * b] - rays[2 * a], rays[2 * b + 1] - rays[2 * a + 1]];
  const first = furthest((index) => Math.hypot(...gap(indices[0], index)));
  const second = furthest((index) => Math.hypot(...gap(first, index)));
  const [x, y] = gap(first, second);
  return [first, second, furthest((index) => Math.abs(x * gap(first, index)[1] - y * gap(first, index)[0]))];
}
