// The arithmetic of a fit's inner loop, on plain arrays. Setting up a vector's operation costs as much as a thousand
// elements of it, and a fit does thousands of them.
import { blockOf, packedGrid } from "../core/grid.ts";
import { allocate, checkInterrupt } from "../core/host.ts";
import { type Block, stored } from "../linalg/arrays/transfer.ts";
import { roomFor, withArena } from "../linalg/dense/arena.ts";
import { clearBelow } from "../linalg/dense/blocks.ts";
import { reflectorRoom } from "../linalg/dense/householder.ts";
import { factorQr } from "../linalg/dense/qr.ts";
import { type Vector, vectorOver } from "../linalg/vector.ts";

export type Column = Float64Array;

/** A sum of squares within this range has lost nothing to underflow or overflow. */
const SAFE_SQUARES = { least: 1e-280, most: 1e280 };

/** The vector's elements, without a copy where they lie so already. */
export function columnOf(vector: Vector): Column {
  const { grid } = vector;
  const { data, cols, colStride } = grid;
  return data instanceof Float64Array && data.length === cols && colStride === 1 ? data : stored(grid).data;
}

export function vectorOf(column: Column): Vector {
  return vectorOver(packedGrid("f64", column, 1, column.length));
}

export function dot(a: Column, b: Column): number {
  checkInterrupt();
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Not finite if an element is not. */
export function lengthOf(column: Column): number {
  const squares = dot(column, column);
  return squares > SAFE_SQUARES.least && squares < SAFE_SQUARES.most ? Math.sqrt(squares) : vectorOf(column).norm();
}

/** (a + factor · b) / divisor */
export function combination(
  a: Column,
  factor: number,
  b: Column,
  divisor: number = 1,
  result: Column = allocate(Float64Array, a.length),
): Column {
  checkInterrupt();
  for (let i = 0; i < a.length; i++) result[i] = (a[i] + factor * b[i]) / divisor;
  return result;
}

export function divideInPlace(column: Column, divisors: Column): Column {
  checkInterrupt();
  for (let i = 0; i < column.length; i++) column[i] /= divisors[i];
  return column;
}

/** R of the QR factorisation, row after row, after each column is divided by its unit. Missing rows count as zeros. */
export function triangleOf(columns: readonly Column[], units?: readonly number[]): Block {
  const cols = columns.length;
  const rows = Math.max(cols, columns[0].length);
  return withArena(roomFor(rows, cols) + roomFor(cols) + reflectorRoom(rows, cols), (space) => {
    const a = space.zeros(rows, cols);
    for (let k = 0; k < cols; k++) setDivided(space.heap, a.offset + k * a.colStride, columns[k], units?.[k] || 1);
    factorQr(space, a);
    return stored(clearBelow(blockOf(a, 0, 0, cols, cols)));
  });
}

function setDivided(target: Float64Array, first: number, column: Column, divisor: number): void {
  checkInterrupt();
  for (let i = 0; i < column.length; i++) target[first + i] = column[i] / divisor;
}
