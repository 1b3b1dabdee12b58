// Least squares for a homography: Hartley's normalised direct linear transform, then Gauss–Newton steps on the
// distances in the target plane.

import { pollAt } from "../../core/host.ts";
import { mat } from "../../linalg/matrix.ts";
import { minimise, type NormalEquations } from "../../optimize/normal-equations.ts";
import { type Fit, type Fitter, NOT_CONVERGED } from "./fitter.ts";
import { exactHomography } from "./homography-exact.ts";
import { determinant3, type Matrix3, multiply3, rowsOf } from "./matrix3.ts";
import { flatness, NEGLIGIBLE, normalised, radiusOf, spreadOf } from "./spread.ts";
import { squaredTransferErrors, transferInUnits } from "./transfer.ts";

export const PROJECTIVE_FITTER: Fitter = {
  noun: "a projective transform",
  dimension: 2,
  paired: true,
  sampleSize: 4,
  fit: fitHomography,
  fitSample: (from: Float64Array, to: Float64Array): Fit => exactHomography(from, to, true),
  scales: true,
  inUnits: transferInUnits,
  squaredErrors: squaredTransferErrors,
};

/** The determinant below which a normalised homography of unit norm flattens the plane. */
const FLAT_DETERMINANT = 1e-10;

function fitHomography(from: Float64Array, to: Float64Array): Fit {
  const [source, target] = [spreadOf(from), spreadOf(to)];
  const flat = flatness(source, "the points in from") ?? flatness(target, "the points in to");
  if (flat) return flat;
  if (from.length === 8) return exactHomography(from, to, false);

  const [unitFrom, unitTo] = [normalised(from, source), normalised(to, target)];
  const { values, vectors } = mat(rowsOf(normalEquations(unitFrom, unitTo).matrix, 9)).eigh();
  const linear = vectors.col(0).toArray();
  if (values.get(1) <= NEGLIGIBLE * values.get(8) || Math.abs(determinant3(linear)) < FLAT_DETERMINANT) {
    return "all the points but one are collinear, or fewer than four are distinct";
  }
  const { parameters, hasSettled } = minimise(linear, (homography) => normalEquations(unitFrom, unitTo, homography));
  if (!hasSettled) return NOT_CONVERGED;

  const [shrink, grow] = [1 / radiusOf(source), radiusOf(target)];
  const toUnit = [shrink, 0, -shrink * source.x, 0, shrink, -shrink * source.y, 0, 0, 1];
  const fromUnit = [grow, 0, target.x, 0, grow, target.y, 0, 0, 1];
  return multiply3(fromUnit, multiply3(parameters, toUnit));
}

/**
 * Each pair gives the rows (p, 0, −u·p) and (0, p, −v·p). For the linear transform, p is (x, y, 1) and (u, v) is the
 * target. For the Jacobian at `around`, p is divided by the projective weight and (u, v) is where the point lands.
 */
function normalEquations(from: Float64Array, to: Float64Array, around?: Matrix3): NormalEquations {
  // The sums of p·pᵀ weighted by 1, −u, −v and u² + v²: the four distinct blocks of the 9×9 matrix.
  const [plain, byU, byV, bySquare] = [0, 1, 2, 3].map(() => new Float64Array(9));
  const gradient: number[] = new Array(9).fill(0);
  const p = new Float64Array(3);
  let cost = 0;
  for (let i = 0; i < from.length; i += 2) {
    pollAt(i);
    p[2] = around ? 1 / (around[6] * from[i] + around[7] * from[i + 1] + around[8]) : 1;
    p[0] = from[i] * p[2];
    p[1] = from[i + 1] * p[2];
    const u = around ? around[0] * p[0] + around[1] * p[1] + around[2] * p[2] : to[i];
    const v = around ? around[3] * p[0] + around[4] * p[1] + around[5] * p[2] : to[i + 1];
    const du = u - to[i];
    const dv = v - to[i + 1];
    cost += du * du + dv * dv;
    for (let row = 0; row < 3; row++) {
      gradient[row] += du * p[row];
      gradient[row + 3] += dv * p[row];
      gradient[row + 6] -= (u * du + v * dv) * p[row];
      for (let col = 0; col <= row; col++) {
        const product = p[row] * p[col];
        plain[3 * row + col] += product;
        byU[3 * row + col] -= u * product;
        byV[3 * row + col] -= v * product;
        bySquare[3 * row + col] += (u * u + v * v) * product;
      }
    }
  }
  const zero = new Float64Array(9);
  const matrix = fromSymmetricBlocks([
    [plain, zero, byU],
    [zero, plain, byV],
    [byU, byV, bySquare],
  ]);
  return { matrix, gradient, cost };
}

/** Each 3×3 block holds its lower triangle only. */
function fromSymmetricBlocks(blocks: Float64Array[][]): number[] {
  const matrix: number[] = [];
  for (const blockRow of blocks) {
    for (let row = 0; row < 3; row++) {
      for (const block of blockRow) {
        for (let col = 0; col < 3; col++) matrix.push(block[3 * Math.max(row, col) + Math.min(row, col)]);
      }
    }
  }
  return matrix;
}
