// The least-squares fit of one lens and a pose for each view. Schur's complement takes the poses out of each step, so
// the work grows linearly with the views.
import { packedGrid } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { Vector } from "../../linalg/vector.ts";
import {
  type Linearisation,
  levenbergMarquardt,
  type Schedule,
  type Trial,
} from "../../optimize/levenberg-marquardt.ts";
import { Landing, LENS_PARAMETERS, type Lens, lensOf } from "../lens/lens.ts";
import { type Pose, turned } from "../views/pose.ts";

/** The parameters of the lens, and then of each view: a turn from its first guess, and its translation. */
const [LENS, POSE] = [LENS_PARAMETERS.length, 6];
/** A row of a view's table has the slopes by the lens and by the pose, and then the residual. */
const RESIDUAL = LENS + POSE;
const SCHEDULE: Schedule = { firstDamping: 1e-5, leastDamping: 1e-12, leastGain: 1e-12, mostSteps: 200 };

export interface Adjusted {
  lens: Lens;
  poses: Pose[];
  /** For each view, the sum of its squared distances in pixels. */
  costs: number[];
  /** The standard errors of the lens' parameters, for residuals of deviation 1. */
  spreads(): Vector;
  hasSettled: boolean;
}

/** For each view, the products of the columns of its table. */
type Point = Trial & { products: Matrix[] };

export function adjust(board: Float64Array, views: Float64Array[], lens: Lens, poses: Pose[]): Adjusted {
  const poseAt = (parameters: readonly number[], view: number): Pose => {
    const own = parameters.slice(LENS + POSE * view, LENS + POSE * (view + 1));
    return { rotation: turned(poses[view].rotation, own), translation: own.slice(3) };
  };
  const table = allocate(Float64Array, board.length * (RESIDUAL + 1));
  const rows = new Matrix(packedGrid("f64", table, board.length, RESIDUAL + 1));
  const trialAt = (parameters: readonly number[]): Point => {
    const landing = new Landing(lensOf(parameters));
    const products = views.map((pixels, view) => {
      fillTable(table, board, pixels, landing, poseAt(parameters, view));
      return rows.transpose().mul(rows);
    });
    return { parameters, products, distance: Math.sqrt(Vector.from(costsOf(products)).sum()) };
  };
  const start = [
    ...LENS_PARAMETERS.map((name) => lens[name]),
    ...poses.flatMap((pose) => [0, 0, 0, ...pose.translation]),
  ];
  const { best, hasSettled } = levenbergMarquardt({ trialAt, linearise }, start, SCHEDULE);
  return {
    lens: lensOf(best.parameters),
    poses: poses.map((_, view) => poseAt(best.parameters, view)),
    costs: costsOf(best.products),
    spreads: () => {
      const weights = weightsOf(best.products);
      const { matrix } = eliminatePoses(best.products, weights, SCHEDULE.leastDamping);
      return matrix.inv().diagonal().sqrt().div(weights.slice(0, LENS));
    },
    hasSettled,
  };
}

const costsOf = (products: Matrix[]): number[] => products.map((own) => own.get(RESIDUAL, RESIDUAL));

/** The slopes by the turn are those of a further turn. They vanish at the same minimum, and are close on the way. */
function fillTable(table: Float64Array, board: Float64Array, pixels: Float64Array, landing: Landing, pose: Pose): void {
  const { fx, fy, cx, cy } = landing.lens;
  const { rotation, translation } = pose;
  checkInterrupt();
  for (let i = 0; i < board.length; i += 2) {
    const [a, b, c] = [0, 3, 6].map((row) => rotation[row] * board[i] + rotation[row + 1] * board[i + 1]);
    const depth = c + translation[2] > 0 ? c + translation[2] : NaN;
    const [x, y] = [(a + translation[0]) / depth, (b + translation[1]) / depth];
    const { u, v, uByX, uByY, vByX, vByY } = landing.locateWithSlopes(x, y);
    const r2 = x * x + y * y;
    const byPose = (byX: number, byY: number): number[] => {
      const [tx, ty, tz] = [byX / depth, byY / depth, -(byX * x + byY * y) / depth];
      return [b * tz - c * ty, c * tx - a * tz, a * ty - b * tx, tx, ty, tz];
    };
    const uByDistortion = [x * r2, x * r2 ** 2, 2 * x * y, r2 + 2 * x * x, x * r2 ** 3].map((slope) => fx * slope);
    const vByDistortion = [y * r2, y * r2 ** 2, r2 + 2 * y * y, 2 * x * y, y * r2 ** 3].map((slope) => fy * slope);
    table.set([(u - cx) / fx, 0, 1, 0, ...uByDistortion, ...byPose(uByX, uByY), u - pixels[i]], i * (RESIDUAL + 1));
    table.set(
      [0, (v - cy) / fy, 0, 1, ...vByDistortion, ...byPose(vByX, vByY), v - pixels[i + 1]],
      (i + 1) * (RESIDUAL + 1),
    );
  }
}

function weightsOf(products: Matrix[]): number[] {
  const squares = products.map((own) => own.diagonal());
  const ofLens = squares
    .reduce((sum, own) => sum.add(own))
    .toArray()
    .slice(0, LENS);
  return [...ofLens, ...squares.flatMap((own) => own.toArray().slice(LENS, RESIDUAL))].map(Math.sqrt);
}

function linearise({ products, distance }: Point): Linearisation {
  return {
    weights: weightsOf(products),
    step: (weights, damping) => {
      const { matrix, gradient, views } = eliminatePoses(products, weights, damping);
      const ofLens = matrix.solve(gradient).neg();
      let gain = 0;
      const ofPoses = views.flatMap(({ byLens, alone, gradient: own }) => {
        const ofPose = byLens.mul(ofLens).add(alone).neg();
        gain -= own.dot(ofLens.concat(ofPose));
        return ofPose.toArray();
      });
      const step = ofLens.concat(ofPoses);
      return { change: step.div(weights).toArray(), gain: (gain + damping * step.dot(step)) / distance ** 2 };
    },
  };
}

interface Reduced {
  matrix: Matrix;
  gradient: Vector;
  /** A pose changes by −(alone + byLens · the lens' change). */
  views: { byLens: Matrix; alone: Vector; gradient: Vector }[];
}

/** The damped normal equations of the lens alone, with each parameter measured in its weight. */
function eliminatePoses(products: Matrix[], weights: readonly number[], damping: number): Reduced {
  let [matrix, gradient] = [Matrix.identity(LENS).mul(damping), Vector.zeros(LENS)];
  const views = products.map((given, view) => {
    const units = [...weights.slice(0, LENS), ...weights.slice(LENS + POSE * view, LENS + POSE * (view + 1)), 1];
    const own = Matrix.fromFunction(
      RESIDUAL + 1,
      RESIDUAL + 1,
      (row, col) => given.get(row, col) / (units[row] * units[col]),
    );
    const slopes = own.row(RESIDUAL).slice(0, RESIDUAL);
    const coupling = own.block(0, LENS, LENS, POSE);
    const inverse = own.block(LENS, LENS, POSE, POSE).add(Matrix.identity(POSE).mul(damping)).inv();
    const [byLens, alone] = [inverse.mul(coupling.transpose()), inverse.mul(slopes.slice(LENS))];
    matrix = matrix.add(own.block(0, 0, LENS, LENS)).sub(coupling.mul(byLens));
    gradient = gradient.add(slopes.slice(0, LENS)).sub(coupling.mul(alone));
    return { byLens, alone, gradient: slopes };
  });
  return { matrix, gradient, views };
}
