// Pyramidal Lucas–Kanade between two frames (after Bouguet), checked by tracking back (after Kalal).

import { visionSimd } from "../../compute/generated/vision.ts";
import { powerOfTwoNear } from "../../linalg/arrays/reductions.ts";
import type { Picture } from "../inputs/picture.ts";
import { Aligner, type Placed } from "./aligner.ts";
import type { LkTrackerOptions } from "./options.ts";

/** Slopes below this share of a frame's contrast are no texture: at most a fortieth of an 8-bit step. */
const FAINTEST_SLOPE = 1e-4;
/** Slopes below this share of the largest pixel value cannot be told from f32 rounding. */
const ROUNDING_SLOPE = 1e-6;
/** The kernels square pixel values in f32, which is safe for magnitudes between this and its reciprocal. */
const LARGEST_UNSCALED = 2 ** 20;

/** A frame as its pyramid, the finest level first. */
export interface Frame {
  levels: Picture[];
  /** The largest magnitude of a pixel. */
  magnitude: number;
  /** From darkest to brightest on the coarsest level, where single stray pixels count for little. */
  contrast: number;
}

/** Moves `points`, which are pairs of x and y, from one frame to the next. The x of a lost point is NaN. */
export function followPoints(earlier: Frame, later: Frame, points: Float64Array, options: LkTrackerOptions): void {
  // Windows at the first and last row read up to their width beyond the picture.
  const guard = 2 * options.window + 8;
  const pixelCount = earlier.levels.reduce((sum, { pixels }) => sum + pixels.length + 2 * guard, 0);
  const magnitude = Math.max(earlier.magnitude, later.magnitude);
  const faintest = Math.max(FAINTEST_SLOPE * Math.max(earlier.contrast, later.contrast), ROUNDING_SLOPE * magnitude);
  const unit = magnitude < LARGEST_UNSCALED && magnitude > 1 / LARGEST_UNSCALED ? 1 : powerOfTwoNear(magnitude);
  visionSimd.run(8 * pixelCount, (workspace) => {
    const place = ({ pixels, width, height }: Picture): Placed => {
      const copy = workspace.claimArray(Float32Array, pixels.length + 2 * guard);
      copy
        .fill(0, 0, guard)
        .fill(0, guard + pixels.length)
        .set(pixels, guard);
      if (unit !== 1) for (let i = guard; i < guard + pixels.length; i++) copy[i] /= unit;
      return { address: copy.byteOffset + 4 * guard, width, height };
    };
    const [before, after] = [earlier.levels.map(place), later.levels.map(place)];
    const aligner = new Aligner(workspace, (faintest / unit) ** 2, options);

    for (let i = 0; i < points.length; i += 2) {
      const [x, y] = [points[i], points[i + 1]];
      points[i] = NaN;
      if (Number.isNaN(x) || !aligner.track(before, after, x, y, options.tolerance)) continue;
      const [movedX, movedY] = [aligner.x, aligner.y];
      if (!isInside(movedX, movedY, after[0]) || !aligner.isAlike(x, y)) continue;
      // The way back needs only the levels on which the motion is about a pixel or more.
      const levels = 1 + Math.ceil(Math.log2(1 + Math.hypot(movedX - x, movedY - y)));
      if (!aligner.track(after.slice(0, levels), before, movedX, movedY, options.maxReturnError / 10)) continue;
      if (Math.hypot(aligner.x - x, aligner.y - y) > options.maxReturnError) continue;
      points[i] = movedX;
      points[i + 1] = movedY;
    }
  });
}

export function isInside(x: number, y: number, { width, height }: { width: number; height: number }): boolean {
  return x >= -0.5 && y >= -0.5 && x <= width - 0.5 && y <= height - 0.5;
}
