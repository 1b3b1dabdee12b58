// Pairs on a plane, or far away, fit with any epipole, and where they are many they end the search early. The pairs off
// their homography then have to choose one, as in Chum's DEGENSAC.
import type { Matrix3 } from "../fitting/matrix3.ts";
import { type Pairs, squaredParallax } from "./epipolar.ts";
import { NOISE_REACH, unlessDegenerate } from "./evidence.ts";
import { apply3, cross, rayAt, type Triple, unit } from "./pose.ts";
import { Search } from "./search.ts";

const EPIPOLE_SAMPLES = 1000;

/** The best of the models that `modelsAt` gives for epipoles in the second view, if there is any. */
export function byParallax<Model extends object>(
  { task, options, points }: Search<Model>,
  pairs: Pairs,
  homography: Matrix3,
  modelsAt: (epipole: Triple) => Model[],
): Model[] {
  const limit = (NOISE_REACH * options.threshold) ** 2;
  const off = points.filter((index) => squaredParallax(pairs, homography, index) > limit);
  if (off.length <= 2) return [];
  const solve = (sample: number[]): Model[] => {
    const [first, second] = sample.map((i) => cross(apply3(homography, rayAt(pairs.from, i)), rayAt(pairs.to, i)));
    const epipole = unit(cross(first, second));
    return epipole.every(Number.isFinite) ? modelsAt(epipole) : [];
  };
  // The homography's own pairs are not among these, so the refinement must not move the model away from it.
  const around = (model: Model) => (): Model => model;
  const search = new Search({ ...task, sampleSize: 2, degreesOfFreedom: 0, solve, around }, options);
  return unlessDegenerate(() => [search.consensus(off, EPIPOLE_SAMPLES)]) ?? [];
}
