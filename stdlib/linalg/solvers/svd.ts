import { blockOf, type Grid, transposeOf } from "../../core/grid.ts";
import { allocateBlock, type Block, stored, transfer } from "../arrays/transfer.ts";
import { type Arena, roomFor, withArena } from "../dense/arena.ts";
import { clearBelow, leadingRows, trailing } from "../dense/blocks.ts";
import { bidiagonalize } from "../dense/condensed-forms.ts";
import { chainRoom, solveBidiagonal } from "../dense/divide-and-conquer.ts";
import { applyReflectors, reflectorRoom } from "../dense/householder.ts";
import { diagonalizeBidiagonal } from "../dense/implicit-qr.ts";
import { sortSpectrum } from "../dense/ordering.ts";
import { factorQr } from "../dense/qr.ts";
import { bringIntoRange } from "../dense/scaling.ts";
import { checkFinite } from "./checks.ts";

/** A = U diag(s) Vᵀ. The values descend, as one row. */
export interface Svd {
  u: Block;
  s: Block;
  v: Block;
}

export function singularValues(a: Grid): Block {
  const magnitude = checkFinite(a);
  const tall = a.rows < a.cols ? transposeOf(a) : a;
  if (tall.cols === 0) return allocateBlock(1, 0);
  return withArena(reductionRoom(tall), (space) => {
    const loaded = space.load(tall);
    const unit = bringIntoRange(space, loaded, magnitude);
    if (tall.rows > tall.cols) factorQr(space, loaded);
    const { chain } = bidiagonalize(
      space,
      tall.rows > tall.cols ? clearBelow(leadingRows(loaded, loaded.cols)) : loaded,
    );
    diagonalizeBidiagonal(space, chain);
    return sortSpectrum(chain.diagonal, "descending", unit, []);
  });
}

export function svd(a: Grid, full: boolean = false): Svd {
  const magnitude = checkFinite(a);
  if (a.rows >= a.cols) return svdOfTall(a, magnitude, full);
  const { u, s, v } = svdOfTall(transposeOf(a), magnitude, full);
  return { u: v, s, v: u };
}

function reductionRoom({ rows, cols }: Grid): number {
  return roomFor(rows, cols) + 5 * roomFor(cols) + reflectorRoom(rows, cols);
}

/** A tall matrix is first reduced to its triangle R, so that the iteration rotates short columns. */
function svdOfTall(a: Grid, magnitude: number, full: boolean): Svd {
  const { rows: m, cols: n } = a;
  const width = full ? m : n;
  const tallRoom = m > n ? roomFor(n, n) + roomFor(m, width) + reflectorRoom(m, width) : 0;
  return withArena(reductionRoom(a) + 3 * roomFor(n + 1, n + 1) + chainRoom(n) + tallRoom, (space) => {
    const loaded = space.load(a);
    const unit = bringIntoRange(space, loaded, magnitude);
    const q = m > n ? factorQr(space, loaded) : undefined;
    const { u, s, v } = svdOfSquare(space, q ? clearBelow(space.load(leadingRows(loaded, loaded.cols))) : loaded, unit);
    if (!q) return { u: stored(u), s, v: stored(v) };
    const longU = space.identity(m, width);
    transfer(blockOf(longU, 0, 0, n, n), u);
    applyReflectors(space, q, longU, false);
    return { u: stored(longU), s, v: stored(v) };
  });
}

function svdOfSquare(space: Arena, a: Block, unit: number): Svd {
  const n = a.rows;
  const [u, paddedV] = [space.identity(n, n), space.identity(n + 1, n + 1)];
  const v = blockOf(paddedV, 0, 0, n, n);
  if (n === 0) return { u, s: allocateBlock(1, 0), v };
  const { chain, q, p } = bidiagonalize(space, a, space.uncleared(n, n));
  solveBidiagonal(space, chain, u, paddedV);
  applyReflectors(space, q, u, false);
  if (p) applyReflectors(space, p, trailing(v, 1, 0), false);
  return { u, s: sortSpectrum(chain.diagonal, "descending", unit, [u, v]), v };
}
