// QR, and the three factorisations that are QR of a transposed or reversed matrix.

import { blockOf, type Grid, transposeOf } from "../../core/grid.ts";
import { type Block, stored } from "../arrays/transfer.ts";
import { withColumnsReversed, withRowsReversed } from "../arrays/views.ts";
import { type Arena, roomFor, withArena } from "../dense/arena.ts";
import { clearBelow } from "../dense/blocks.ts";
import { expandReflectors, type Reflectors, reflectorRoom } from "../dense/householder.ts";
import { factorPivotedQr, factorQr } from "../dense/qr.ts";
import { bringIntoRange } from "../dense/scaling.ts";
import { checkFinite } from "./checks.ts";

export interface Factors {
  q: Block;
  triangle: Block;
}

/** `turn` is a view that is its own inverse: the factors are those of the turned matrix, turned back. */
function factorTurned(
  original: Grid,
  full: boolean,
  turn: (grid: Grid) => Grid,
  factor: (space: Arena, a: Block) => Reflectors = factorQr,
): Factors {
  const magnitude = checkFinite(original);
  const a = turn(original);
  const { rows, cols } = a;
  const inner = full ? rows : Math.min(rows, cols);
  const room = roomFor(rows, cols) + roomFor(rows, inner) + roomFor(inner) + reflectorRoom(rows, Math.max(cols, inner));
  return withArena(room, (space) => {
    const loaded = space.load(a);
    const unit = bringIntoRange(space, loaded, magnitude);
    const reflectors = factor(space, loaded);
    const q = space.identity(rows, inner);
    expandReflectors(space, reflectors, q);
    const triangle = stored(turn(clearBelow(blockOf(loaded, 0, 0, inner, cols))));
    if (unit !== 1) for (let i = 0; i < triangle.data.length; i++) triangle.data[i] *= unit;
    return { q: stored(turn(q)), triangle };
  });
}

function reversed(grid: Grid): Grid {
  return withRowsReversed(withColumnsReversed(grid));
}

export function qr(a: Grid, full: boolean = false): Factors {
  return factorTurned(a, full, (grid) => grid);
}

export function lq(a: Grid, full: boolean = false): Factors {
  return factorTurned(a, full, transposeOf);
}

export function ql(a: Grid, full: boolean = false): Factors {
  return factorTurned(a, full, reversed);
}

export function rq(a: Grid, full: boolean = false): Factors {
  return factorTurned(a, full, (grid) => reversed(transposeOf(grid)));
}

/** Column k of QR is column `order[k]` of A. */
export function pivotedQr(a: Grid, full: boolean = false): Factors & { order: number[] } {
  let order: number[] = [];
  const factor = (space: Arena, loaded: Block): Reflectors => {
    const result = factorPivotedQr(space, loaded);
    order = Array.from(result.order);
    return result.q;
  };
  return { ...factorTurned(a, full, (grid) => grid, factor), order };
}
