import { allocateGrid, blockOf, type Grid, transposeOf } from "../../core/grid.ts";
import { copyInto } from "../../linalg/arrays/copy.ts";
import { mapParts, type Pair } from "../../linalg/complex/pair.ts";
import { swapped, transformColumns } from "../../linalg/fourier/columns.ts";
import { checkNotEmpty } from "../pixels/checks.ts";

/** Options of the Fourier transform and its shifts. */
export type FourierOptions = {
  /** `"x"` treats each row alone, and `"y"` each column; `"both"` by default. */
  axis?: "x" | "y" | "both";
};

type Direction = "forward" | "inverse";

/** The inverse divides by the number of samples. */
export function transformInPlace(pair: Pair, direction: Direction, { axis = "both" }: FourierOptions): Pair {
  const { real } = pair;
  checkNotEmpty("transform", { width: real.cols, height: real.rows });
  const isInverse = direction === "inverse";
  const parts = isInverse ? swapped(pair) : pair;
  const transposed = mapParts(parts, transposeOf);
  if (axis !== "y" && real.cols > 1) transformColumns(transposed, transposed, { divisor: isInverse ? real.cols : 1 });
  if (axis !== "x" && real.rows > 1) transformColumns(parts, parts, { divisor: isInverse ? real.rows : 1 });
  return pair;
}

/** Rolls the grid so that frequency 0 moves from the corner to the middle, or back. */
export function shifted(grid: Grid, direction: Direction, { axis = "both" }: FourierOptions): Grid {
  const { rows, cols } = grid;
  const half = (length: number): number => (direction === "inverse" ? Math.ceil(length / 2) : Math.floor(length / 2));
  const result = allocateGrid(grid.type, rows, cols);
  for (const down of rolledSpans(rows, axis === "x" ? 0 : half(rows))) {
    for (const across of rolledSpans(cols, axis === "y" ? 0 : half(cols))) {
      copyInto(
        blockOf(result, down.to, across.to, down.count, across.count),
        blockOf(grid, down.from, across.from, down.count, across.count),
      );
    }
  }
  return result;
}

function rolledSpans(length: number, shift: number): { from: number; to: number; count: number }[] {
  return [
    { from: 0, to: shift, count: length - shift },
    { from: length - shift, to: 0, count: shift },
  ];
}
