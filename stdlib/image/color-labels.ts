import { allocateGrid, type Grid, indexAt } from "../core/grid.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import { Image } from "./image.ts";
import { runsOfLabels } from "./regions/labels.ts";
import { paintRuns, type Runs, runsOfMask } from "./regions/runs.ts";

/** Steps of the golden angle keep the hues of any few successive labels far apart. */
const HUE_STEP = (3 - Math.sqrt(5)) / 2;
/** The least and the greatest component. Labels of close hues differ by a Fibonacci number, which 3 seldom divides. */
const SHADES: readonly (readonly [number, number])[] = [
  [130, 255],
  [50, 240],
  [20, 170],
];

/**
 * A label image in the colours in which it shows: black for 0, and a colour that follows from the number for each label.
 * @example
 * colorLabels([[0, 1, 1], [2, 0, 3]])
 */
export function colorLabels(labels: MatrixLike): Image {
  const grid = gridOf(labels);
  return labelColors(grid, runsOfLabels("The label image", grid).runs);
}

export function labelColors(grid: Grid, runs: Runs = runsOfMask(grid, true)): Image {
  const labelOf = (run: number): number => Math.abs(grid.data[indexAt(grid, runs[3 * run], runs[3 * run + 1])]);
  const planes = [0, 1, 2].map((plane) =>
    paintRuns(allocateGrid("u8", grid.rows, grid.cols), runs, (run) => componentOf(labelOf(run), plane)),
  );
  return new Image(planes, "rgb");
}

function componentOf(label: number, plane: number): number {
  const [least, greatest] = SHADES[label % SHADES.length];
  const turnFromPrimary = (label * HUE_STEP + 1 - plane / 3) % 1;
  const share = Math.min(1, Math.max(0, Math.abs(6 * turnFromPrimary - 3) - 1));
  return Math.round(least + (greatest - least) * share);
}
