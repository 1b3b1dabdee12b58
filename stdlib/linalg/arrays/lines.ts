import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, type Grid, rowOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { copyInto, copyOf } from "./copy.ts";
import { linesAlong } from "./views.ts";

/**
 * Calls `fn` with a copy of each column (axis 0) or row (axis 1). Lines that it gives take the places of those, and
 * numbers make up one row.
 */
export function applyToLines(
  grid: Grid,
  axis: 0 | 1,
  fn: (line: Grid, index: number) => Grid | number,
): { results: Grid; areNumbers: boolean } {
  const lines = linesAlong(grid, axis);
  const noun = axis === 0 ? "column" : "row";
  if (lines.rows === 0) throw new ShapeError(`The matrix has no ${noun}s, so the shape of the result is unknown`);
  const resultAt = (index: number): Grid | number => fn(copyOf(rowOf(lines, index)), index);
  const first = resultAt(0);
  const areNumbers = typeof first === "number";
  const length = areNumbers ? 1 : first.cols;
  const results =
    areNumbers || axis === 0 ? allocateGrid("f64", length, lines.rows) : allocateGrid("f64", lines.rows, length);
  for (let index = 0; index < lines.rows; index++) {
    checkInterrupt();
    const result = index === 0 ? first : resultAt(index);
    if (describe(result) !== describe(first)) {
      throw new ShapeError(
        `The function gave ${describe(first)} for ${noun} 0, but ${describe(result)} for ${noun} ${index}`,
      );
    }
    if (typeof result === "number") results.data[index] = result;
    else copyInto(rowOf(linesAlong(results, axis), index), result);
  }
  return { results, areNumbers };
}

function describe(result: Grid | number): string {
  return typeof result === "number" ? "a number" : `a vector of length ${result.cols}`;
}
