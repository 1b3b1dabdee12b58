// A function of a matrix is that of its real Schur form, which is triangular but for a 2×2 block for each complex pair
// of eigenvalues, transformed back.

import { type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { allocateBlock, type Block, stored } from "../arrays/transfer.ts";
import { roomFor, withArena } from "../dense/arena.ts";
import { balance } from "../dense/balance.ts";
import { clearBelow, trailing } from "../dense/blocks.ts";
import { reduceToHessenberg } from "../dense/condensed-forms.ts";
import { expandReflectors, reflectorRoom } from "../dense/householder.ts";
import { product } from "../dense/product.ts";
import { reduceToSchur } from "../dense/schur.ts";
import { withLargestFirst } from "./grading.ts";

/** A block on the diagonal, with its eigenvalue. Of a pair, that is the one above the real axis. */
export interface DiagonalBlock {
  readonly start: number;
  readonly size: 1 | 2;
  readonly real: number;
  readonly imag: number;
}

/** `t` is packed row after row. */
export interface SchurForm {
  readonly t: Block;
  readonly blocks: readonly DiagonalBlock[];
}

/** Balances the matrix first, so that units of measure cost no accuracy. It is not empty, and of moderate magnitude. */
export function throughSchurForm(a: Grid, fn: (form: SchurForm) => Grid): Block {
  return withLargestFirst(a, (ordered) => applyToSchurForm(ordered, fn));
}

function applyToSchurForm(a: Grid, fn: (form: SchurForm) => Grid): Block {
  const n = a.rows;
  const room = 2 * roomFor(n, n) + 3 * roomFor(n) + roomFor(3) + reflectorRoom(n, n);
  const { t, q, spectrum, order, scales } = withArena(room, (space) => {
    const h = space.load(a);
    const balancing = balance(space, h, true);
    const reflectors = reduceToHessenberg(space, h);
    const z = space.identity(n, n);
    expandReflectors(space, reflectors, trailing(z, 1, 1));
    return { spectrum: reduceToSchur(space, clearBelow(h, -1), z), t: stored(h), q: stored(z), ...balancing };
  });
  const blocks: DiagonalBlock[] = [];
  for (const [start, imag] of spectrum.imag.entries()) {
    if (imag >= 0) blocks.push({ start, size: imag > 0 ? 2 : 1, real: spectrum.real[start], imag });
  }
  const balanced = product(product(q, fn({ t, blocks })), transposeOf(q));
  const result = allocateBlock(n, n);
  for (let i = 0; i < n; i++) {
    checkInterrupt();
    for (let j = 0; j < n; j++) {
      result.data[order[i] * n + order[j]] = balanced.data[indexAt(balanced, i, j)] * (scales[i] / scales[j]);
    }
  }
  return result;
}

/** Writes f of a block of `t` into `target`, given f(λ) = `real` + i·`imag`: the line through f(λ) and its conjugate. */
export function setDiagonalBlock(target: Block, t: Block, block: DiagonalBlock, real: number, imag: number): void {
  const { start, size } = block;
  for (let row = start; row < start + size; row++) {
    for (let col = start; col < start + size; col++) {
      const shifted = t.data[indexAt(t, row, col)] - (row === col ? block.real : 0);
      const slopePart = size === 1 ? 0 : imag * (shifted / block.imag);
      target.data[indexAt(target, row, col)] = slopePart + (row === col ? real : 0);
    }
  }
}

/** `unit` is what the matrix was divided by. */
export function checkNotNegative(quantity: string, eigenvalue: number, unit: number, roundOff: number): void {
  if (eigenvalue >= -roundOff) return;
  const shown = Number((eigenvalue * unit).toPrecision(6));
  throw new RangeError(`The matrix has the negative eigenvalue ${shown}, so its principal ${quantity} is not real`);
}
