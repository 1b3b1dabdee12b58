// Levenberg–Marquardt's steps by QR. Each parameter is measured in its weight, and the residuals in their length, so no
// unit is left.
import { allocate } from "../core/host.ts";
import type { Block } from "../linalg/arrays/transfer.ts";
import { Matrix } from "../linalg/matrix.ts";
import { type Column, columnOf, lengthOf, triangleOf } from "./columns.ts";
import type { Linearisation } from "./levenberg-marquardt.ts";

/**
 * `pull` is the length of the part of the residuals that the columns can explain. Directions below `leastSingularValue`
 * explain nothing.
 */
export function byQr(
  jacobian: readonly Column[],
  residuals: Column,
  leastSingularValue?: number,
): Linearisation & { pull: number } {
  const size = jacobian.length;
  const lengths = jacobian.map(lengthOf);
  const distance = lengthOf(residuals);
  // With the residuals as a last column, that of R holds Qᵀr.
  const triangle = triangleOf([...jacobian, residuals], [...lengths, distance]);
  const target = paddedColumn(triangle, size, 1);
  if (leastSingularValue && size > 0) target.set(withinRange(new Matrix(triangle), leastSingularValue));
  return {
    weights: lengths,
    pull: lengthOf(target) * distance,
    step: (weights, damping) => {
      const damped = lengths.map((length, k) => {
        const column = paddedColumn(triangle, k, length / (weights[k] || 1));
        column[size + k] = Math.sqrt(damping);
        return column;
      });
      const { step, explained } = solveTriangle(triangleOf([...damped, target]));
      const gain = step.reduce((sum, value) => sum + damping * value * value, explained);
      return { change: step.map((value, k) => (value * distance) / (weights[k] || 1)), gain };
    },
  };
}

/** Qᵀr without its parts along the weak singular vectors of R. */
function withinRange(triangle: Matrix, leastSingularValue: number): Column {
  const size = triangle.cols - 1;
  const { U, s } = triangle.block(0, 0, size, size).svd();
  const parts = triangle.col(size).slice(0, size).mul(U);
  return columnOf(U.mul(parts.map((part, k) => (s.get(k) > leastSingularValue ? part : 0))));
}

/** A column of R without its last row, times `factor`, above as many zeros. */
function paddedColumn({ data, cols }: Block, col: number, factor: number): Column {
  const column = allocate(Float64Array, 2 * (cols - 1));
  for (let row = 0; row < cols - 1; row++) column[row] = data[row * cols + col] * factor;
  return column;
}

/** Back substitution, with the last column as the right side. `explained` is that side's squared length. */
function solveTriangle({ data, cols }: Block): { step: number[]; explained: number } {
  const size = cols - 1;
  const step: number[] = new Array(size).fill(0);
  let explained = 0;
  for (let row = size - 1; row >= 0; row--) {
    let rest = data[row * cols + size];
    explained += rest * rest;
    for (let col = row + 1; col < size; col++) rest -= data[row * cols + col] * step[col];
    step[row] = rest / data[row * cols + row];
  }
  return { step, explained };
}
