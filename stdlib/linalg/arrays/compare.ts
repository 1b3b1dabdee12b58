import { checkNumber } from "../../core/checks.ts";
import { type Grid, sizeOf, transposeOf } from "../../core/grid.ts";
import { readRun, readRuns, withRunBuffer } from "./runs.ts";

/** Whether the shapes agree and no two elements differ by more than `tolerance`. NaN equals nothing. */
export function areClose(a: Grid, b: Grid, tolerance: number): boolean {
  const sameShape = a.rows === b.rows && a.cols === b.cols;
  checkNumber("tolerance", tolerance, 0);
  return sameShape && matches(a, tolerance, (expected, count, start) => readRun(b, start, count, expected));
}

export function isZero(grid: Grid, tolerance: number): boolean {
  checkNumber("tolerance", tolerance, 0);
  return matches(grid, tolerance, (expected, count) => expected.fill(0, 0, count));
}

export function isIdentity(grid: Grid, tolerance: number): boolean {
  checkNumber("tolerance", tolerance, 0);
  if (grid.rows !== grid.cols) return false;
  return matches(grid, tolerance, (expected, count, start) => {
    for (let i = 0; i < count; i++) expected[i] = (start + i) % (grid.cols + 1) === 0 ? 1 : 0;
  });
}

export function isSymmetric(grid: Grid, tolerance: number): boolean {
  return areClose(grid, transposeOf(grid), tolerance);
}

function matches(
  grid: Grid,
  tolerance: number,
  writeExpected: (expected: Float64Array, count: number, start: number) => void,
): boolean {
  let close = true;
  withRunBuffer(sizeOf(grid), (expected) => {
    readRuns(grid, (values, count, start) => {
      if (close) writeExpected(expected, count, start);
      for (let i = 0; close && i < count; i++) {
        close = values[i] === expected[i] || Math.abs(values[i] - expected[i]) <= tolerance;
      }
    });
  });
  return close;
}
