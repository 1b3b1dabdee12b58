// Unit vectors, angles and rotations, on grids of one row.
import { checkNumber } from "../core/checks.ts";
import type { ElementType } from "../core/element-type.ts";
import { allocateGrid, type Grid, indexAt, rowOf } from "../core/grid.ts";
import { copyOf } from "./arrays/copy.ts";
import { combine, combineInto } from "./arrays/elementwise.ts";
import * as loops from "./arrays/loops.ts";
import { dot, elementNorm, largestMagnitude, powerOfTwoNear } from "./arrays/reductions.ts";
import { isSmall, smallCombination } from "./arrays/small.ts";
import { lineOf } from "./operands.ts";

/** A copy with each row scaled to a p-norm of 1. `nameOf` names a row that cannot be, for the error. */
export function unitRows(grid: Grid, p: number, type: ElementType, nameOf: (row: number) => string): Grid {
  if (grid.rows === 1 && isSmall(grid)) {
    const norm = elementNorm(grid, p);
    if (isSafeDivisor(norm)) return smallCombination(grid, norm, loops.divide);
  }
  const result = allocateGrid(type, grid.rows, grid.cols);
  for (let row = 0; row < grid.rows; row++) {
    let line = rowOf(grid, row);
    let norm = elementNorm(line, p);
    if (!isSafeDivisor(norm)) {
      line = combine(line, powerOfTwoNear(largestMagnitude(line)), loops.divide, "f64");
      norm = elementNorm(line, p);
    }
    if (norm === 0 || !Number.isFinite(norm)) {
      throw new RangeError(`There is no direction to ${nameOf(row)}: it ${norm === 0 ? "is zero" : "is not finite"}`);
    }
    combineInto(rowOf(result, row), line, norm, loops.divide);
  }
  return result;
}

/** The norm has neither overflowed nor come near the subnormal numbers. */
function isSafeDivisor(norm: number): boolean {
  return norm >= 1e-300 && norm < Infinity;
}

function unit(line: Grid, name: string): Grid {
  return unitRows(line, 2, "f64", () => name);
}

/** Kahan's formula. The arccosine of the dot product loses half the digits near 0 and π. */
export function angleBetween(a: Grid, b: Grid): number {
  const [u, v] = [unit(a, "the first vector"), unit(b, "the second vector")];
  const chord = elementNorm(combine(u, v, loops.subtract, "f64"));
  return 2 * Math.atan2(chord, elementNorm(combine(u, v, loops.add, "f64")));
}

export function directionAngles(line: Grid): Grid {
  const [x, y, z] = copyOf(unit(line, "the vector")).data;
  return lineOf([Math.atan2(Math.hypot(y, z), x), Math.atan2(Math.hypot(x, z), y), Math.atan2(Math.hypot(x, y), z)]);
}

export function cross(a: Grid, b: Grid): Grid {
  return lineOf([minor(a, b, 1, 2), minor(a, b, 2, 0), minor(a, b, 0, 1)]);
}

/** aᵢbⱼ − aⱼbᵢ */
function minor(a: Grid, b: Grid, i: number, j: number): number {
  return a.data[indexAt(a, 0, i)] * b.data[indexAt(b, 0, j)] - a.data[indexAt(a, 0, j)] * b.data[indexAt(b, 0, i)];
}

/** Turns axis `from` towards axis `to`. */
export function rotatedInPlane(line: Grid, from: number, to: number, angle: number): Grid {
  checkNumber("angle", angle);
  const result = copyOf(line, "f64");
  const [x, y] = [result.data[from], result.data[to]];
  result.data[from] = Math.cos(angle) * x - Math.sin(angle) * y;
  result.data[to] = Math.sin(angle) * x + Math.cos(angle) * y;
  return result;
}

/** Rodrigues' formula: v cos θ + (k × v) sin θ + k (k · v)(1 − cos θ). */
export function rotatedAbout(line: Grid, axis: Grid, angle: number): Grid {
  checkNumber("angle", angle);
  const direction = unit(axis, "the axis");
  const result = combine(line, Math.cos(angle), loops.multiply, "f64");
  combineInto(result, result, cross(direction, line), loops.addScaled(Math.sin(angle)));
  return combineInto(result, result, direction, loops.addScaled(dot(direction, line) * (1 - Math.cos(angle))));
}
