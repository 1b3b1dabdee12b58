// The rank of a least-squares problem, and its shortest solution when there are many.
import { diagonalOf } from "../arrays/views.ts";
import { leadingColumns } from "../dense/blocks.ts";
import { applyReflectors, reflectorRoom } from "../dense/householder.ts";
import { sortingOrder } from "../dense/ordering.ts";
import { product } from "../dense/product.ts";
import { factorPivotedQr } from "../dense/qr.ts";
import { divideRows } from "../dense/scaling.ts";
import { allocateBlock, type Block, stored, transfer } from "../dense/transfer.ts";
import { solveTriangle } from "../dense/triangular.ts";
import { roomFor, withWorkspace } from "../dense/workspace.ts";
import { blockOf, columnOf, indexAt, rowOf, transposeOf } from "../grid.ts";
import { pivotedQr } from "./orthogonal.ts";
import { countAbove } from "./subspaces.ts";
import { singularValues, svd } from "./svd.ts";

type Method = "svd" | "qr";

/** Keeps the weight of an unknown clear of underflow. */
const SMALLEST_WEIGHT = 2 ** -900;

/** Independent equations Wy = c, one for each unit of rank. */
interface Equations {
  w: Block;
  c: Block;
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
  return { x: solveUnderdetermined(equations, units), rank: equations.w.rows };
}

function equationsBySvd(r: Block, c: Block, tolerance: number): Equations {
  const { u, s, v } = svd(r);
  const rank = countAbove(s.data, tolerance);
  const rightSides = product(transposeOf(leadingColumns(u, rank)), c);
  divideRows(rightSides, s.data);
  return { w: transposeOf(leadingColumns(v, rank)), c: rightSides };
}

function equationsByQr(r: Block, c: Block, tolerance: number): Equations {
  const { q, triangle, order } = pivotedQr(r);
  const rank = countAbove(stored(diagonalOf(triangle)).data, tolerance);
  const w = allocateBlock(rank, r.cols);
  for (const [k, col] of order.entries()) transfer(columnOf(w, col), blockOf(triangle, 0, k, rank, 1));
  return { w, c: product(transposeOf(leadingColumns(q, rank)), c) };
}

/**
 * By the QR factors of (W diag(units))ᵀ. Its rows may differ greatly in size, which Householder's method takes well
 * when the largest come first and the columns are pivoted (Cox and Higham).
 */
function solveUnderdetermined({ w, c }: Equations, units: Float64Array): Block {
  const { rows: rank, cols: n } = w;
  const byUnit = sortingOrder(units, "descending");
  const weights = units.map((unit) => Math.max(unit / units[byUnit[0]], SMALLEST_WEIGHT));
  const room = roomFor(n, rank) + roomFor(rank) + roomFor(n, c.cols) + reflectorRoom(n, c.cols);
  return withWorkspace(room, (space) => {
    const factors = space.uncleared(n, rank);
    for (const [row, k] of byUnit.entries()) {
      for (let j = 0; j < rank; j++) space.heap[indexAt(factors, row, j)] = w.data[indexAt(w, j, k)] * weights[k];
    }
    const { q, order } = factorPivotedQr(space, factors);
    const sorted = space.zeros(n, c.cols);
    for (const [row, k] of order.entries()) transfer(rowOf(sorted, row), rowOf(c, k));
    const lower = transposeOf(blockOf(factors, 0, 0, rank, rank));
    solveTriangle(space, lower, "lower", "stored", blockOf(sorted, 0, 0, rank, c.cols));
    applyReflectors(space, q, sorted, false);

    const y = allocateBlock(n, c.cols);
    for (const [row, k] of byUnit.entries()) {
      for (let j = 0; j < c.cols; j++) y.data[indexAt(y, k, j)] = space.heap[indexAt(sorted, row, j)] * weights[k];
    }
    return y;
  });
}
