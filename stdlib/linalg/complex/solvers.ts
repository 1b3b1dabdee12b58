// Each complex problem becomes a real one: a system of twice the size, or a real chain by complex reflectors.

import { blockOf, type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { identityGrid } from "../arrays/build.ts";
import { transform } from "../arrays/elementwise.ts";
import { negate } from "../arrays/loops.ts";
import { stacked } from "../arrays/rearrange.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { type Block, stored } from "../arrays/transfer.ts";
import { type Arena, roomFor, withArena } from "../dense/arena.ts";
import { allocateChain, diagonalizeBidiagonal, diagonalizeTridiagonal } from "../dense/implicit-qr.ts";
import { sortSpectrum } from "../dense/ordering.ts";
import { rotationRoom } from "../dense/rotations.ts";
import { bringIntoRange } from "../dense/scaling.ts";
import { checkRightSides, checkSymmetric } from "../solvers/checks.ts";
import { solve } from "../solvers/square.ts";
import { checkFiniteParts, conjugateOf, mapParts, type Pair, withZeroImag } from "./pair.ts";
import {
  type ComplexBlock,
  type ComplexReflector,
  columnPart,
  makeComplexReflector,
  reflectComplexColumns,
  reflectComplexRows,
  trailingPart,
} from "./reflectors.ts";

/** Loads A, divided by `unit`. */
function loadInRange(space: Arena, a: Pair, magnitude: number): { loaded: ComplexBlock; unit: number } {
  const loaded = mapParts(a, (part) => space.load(part));
  bringIntoRange(space, loaded.imag, magnitude);
  return { loaded, unit: bringIntoRange(space, loaded.real, magnitude) };
}

/** As the real system [[Re A, −Im A], [Im A, Re A]], which has the same condition number. */
export function complexSolve(a: Pair, b: Pair, action: string = "solve"): Pair {
  checkSquare(action, a.real);
  checkFiniteParts(a);
  for (const part of [b.real, b.imag]) checkRightSides(a.real, part);
  const upper = stacked([a.real, transform(a.imag, negate, "f64")], "Column");
  const x = solve(stacked([upper, stacked([a.imag, a.real], "Column")], "Row"), stacked([b.real, b.imag], "Row"));
  const n = a.real.rows;
  return { real: blockOf(x, 0, 0, n, x.cols), imag: blockOf(x, n, 0, n, x.cols) };
}

export function complexInverse(a: Pair): Pair {
  return complexSolve(a, withZeroImag(identityGrid(a.real.rows)), "inv");
}

/** Reflects the rows from `row` on, so that column `col` would end there. The column keeps the reflector instead. */
function clearComplexColumn(space: Arena, a: ComplexBlock, row: number, col: number): ComplexReflector {
  const h = makeComplexReflector(space, columnPart(a, row, col));
  reflectComplexRows(space, h, trailingPart(a, row, col + 1), true);
  return h;
}

/** H₀H₁… times a real matrix, in ordinary storage. It borrows room for the imaginary part. */
function backTransformed(space: Arena, reflectors: readonly ComplexReflector[], real: Block): Pair {
  return space.borrow(() => {
    const result = { real, imag: space.zeros(real.rows, real.cols) };
    for (const h of reflectors.toReversed()) {
      reflectComplexRows(space, h, trailingPart(result, real.rows - h.v.real.rows, 0), false);
    }
    return mapParts(result, stored);
  });
}

/** Ascending values as one row. Without `withVectors`, the vectors have no columns. */
export function hermitianEigen(a: Pair, withVectors: boolean): { values: Grid; vectors: Pair } {
  const name = withVectors ? "eigh" : "eigvalsh";
  checkSquare(name, a.real);
  const magnitude = checkFiniteParts(a);
  checkSymmetric(`${name} needs a Hermitian matrix`, a.real, magnitude);
  checkSymmetric(`${name} needs a Hermitian matrix`, a.imag, magnitude, -1);
  const n = a.real.rows;
  const width = withVectors ? n : 0;
  return withArena(2 * (roomFor(n, n) + roomFor(n, width) + roomFor(n)) + rotationRoom(width), (space) => {
    const { loaded, unit } = loadInRange(space, a, magnitude);
    const chain = allocateChain(n);
    const reflectors: ComplexReflector[] = [];
    for (let k = 0; k < n; k++) {
      chain.diagonal[k] = space.heap[indexAt(loaded.real, k, k)];
      if (k === n - 1) break;
      reflectors.push(clearComplexColumn(space, loaded, k + 1, k));
      reflectComplexColumns(space, reflectors[k], trailingPart(loaded, k + 1, k + 1));
      chain.couplings[k] = reflectors[k].beta;
    }
    const vectors = space.identity(n, width);
    const rotated = withVectors ? vectors : undefined;
    diagonalizeTridiagonal(space, chain, rotated);
    const values = sortSpectrum(chain.diagonal, "ascending", unit, [rotated]);
    return { values, vectors: backTransformed(space, reflectors, vectors) };
  });
}

/** A = U diag(s) Vᴴ. With "none", U and V have no columns. */
export function complexSvd(a: Pair, vectors: "none" | "economy" | "full"): { u: Pair; s: Grid; v: Pair } {
  const magnitude = checkFiniteParts(a);
  const { rows: m, cols: n } = a.real;
  if (m < n) {
    const { u, s, v } = complexSvd(conjugateOf(mapParts(a, transposeOf)), vectors);
    return { u: v, s, v: u };
  }
  const [uWidth, vWidth] = { none: [0, 0], economy: [n, n], full: [m, n] }[vectors];
  const room = roomFor(m, n) + roomFor(n, n) + roomFor(m, uWidth) + roomFor(n, vWidth) + roomFor(m) + rotationRoom(n);
  return withArena(2 * room, (space) => {
    const { loaded, unit } = loadInRange(space, a, magnitude);
    const conjugateRows = mapParts(a, () => space.uncleared(n, n));
    const chain = allocateChain(n);
    const [left, right]: ComplexReflector[][] = [[], []];
    for (let k = 0; k < n; k++) {
      left.push(clearComplexColumn(space, loaded, k, k));
      chain.diagonal[k] = left[k].beta;
      if (k === n - 1) break;
      for (let j = k + 1; j < n; j++) {
        space.heap[indexAt(conjugateRows.real, j, k)] = space.heap[indexAt(loaded.real, k, j)];
        space.heap[indexAt(conjugateRows.imag, j, k)] = -space.heap[indexAt(loaded.imag, k, j)];
      }
      right.push(makeComplexReflector(space, columnPart(conjugateRows, k + 1, k)));
      reflectComplexColumns(space, right[k], trailingPart(loaded, k + 1, k + 1));
      chain.couplings[k] = right[k].beta;
    }
    const [u, v] = [space.identity(m, uWidth), space.identity(n, vWidth)];
    const rotated = vectors === "none" ? [] : [blockOf(u, 0, 0, n, n), v];
    diagonalizeBidiagonal(space, chain, rotated[0], rotated[1]);
    const s = sortSpectrum(chain.diagonal, "descending", unit, rotated);
    return { u: backTransformed(space, left, u), s, v: backTransformed(space, right, v) };
  });
}
