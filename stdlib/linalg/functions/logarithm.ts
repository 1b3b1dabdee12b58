// The principal logarithm by inverse scaling and squaring: square roots bring the Schur form near the identity, where
// Gregory's series converges quickly, and each root halves the logarithm.

import { ConvergenceError, SingularMatrixError } from "../../core/errors.ts";
import type { Grid } from "../../core/grid.ts";
import { powerOfTwoNear, sum } from "../arrays/reductions.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { allocateBlock, type Block } from "../arrays/transfer.ts";
import { diagonalOf } from "../arrays/views.ts";
import { withArena } from "../dense/arena.ts";
import { product } from "../dense/product.ts";
import { isSafeMagnitude } from "../dense/scaling.ts";
import { checkCondition, checkFinite } from "../solvers/checks.ts";
import { conditionOf, determinantOf, logarithmOf, luRoom, scaledLu, solve } from "../solvers/square.ts";
import { matrixNorm } from "../solvers/subspaces.ts";
import { checkNotNegative, type SchurForm, setDiagonalBlock, throughSchurForm } from "./schur-form.ts";
import { rootOfSchurForm } from "./square-root.ts";
import { sumOfTerms } from "./terms.ts";

/** Within this distance of the identity, the series' terms shrink 49-fold each, so ten reach working precision. */
const REACH = 0.25;
const TERMS = 10;
const MOST_ROOTS = 1000;
/** By how much the trace may miss the logarithm of the determinant, for each row. */
const TRACE_TOLERANCE = 1e-4;

export function logarithm(a: Grid): Grid {
  checkSquare("logm", a, "; log treats each element alone");
  const magnitude = checkFinite(a);
  if (a.rows === 0) return allocateBlock(0, 0);
  const logDeterminant = withArena(luRoom(a), (space) => {
    const lu = scaledLu(space, a);
    checkCondition(conditionOf(space, lu), ", so it has no logarithm");
    return logarithmOf(determinantOf(lu)).log;
  });
  const unit = isSafeMagnitude(magnitude ** 2) ? 1 : powerOfTwoNear(magnitude);
  const ofScaled = throughSchurForm(sumOfTerms(0, [1 / unit, a]), (form) => {
    for (const { size, real } of form.blocks) if (size === 1) checkNotNegative("logarithm", real, unit, 0);
    return logarithmOfSchurForm(form);
  });
  const result = sumOfTerms(Math.log(unit), [1, ofScaled]);
  if (Math.abs(sum(diagonalOf(result)) - logDeterminant) <= TRACE_TOLERANCE * a.rows) return result;
  throw lostEigenvalue();
}

function lostEigenvalue(): SingularMatrixError {
  return new SingularMatrixError("The smallest eigenvalue is lost in round-off, so the logarithm cannot be found");
}

function logarithmOfSchurForm(form: SchurForm): Block {
  if (form.blocks.some(({ real, imag }) => real === 0 && imag === 0)) throw lostEigenvalue();
  let root = form;
  let roots = 0;
  for (; !(matrixNorm(sumOfTerms(-1, [1, root.t]), 1) <= REACH); root = rootOfSchurForm(root)) {
    if (++roots > MOST_ROOTS) throw new ConvergenceError("The square roots of the matrix do not approach the identity");
  }
  const result = sumOfTerms(0, [2 ** roots, gregorySeries(root.t)]);
  // Subtracting the identity has cancelled digits on the diagonal, where the exact values are known.
  for (const block of form.blocks) {
    const { real, imag } = block;
    setDiagonalBlock(result, form.t, block, Math.log(Math.hypot(real, imag)), Math.atan2(imag, real));
  }
  return result;
}

/** log T = 2 (Z + Z³/3 + Z⁵/5 + …) with Z = (T + I)⁻¹(T − I), by Horner's rule. */
function gregorySeries(t: Grid): Grid {
  const z = solve(sumOfTerms(1, [1, t]), sumOfTerms(-1, [1, t]));
  const square = product(z, z);
  let series = sumOfTerms(2 / (2 * TERMS - 1), [0, square]);
  for (let k = TERMS - 2; k >= 0; k--) series = sumOfTerms(2 / (2 * k + 1), [1, product(square, series)]);
  return product(z, series);
}
