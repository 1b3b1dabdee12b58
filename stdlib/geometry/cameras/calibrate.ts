import { checkInteger } from "../../core/checks.ts";
import { ConvergenceError, EstimationError, ShapeError } from "../../core/errors.ts";
import { allocate } from "../../core/host.ts";
import type { Size } from "../../core/rectangle.ts";
import { countOf, type PointList, packPoints } from "../../linalg/point-list.ts";
import { Vector } from "../../linalg/vector.ts";
import { PROJECTIVE_FITTER } from "../fitting/homography.ts";
import { type Matrix3, rowsOf } from "../fitting/matrix3.ts";
import { LENS_PARAMETERS } from "../lens/lens.ts";
import { EuclideanTransform3D } from "../transforms/euclidean-3d.ts";
import type { Pose } from "../views/pose.ts";
import { type Adjusted, adjust } from "./adjustment.ts";
import { type BoardGrid, checkBoardGrid } from "./board-grid.ts";
import { Camera } from "./camera.ts";
import { guessLens, guessPose } from "./first-guess.ts";

/** What `calibrateCamera` has found. */
export interface Calibration {
  /** The camera, with all five coefficients of distortion. */
  camera: Camera;
  /** For each view, the map from the board to the camera. The board's point (col, row) is at (col, row, 0) · spacing. */
  poses: EuclideanTransform3D[];
  /** The root mean square distance, in pixels, between the points and their projections. */
  rms: number;
  /** The same for each view. One that stands out is worth dropping. */
  viewErrors: Vector;
  /** The standard error of each of the camera's parameters. */
  standardErrors: { fx: number; fy: number; cx: number; cy: number; distortion: Vector };
}

const FEWEST_VIEWS = 3;
/** In radians. Boards that differ by less count as parallel. */
const LEAST_TILT = 0.05;
/** The standard errors of the camera's matrix, as a share of the focal length, that still make an answer. */
const MOST_DOUBT = 0.1;
/** In pixels. Exact points are judged as if they had this much noise. */
const LEAST_NOISE = 1e-3;
/** A view that misses by this share of the distance between its neighbouring points shows some other pattern. */
const MOST_MISS = 0.25;

/**
 * Finds the camera that took three or more pictures of a flat board, tilted in different directions. Each view has the
 * board's points row by row, as `findChessboard` gives them; `size` is that of the pictures. Views that do not determine
 * the camera are an `EstimationError`.
 * @example
 * const camera = new Camera({ fx: 500, fy: 500, cx: 320, cy: 240, distortion: [-0.2] })
 * const board = Matrix.fromFunction(30, 3, (i, axis) => [i % 6, Math.floor(i / 6), 0][axis])
 * const poses = [[0.5, 0, 0], [0, 0.5, 0], [-0.3, -0.3, 0]].map((vector) => new EuclideanTransform3D({ rotation: { vector }, translation: [-2, -2, 9] }))
 * calibrateCamera(poses.map((pose) => camera.project(board, pose)), { cols: 6, rows: 5 }, { width: 640, height: 480 }).camera
 */
