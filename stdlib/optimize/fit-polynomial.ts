import { checkInteger } from "../core/checks.ts";
import { EstimationError } from "../core/errors.ts";
import { powerOfTwoNear } from "../linalg/arrays/reductions.ts";
import { Matrix } from "../linalg/matrix.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { columnOf } from "./columns.ts";
import { CurveFit, type CurveFitOptions, checkPointCount, type Samples, type Solution, spreadOf } from "./curve-fit.ts";

const RANK_TOLERANCE = 1e-13;

/**
 * Fits a polynomial to the points by least squares. Parameter k multiplies the k-th power of x, so the constant comes
 * first. Large x, such as years or timestamps, does no harm to the curve's values.
 * @example
 * const [intercept, slope] = fitPolynomial([2020, 2021, 2022, 2023], [3.1, 3.9, 5.2, 5.8], 1).parameters
 */
export function fitPolynomial(x: VectorLike, y: VectorLike, degree: number, options: CurveFitOptions = {}): CurveFit {
  checkInteger("degree", degree);
  return new CurveFit(x, y, options, (samples) => solvePolynomial(samples, degree));
}

/** The work is done in u = (x − centre) / unit, whose powers are far from parallel. */
function solvePolynomial(samples: Samples, degree: number): Solution {
  checkPointCount(samples, degree + 1);
  const { x, y } = samples;
  const centre = x.min() / 2 + x.max() / 2;
  const unit = powerOfTwoNear(x.max() - centre);
  const centred = (values: Vector): Vector => values.sub(centre).div(unit);
  const u = centred(x);
  const powers = Matrix.ones(x.length, degree + 1);
  for (let k = 1; k <= degree; k++) powers.col(k).setAll(powers.col(k - 1).mulElements(u));
  const spread = spreadOf(
    Array.from({ length: degree + 1 }, (_, k) => columnOf(powers.col(k))),
    RANK_TOLERANCE,
  );
  if (!spread) {
    throw new EstimationError(`Too few values of x are far enough apart to determine a polynomial of degree ${degree}`);
  }
  const coefficients = powers.lstsq(y).x;
  const expansion = expansionOfPowers(degree, centre, unit);
  return {
    parameters: expansion.mul(coefficients),
    spread: expansion.mul(spread),
    curve: (values) => horner(coefficients, centred(values)),
  };
}

/** Column k holds the coefficients of uᵏ as a polynomial in x. */
function expansionOfPowers(degree: number, centre: number, unit: number): Matrix {
  const expansion = Matrix.identity(degree + 1);
  for (let k = 1; k <= degree; k++) {
    const lower = expansion.col(k - 1);
    const timesX = Vector.zeros(1).concat(lower.slice(0, degree));
    expansion.col(k).setAll(timesX.addScaled(lower, -centre).div(unit));
  }
  return expansion;
}

function horner(coefficients: Vector, u: Vector): Vector {
  const [highest, ...others] = coefficients.toArray().reverse();
  return others.reduce((sum, next) => sum.mulElementsInPlace(u).addInPlace(next), Vector.zeros(u.length).fill(highest));
}
