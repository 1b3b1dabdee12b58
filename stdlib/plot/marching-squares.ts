import { allocate, checkInterrupt } from "../core/host.ts";
import type { Coordinates } from "./scene/description.ts";
import { fractionOf } from "./scene/fraction.ts";

/** The corners of a cell, in turn around it. Side `k` runs from corner `k` to the next. */
const [CORNER_COLS, CORNER_ROWS] = [Uint8Array.of(0, 1, 1, 0, 0), Uint8Array.of(0, 0, 1, 1, 0)];

/**
 * The line along which a field has the value `level`, as segments with a gap after each. `heights` has a row for each
 * of `ys`. A cell with a corner that is not finite has no line.
 */
export function marchSquares(heights: Float64Array, places: Coordinates, level: number): Coordinates {
  let length = 0;
  eachSegment(heights, places, level, () => {
    length += 3;
  });
  const [xs, ys] = [0, 1].map(() => allocate(Float64Array, length).fill(Number.NaN));
  let at = 0;
  eachSegment(heights, places, level, (from, to) => {
    [xs[at], ys[at], xs[at + 1], ys[at + 1]] = [from[0], from[1], to[0], to[1]];
    at += 3;
  });
  return { xs, ys };
}

function eachSegment(
  heights: Float64Array,
  { xs, ys }: Coordinates,
  level: number,
  visit: (from: number[], to: number[]) => void,
): void {
  const cols = xs.length;
  for (let row = 0; row + 1 < ys.length; row++) {
    for (let col = 0, at = row * cols; col + 1 < cols; col++, at++) {
      if ((col & 0xff) === 0) checkInterrupt();
      const a = heights[at];
      const b = heights[at + 1];
      const c = heights[at + cols + 1];
      const d = heights[at + cols];
      const mean = a / 4 + b / 4 + c / 4 + d / 4;
      if ((a > level === b > level && b > level === c > level && c > level === d > level) || !Number.isFinite(mean))
        continue;
      const corners = [a, b, c, d, a];
      const crossings: number[][] = [];
      for (let k = 0; k < 4; k++) {
        if (corners[k] > level === corners[k + 1] > level) continue;
        const part = fractionOf(level, corners[k], corners[k + 1]);
        crossings.push([
          between(xs[col + CORNER_COLS[k]], xs[col + CORNER_COLS[k + 1]], part),
          between(ys[row + CORNER_ROWS[k]], ys[row + CORNER_ROWS[k + 1]], part),
        ]);
      }
      // At a saddle, the two corners on the side of the cell's mean stay joined.
      const first = crossings.length === 4 && mean > level !== a > level ? 1 : 0;
      for (let k = first; k < crossings.length; k += 2) {
        const [from, to] = [crossings[k], crossings[(k + 1) % crossings.length]];
        if (from[0] !== to[0] || from[1] !== to[1]) visit(from, to);
      }
    }
  }
}

function between(from: number, to: number, part: number): number {
  return from === to ? from : from * (1 - part) + to * part;
}
