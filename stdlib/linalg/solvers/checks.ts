import { ShapeError, SingularMatrixError } from "../../core/errors.ts";
import { type Grid, indexAt, shapeText } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { largestMagnitude } from "../arrays/reductions.ts";
import { readRuns } from "../arrays/runs.ts";

/** The relative spacing of the numbers that the elements were rounded to. */
export function precisionOf(grid: Grid): number {
  return grid.type === "f32" ? 2 ** -23 : Number.EPSILON;
}

/** Gives the largest magnitude. `name` begins the error message. */
export function checkFinite(grid: Grid, name: string = "The matrix"): number {
  const magnitude = largestMagnitude(grid);
  if (Number.isFinite(magnitude)) return magnitude;
  readRuns(grid, (values, count, start) => {
    const i = values.subarray(0, count).findIndex((value) => !Number.isFinite(value));
    if (i >= 0) throw notFinite(name, values[i], Math.floor((start + i) / grid.cols), (start + i) % grid.cols);
  });
  return magnitude;
}

export function notFinite(name: string, value: number, row: number, col: number): RangeError {
  return new RangeError(`${name} holds ${value} at (${row}, ${col}): every element must be finite`);
}

/** Lets through the asymmetry that round-off leaves. `mirror` is -1 for the imaginary part of a Hermitian matrix. */
export function checkSymmetric(requirement: string, grid: Grid, magnitude: number, mirror: 1 | -1 = 1): void {
  const at = (row: number, col: number): number => grid.data[indexAt(grid, row, col)];
  const tolerance = Math.sqrt(precisionOf(grid)) * magnitude;
  for (let row = 0; row < grid.rows; row++) {
    checkInterrupt();
    for (let col = row; col < grid.cols; col++) {
      if (Math.abs(at(row, col) - mirror * at(col, row)) <= tolerance) continue;
      const found = `${at(row, col)} at (${row}, ${col})${row === col ? "" : ` and ${at(col, row)} at (${col}, ${row})`}`;
      throw new RangeError(`${requirement}, but ${mirror === 1 ? "it" : "its imaginary part"} holds ${found}`);
    }
  }
}

/** The columns of `b` are right-hand sides for a matrix of the given shape. */
export function checkRightSides(shape: { rows: number; cols: number }, b: Grid, transpose: boolean = false): void {
  const rows = transpose ? shape.cols : shape.rows;
  if (b.rows !== rows) {
    const given = b.cols === 1 ? `length ${b.rows}` : `shape ${shapeText(b)}`;
    throw new ShapeError(
      `Cannot solve a ${shapeText(shape)} system with a right-hand side of ${given}: it needs ${rows} rows`,
    );
  }
  checkFinite(b, "The right-hand side");
}

/** Beyond a condition number of 1/ε, round-off in the elements alone could make the matrix singular. */
export function checkCondition(condition: number, advice: string = ""): void {
  if (condition * Number.EPSILON < 1) return;
  const degree = Number.isFinite(condition)
    ? ` to working precision (its condition number is about ${condition.toExponential(0)})`
    : "";
  throw new SingularMatrixError(`The matrix is singular${degree}${advice}`);
}
