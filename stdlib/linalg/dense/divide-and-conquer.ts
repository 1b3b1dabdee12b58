// The vectors of a chain. Long chains are halved, which turns most of the work into matrix products.
import { blockOf, indexAt } from "../../core/grid.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { pairOfColumns } from "./blocks.ts";
import { type Chain, diagonalizeBidiagonal, diagonalizeTridiagonal } from "./implicit-qr.ts";
import { merge, mergeRoom } from "./merge.ts";
import { Rotation, rotationRoom } from "./rotations.ts";

/** Up to this length the QR iteration is quicker. */
const LONGEST_UNDIVIDED = 128;

/** What finding the vectors of a chain borrows. */
export function chainRoom(size: number): number {
  return Math.max(2 * rotationRoom(size), size > LONGEST_UNDIVIDED ? mergeRoom(size) : 0);
}

function partOf({ diagonal, couplings }: Chain, first: number, end: number): Chain {
  return { diagonal: diagonal.subarray(first, end), couplings: couplings.subarray(first, end) };
}

function squareAt(a: Block, first: number, size: number): Block {
  return blockOf(a, first, first, size, size);
}

/** Leaves the eigenvalues on the diagonal, in any order, and turns an identity matrix into the vectors (Cuppen). */
export function solveTridiagonal(space: Arena, chain: Chain, vectors: Block): void {
  const { diagonal: values, couplings } = chain;
  const n = values.length;
  if (n <= LONGEST_UNDIVIDED) {
    diagonalizeTridiagonal(space, chain, vectors);
    return;
  }
  // T is two uncoupled halves plus wwᵀ, where w is zero except on both sides of the cut.
  const split = n >> 1;
  const coupling = couplings[split - 1];
  couplings[split - 1] = 0;
  values[split - 1] -= Math.abs(coupling);
  values[split] -= Math.abs(coupling);
  solveTridiagonal(space, partOf(chain, 0, split), squareAt(vectors, 0, split));
  solveTridiagonal(space, partOf(chain, split, n), squareAt(vectors, split, n - split));
  const root = Math.sqrt(Math.abs(coupling));
  const weights = weightsAt(vectors, split, root, Math.sign(coupling) * root);
  merge(space, { values, weights, split, right: vectors });
}

/** The two rows beside the cut, each times its factor, as one. */
function weightsAt(basis: Block, split: number, before: number, after: number): Float64Array {
  return new Float64Array(basis.cols).map((_, col) =>
    col < split ? before * basis.data[indexAt(basis, split - 1, col)] : after * basis.data[indexAt(basis, split, col)],
  );
}

/**
 * Leaves the singular values on the diagonal, in any order, and turns identity matrices into U and V (Gu and
 * Eisenstat). The last coupling stands in a column of its own, so V is one larger; its last column spans the null space.
 */
export function solveBidiagonal(space: Arena, chain: Chain, u: Block, v: Block): void {
  const { diagonal: values, couplings } = chain;
  const n = values.length;
  if (n <= LONGEST_UNDIVIDED) {
    clearLastColumn(chain, v);
    diagonalizeBidiagonal(space, chain, u, blockOf(v, 0, 0, n + 1, n));
    return;
  }
  // Without its middle row, the matrix is two uncoupled ones of the same form.
  const middle = n >> 1;
  const split = middle + 1;
  solveBidiagonal(space, partOf(chain, 0, middle), squareAt(u, 0, middle), squareAt(v, 0, split));
  solveBidiagonal(space, partOf(chain, split, n), squareAt(u, split, n - split), squareAt(v, split, n - middle));
  const weights = weightsAt(v, split, values[middle], couplings[middle]);
  const rotation = new Rotation();
  weights[middle] = rotation.aim(weights[middle], weights[n]);
  rotation.applyTo(pairOfColumns(v, middle, n));
  values[middle] = 0;
  merge(space, { values, weights, split, left: u, right: v });
}

/** Makes the matrix square, by rotations that chase the last coupling up its column and out. */
function clearLastColumn({ diagonal, couplings }: Chain, v: Block): void {
  const n = diagonal.length;
  const rotation = new Rotation();
  let bulge = couplings[n - 1];
  couplings[n - 1] = 0;
  for (let k = n - 1; k >= 0 && bulge !== 0; k--) {
    diagonal[k] = rotation.aim(diagonal[k], bulge);
    rotation.applyTo(pairOfColumns(v, k, n));
    if (k === 0) return;
    bulge = -rotation.sine * couplings[k - 1];
    couplings[k - 1] *= rotation.cosine;
  }
}
