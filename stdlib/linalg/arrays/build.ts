import { checkInteger, checkNumber } from "../../core/checks.ts";
import type { ElementType } from "../../core/element-type.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { Random } from "../../core/random.ts";
import { copyInto, fillGrid } from "./copy.ts";
import { writeRuns } from "./runs.ts";
import { diagonalOf } from "./views.ts";

/** Sets the elements, in row order, to `valueAt(0)`, `valueAt(1)`, … and gives the grid. */
function generate(grid: Grid, valueAt: (place: number) => number): Grid {
  writeRuns(grid, (values, count, start) => {
    for (let i = 0; i < count; i++) values[i] = valueAt(start + i);
  });
  return grid;
}

export function allocateLine(length: number, type: ElementType = "f64"): Grid {
  checkInteger("The length", length);
  return allocateGrid(type, 1, length);
}

export function identityGrid(size: number, type: ElementType = "f64"): Grid {
  const grid = allocateGrid(type, size, size);
  fillGrid(diagonalOf(grid), 1);
  return grid;
}

/** A square grid with the elements of `line` on its k-th diagonal. */
export function diagonalGrid(line: Grid, k: number = 0): Grid {
  checkInteger("The diagonal", k, -Infinity);
  const size = line.cols + Math.abs(k);
  const grid = allocateGrid("f64", size, size);
  copyInto(diagonalOf(grid, k), line);
  return grid;
}

export function fillUniform(grid: Grid, seed: number | undefined): Grid {
  const random = new Random(seed);
  return generate(grid, () => random.uniform());
}

export function fillNormal(grid: Grid, seed: number | undefined): Grid {
  const random = new Random(seed);
  return generate(grid, () => random.normal());
}

export function rangeLine(start: number, end: number, step: number): Grid {
  checkNumber("start", start);
  checkNumber("end", end);
  checkNumber("step", step);
  if (step === 0) throw new RangeError("step must not be 0");
  // Round-off in the quotient must not let `end` in: (1.3 - 1) / 0.1 is a little over 3.
  const steps = (end - start) / step;
  const roundOff = (2 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end))) / Math.abs(step);
  const isExact = [start, end, step].every(Number.isSafeInteger);
  const length = steps > 0 ? Math.max(1, Math.ceil(isExact ? steps : steps - roundOff)) : 0;
  return generate(allocateLine(length), (i) => start + i * step);
}

export function linspaceLine(first: number, last: number, count: number): Grid {
  checkNumber("first", first);
  checkNumber("last", last);
  checkInteger("count", count);
  const step = Number.isFinite(last - first) ? (last - first) / (count - 1) : last / (count - 1) - first / (count - 1);
  return generate(allocateLine(count), (i) => (i === 0 ? first : i === count - 1 ? last : first + i * step));
}
