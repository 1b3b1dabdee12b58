// Gaussian elimination with partial pivoting. Rows are equilibrated first, or small ones would drown in the others.

import { blockOf, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { transfer } from "../arrays/transfer.ts";
import { type Arena, roomFor, withArena } from "../dense/arena.ts";
import { swap } from "../dense/blocks.ts";
import { equilibrateRows } from "../dense/scaling.ts";
import { multiplyWide, narrowed } from "../solvers/square.ts";
import { checkFiniteParts, elementOf, type Pair } from "./pair.ts";
import { addScaled, type ComplexBlock, columnPart } from "./reflectors.ts";
import { Scalar } from "./scalar.ts";

export function complexDeterminant(a: Pair): Scalar {
  checkSquare("The determinant", a.real);
  checkFiniteParts(a);
  const n = a.real.rows;
  return withArena(roomFor(n, 2 * n) + roomFor(n), (space) => {
    // Side by side, both parts of a row get one unit and change places together.
    const both = space.uncleared(n, 2 * n);
    const parts = {
      real: transfer(blockOf(both, 0, 0, n, n), a.real),
      imag: transfer(blockOf(both, 0, n, n, n), a.imag),
    };
    const size = { fraction: 1, exponent: 0 };
    for (const unit of equilibrateRows(space, both) ?? []) multiplyWide(size, unit);
    let phase = new Scalar(1, 0);
    for (let k = 0; k < n; k++) {
      const row = pivotRow(parts, k);
      swap(space.heap, 2 * n, indexAt(both, k, 0), indexAt(both, row, 0), both.colStride);
      const pivot = new Scalar(...elementOf(parts, k, k));
      if (pivot.abs() === 0) return new Scalar(0, 0);
      multiplyWide(size, row === k ? pivot.abs() : -pivot.abs());
      phase = phase.mul(pivot.div(new Scalar(pivot.abs(), 0)));
      eliminateBelow(space, parts, k, pivot);
    }
    const scaled = (part: number): number => narrowed({ ...size, fraction: size.fraction * part });
    return new Scalar(scaled(phase.real), scaled(phase.imag));
  });
}

function pivotRow(a: ComplexBlock, col: number): number {
  let [best, largest] = [col, 0];
  for (let row = col; row < a.real.rows; row++) {
    const magnitude = Math.hypot(...elementOf(a, row, col));
    if (magnitude > largest) [best, largest] = [row, magnitude];
  }
  return best;
}

function eliminateBelow(space: Arena, a: ComplexBlock, k: number, pivot: Scalar): void {
  checkInterrupt();
  const multipliers = columnPart(a, k + 1, k);
  for (let row = k + 1; row < a.real.rows; row++) {
    const multiplier = new Scalar(...elementOf(a, row, k)).div(pivot);
    space.heap[indexAt(a.real, row, k)] = multiplier.real;
    space.heap[indexAt(a.imag, row, k)] = multiplier.imag;
  }
  for (let col = k + 1; col < a.real.cols; col++) {
    addScaled(space, new Scalar(...elementOf(a, k, col)).neg(), multipliers, columnPart(a, k + 1, col));
  }
}
