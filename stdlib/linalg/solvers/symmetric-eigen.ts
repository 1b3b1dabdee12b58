import type { Grid } from "../../core/grid.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { allocateBlock, type Block, stored } from "../arrays/transfer.ts";
import { roomFor, withArena } from "../dense/arena.ts";
import { trailing } from "../dense/blocks.ts";
import { tridiagonalize } from "../dense/condensed-forms.ts";
import { chainRoom, solveTridiagonal } from "../dense/divide-and-conquer.ts";
import { applyReflectors, reflectorRoom } from "../dense/householder.ts";
import { diagonalizeTridiagonal } from "../dense/implicit-qr.ts";
import { sortSpectrum } from "../dense/ordering.ts";
import { bringIntoRange } from "../dense/scaling.ts";
import { checkFinite, checkSymmetric } from "./checks.ts";

/** Ascending values as one row. Without `withVectors`, the vectors are an empty matrix. */
export function symmetricEigen(a: Grid, withVectors: boolean): { values: Block; vectors: Block } {
  const name = withVectors ? "eigh" : "eigvalsh";
  checkSquare(name, a);
  const magnitude = checkFinite(a);
  checkSymmetric(`${name} needs a symmetric matrix (eig takes any)`, a, magnitude);
  const n = a.rows;
  if (n === 0) return { values: allocateBlock(1, 0), vectors: allocateBlock(0, 0) };
  const vectorRoom = withVectors ? roomFor(n, n) + reflectorRoom(n, n) + chainRoom(n) : 0;
  return withArena(roomFor(n, n) + 2 * roomFor(n) + vectorRoom, (space) => {
    const reduced = space.load(a);
    const unit = bringIntoRange(space, reduced, magnitude);
    const { chain, q } = tridiagonalize(space, reduced);
    const vectors = withVectors ? space.identity(n, n) : undefined;
    if (vectors) {
      solveTridiagonal(space, chain, vectors);
      applyReflectors(space, q, trailing(vectors, 1, 0), false);
    } else {
      diagonalizeTridiagonal(space, chain);
    }
    const values = sortSpectrum(chain.diagonal, "ascending", unit, [vectors]);
    return { values, vectors: vectors ? stored(vectors) : allocateBlock(0, 0) };
  });
}