export function calibrateCamera(
  views: readonly PointList[],
  grid: BoardGrid,
  size: { width: number; height: number },
): Calibration {
  checkBoardGrid(grid);
  checkInteger("width", size.width, 1);
  checkInteger("height", size.height, 1);
  if (views.length < FEWEST_VIEWS) throw refusal(`it takes at least ${FEWEST_VIEWS} views, not ${views.length}`);
  const pixels = views.map((view, index) => packView(view, index, grid, size));
  const board = allocate(Float64Array, pixels[0].length);
  const count = board.length / 2;
  for (let i = 0; i < count; i++) board.set([i % grid.cols, Math.floor(i / grid.cols)], 2 * i);
  const freedom = views.length * (2 * count - 6) - LENS_PARAMETERS.length;
  if (freedom <= 0) throw refusal(`${views.length} views of ${count} points are too few`);

  const homographies = pixels.map((view, index): Matrix3 => {
    const fit = PROJECTIVE_FITTER.fit(board, view);
    if (typeof fit === "string") throw misfit(index, grid);
    return fit;
  });
  const guess = guessLens(homographies, size);
  const poses = homographies.map((homography, index): Pose => {
    const pose = guessPose(guess, homography);
    if (!pose) throw misfit(index, grid);
    return pose;
  });
  const adjusted = adjust(board, pixels, guess, poses);

  const viewErrors = adjusted.costs.map((cost) => Math.sqrt(cost / count));
  const misses = viewErrors.map((error, index) => error / stepOf(pixels[index], grid) || (error === 0 ? 0 : Infinity));
  const worst = misses.reduce((most, miss, index) => (miss > misses[most] ? index : most), 0);
  if (misses[worst] > MOST_MISS) throw misfit(worst, grid);
  const cost = Vector.from(adjusted.costs).sum();
  const noise = Math.sqrt(cost / freedom);
  const [fx, fy, cx, cy, ...distortion] = checkedSpreads(adjusted, noise).mul(noise);
  const { lens } = adjusted;
  const { spacing = 1 } = grid;
  return {
    camera: new Camera({
      fx: lens.fx,
      fy: lens.fy,
      cx: lens.cx,
      cy: lens.cy,
      distortion: [lens.k1, lens.k2, lens.p1, lens.p2, lens.k3],
    }),
    poses: adjusted.poses.map(
      ({ rotation, translation }) =>
        new EuclideanTransform3D({
          rotation: rowsOf(rotation, 3),
          translation: translation.map((part) => part * spacing),
        }),
    ),
    rms: Math.sqrt(cost / (count * views.length)),
    viewErrors: Vector.from(viewErrors),
    standardErrors: { fx, fy, cx, cy, distortion: Vector.from(distortion) },
  };
}

function packView(view: PointList, index: number, { cols, rows }: BoardGrid, { width, height }: Size): Float64Array {
  if (countOf(view) !== cols * rows) {
    throw new ShapeError(
      `views[${index}] has ${countOf(view)} points, but a grid of ${cols}×${rows} has ${cols * rows}`,
    );
  }
  const pixels = packPoints(`views[${index}]`, view);
  // The size only gives the first guess, so made-up views may overlap its edges.
  const isFarOut = pixels.some((value, i) => Math.abs(value / (i % 2 ? height : width) - 0.5) > 2);
  if (isFarOut) throw new RangeError(`views[${index}] has points far outside a picture of ${width}×${height}`);
  return pixels;
}

/** The mean distance between neighbours in a row. */
function stepOf(pixels: Float64Array, { cols, rows }: BoardGrid): number {
  let sum = 0;
  for (let row = 0; row < rows; row++) {
    const [first, last] = [2 * cols * row, 2 * (cols * (row + 1) - 1)];
    sum += Math.hypot(pixels[last] - pixels[first], pixels[last + 1] - pixels[first + 1]);
  }
  return sum / (rows * (cols - 1));
}

function checkedSpreads({ lens, poses, spreads, hasSettled }: Adjusted, noise: number): Vector {
  const advice = "Tilt the board by 20° or more, in different directions";
  const normals = poses.map(({ rotation }) => Vector.from([rotation[2], rotation[5], rotation[8]]));
  if (normals.every((normal) => Math.abs(normal.dot(normals[0])) > Math.cos(LEAST_TILT))) {
    throw refusal(`the board is parallel in all views. ${advice}`);
  }
  const all = spreads();
  if (!(all.slice(0, 4).max() * Math.max(noise, LEAST_NOISE) < MOST_DOUBT * Math.min(lens.fx, lens.fy))) {
    throw refusal(
      `the views do not determine the focal length, as when the board is small or nearly parallel in all. ${advice}`,
    );
  }
  if (!hasSettled) throw new ConvergenceError(`The calibration did not converge. ${advice}`);
  return all;
}

function misfit(index: number, { cols, rows }: BoardGrid): EstimationError {
  return refusal(`views[${index}] is no picture of a flat grid, row by row, with ${rows} rows of ${cols} points`);
}

function refusal(cause: string): EstimationError {
  return new EstimationError(`Cannot calibrate the camera: ${cause}`);
}
