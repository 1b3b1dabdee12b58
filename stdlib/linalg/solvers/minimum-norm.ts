// The rank of a least-squares problem, and its shortest solution when there are many.

import { blockOf, columnOf, indexAt, rowOf, transposeOf } from "../../core/grid.ts";
import { elementNorm } from "../arrays/reductions.ts";
import { allocateBlock, type Block, stored, transfer } from "../arrays/transfer.ts";
import { diagonalOf } from "../arrays/views.ts";
import { roomFor, withArena } from "../dense/arena.ts";
import { leadingColumns } from "../dense/blocks.ts";
import { applyReflectors, reflectorRoom } from "../dense/householder.ts";
import { sortingOrder } from "../dense/ordering.ts";
import { product } from "../dense/product.ts";
import { factorPivotedQr } from "../dense/qr.ts";
import { divideRows } from "../dense/scaling.ts";
import { solveTriangle } from "../dense/triangular.ts";
import { pivotedQr, qr } from "./orthogonal.ts";
import { countAbove } from "./subspaces.ts";
import { singularValues, svd } from "./svd.ts";

type Method = "svd" | "qr";

/** Keeps the weight of an unknown clear of underflow. */
const SMALLEST_WEIGHT = 2 ** -900;
/** Round-off grows by the inverse square of a weight, so above this it costs few digits. */
const HARMLESS_WEIGHT = 2 ** -4;
const ROUND_OFF = 16 * Number.EPSILON;
const NEARLY_ONE = 1 - 1e-8;

/** Independent equations Wy = c, one for each unit of rank. */
interface Equations {
  w: Block;
  c: Block;
  /** The largest of the singular values or pivots that were kept, over the least. */
  condition: number;
}

export function hasFullRank(r: Block, method: Method, tolerance: number): boolean {
  const magnitudes = method === "svd" ? singularValues(r) : stored(diagonalOf(pivotedQr(r).triangle));
  const hasZeroPivot = stored(diagonalOf(r)).data.includes(0);
  return !hasZeroPivot && countAbove(magnitudes.data, tolerance) === r.cols;
}

/** The Y that fits RY to C best and for which Y, with its rows divided by `units`, is shortest. */
export function shortestSolution(
  r: Block,
  c: Block,
  units: Float64Array,
  method: Method,
  tolerance: number,
): { x: Block; rank: number } {
  const equations = (method === "svd" ? equationsBySvd : equationsByQr)(r, c, tolerance);
  return { x: solveUnderdetermined(equations, weightsOf(equations, units)), rank: equations.w.rows };
}

function equationsBySvd(r: Block, c: Block, tolerance: number): Equations {
  const { u, s, v } = svd(r);
  const rank = countAbove(s.data, tolerance);
  const rightSides = product(transposeOf(leadingColumns(u, rank)), c);
  divideRows(rightSides, s.data);
  return { w: transposeOf(leadingColumns(v, rank)), c: rightSides, condition: s.data[0] / s.data[rank - 1] };
}

function equationsByQr(r: Block, c: Block, tolerance: number): Equations {
  const { q, triangle, order } = pivotedQr(r);
  const pivots = stored(diagonalOf(triangle)).data;
  const rank = countAbove(pivots, tolerance);
  const w = allocateBlock(rank, r.cols);
  for (const [k, col] of order.entries()) transfer(columnOf(w, col), blockOf(triangle, 0, k, rank, 1));
  return { w, c: product(transposeOf(leadingColumns(q, rank)), c), condition: Math.abs(pivots[0] / pivots[rank - 1]) };
}

/**
 * The units as shares of the largest. An unknown that the equations fix gets 1, which in theory changes nothing. With
 * a small weight, the round-off that ties it to the free unknowns would look like a way to shorten the solution.
 */
function weightsOf({ w, condition }: Equations, units: Float64Array): Float64Array {
  const largest = units.reduce((most, unit) => Math.max(most, unit), 0);
  const weights = units.map((unit) => Math.max(unit / largest, SMALLEST_WEIGHT));
  if (w.rows === 0 || weights.every((weight) => weight >= HARMLESS_WEIGHT)) return weights;
  const basis = qr(transposeOf(w)).q;
  const roundOff = ROUND_OFF * Math.sqrt(w.cols) * condition;
  return weights.map((weight, k) => (weight < HARMLESS_WEIGHT && holdsAxis(basis, k, roundOff) ? 1 : weight));
}

/** Whether axis k lies within `distance` of the span of the orthonormal columns. */
function holdsAxis(basis: Block, k: number, distance: number): boolean {
  const coordinates = rowOf(basis, k);
  if (elementNorm(coordinates) < NEARLY_ONE) return false;
  const miss = product(coordinates, transposeOf(basis));
  miss.data[indexAt(miss, 0, k)] -= 1;
  return elementNorm(miss) <= distance;
}

/**
 * By the QR factors of (W diag(weights))ᵀ. Its rows may differ greatly in size, which Householder's method takes well
 * when the largest come first and the columns are pivoted (Cox and Higham).
 */
function solveUnderdetermined({ w, c }: Equations, weights: Float64Array): Block {
  const { rows: rank, cols: n } = w;
  const byWeight = sortingOrder(weights, "descending");
  const room = roomFor(n, rank) + roomFor(rank) + roomFor(n, c.cols) + reflectorRoom(n, c.cols);
  return withArena(room, (space) => {
    const factors = space.uncleared(n, rank);
    for (const [row, k] of byWeight.entries()) {
      for (let j = 0; j < rank; j++) space.heap[indexAt(factors, row, j)] = w.data[indexAt(w, j, k)] * weights[k];
    }
    const { q, order } = factorPivotedQr(space, factors);
    const sorted = space.zeros(n, c.cols);
    for (const [row, k] of order.entries()) transfer(rowOf(sorted, row), rowOf(c, k));
    const lower = transposeOf(blockOf(factors, 0, 0, rank, rank));
    solveTriangle(space, lower, "lower", "stored", blockOf(sorted, 0, 0, rank, c.cols));
    applyReflectors(space, q, sorted, false);

    const y = allocateBlock(n, c.cols);
    for (const [row, k] of byWeight.entries()) {
      for (let j = 0; j < c.cols; j++) y.data[indexAt(y, k, j)] = space.heap[indexAt(sorted, row, j)] * weights[k];
    }
    return y;
  });
}
