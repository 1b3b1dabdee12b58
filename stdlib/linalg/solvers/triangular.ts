import { SingularMatrixError } from "../../core/errors.ts";
import { type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { isZero } from "../arrays/compare.ts";
import { copyOf, fillGrid } from "../arrays/copy.ts";
import { keepLowerTriangle, keepUpperTriangle } from "../arrays/rearrange.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { type Block, stored } from "../arrays/transfer.ts";
import { diagonalOf } from "../arrays/views.ts";
import { roomFor, withArena } from "../dense/arena.ts";
import { clearBelow } from "../dense/blocks.ts";
import { factorCholesky } from "../dense/cholesky.ts";
import { solveTriangle, type Triangle } from "../dense/triangular.ts";
import { checkFinite, checkRightSides, checkSymmetric } from "./checks.ts";

export function cholesky(a: Grid, triangle: Triangle = "lower"): Block {
  checkSquare("cholesky", a);
  checkSymmetric("cholesky needs a symmetric matrix", a, checkFinite(a));
  return withArena(roomFor(a.rows, a.cols), (space) => {
    const upper = space.load(transposeOf(a));
    factorCholesky(space, upper);
    clearBelow(upper);
    return stored(triangle === "upper" ? upper : transposeOf(upper));
  });
}

export function solveTriangular(
  a: Grid,
  b: Grid,
  options: { triangle?: Triangle; transpose?: boolean; unitDiagonal?: boolean },
): Block {
  checkSquare("solveTriangular", a);
  checkRightSides(a, b);
  const isUpper = (options.triangle ?? filledTriangle(a)) === "upper";
  return withArena(roomFor(a.rows, a.cols) + roomFor(b.rows, b.cols), (space) => {
    const upper = clearBelow(space.load(isUpper ? a : transposeOf(a)));
    if (options.unitDiagonal) fillGrid(diagonalOf(upper), 1);
    checkFinite(isUpper ? upper : transposeOf(upper));
    for (let k = 0; k < a.rows; k++) {
      if (space.heap[indexAt(upper, k, k)] !== 0) continue;
      throw new SingularMatrixError(`The triangular matrix is singular: it holds 0 at (${k}, ${k})`);
    }
    const x = space.load(b);
    if (isUpper === Boolean(options.transpose)) solveTriangle(space, transposeOf(upper), "lower", "stored", x);
    else solveTriangle(space, upper, "upper", "stored", x);
    return stored(x);
  });
}

function filledTriangle(a: Grid): Triangle {
  checkFinite(a);
  if (isZero(keepLowerTriangle(copyOf(a), -1), 0)) return "upper";
  if (isZero(keepUpperTriangle(copyOf(a), 1), 0)) return "lower";
  throw new RangeError('The matrix is not triangular: use solve, or name the part to read with the option "triangle"');
}
