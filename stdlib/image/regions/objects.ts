// Numbering, filling and removing the connected pieces of a picture.
import { checkNumber } from "../../core/checks.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { allocate, pollAt } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import { fillGrid } from "../../linalg/arrays/copy.ts";
import { findComponents, type Grouping } from "./components.ts";
import { markAsLabels, runsOfLabels, showsAsLabels } from "./labels.ts";
import { paintRuns, pushRun, type Runs, runsOfMask } from "./runs.ts";

/** Which pixels are neighbours. */
export type ConnectivityOptions = {
  /** With 8, the default, pixels that share only a corner are connected; with 4 they must share a side. */
  connectivity?: 4 | 8;
};

/** Options of `fillHoles`. */
export type HoleOptions = {
  /** Holes of more pixels stay open. By default all are filled. */
  maxArea?: number;
};

export function labelled(mask: Grid, { connectivity = 8 }: ConnectivityOptions): Grid {
  const runs = runsOfMask(mask);
  const { groups } = findComponents(runs, connectivity);
  return markAsLabels(paintRuns(allocateGrid("i32", mask.rows, mask.cols), runs, (run) => groups[run] + 1));
}

export function withHolesFilled(mask: Grid, { maxArea = Infinity }: HoleOptions): Grid {
  if (maxArea !== Infinity) checkNumber("maxArea", maxArea, 0);
  const gaps = gapsBetween(runsOfMask(mask), mask);
  const pieces = findComponents(gaps, 4);
  const [areas, atEdge] = [areasOf(gaps, pieces), reachingEdge(gaps, pieces, mask)];
  const isFilled = (piece: number): boolean => !atEdge[piece] && areas[piece] <= maxArea;
  const white = fillGrid(allocateGrid("u8", mask.rows, mask.cols), 255);
  return paintRuns(white, gaps, (run) => (isFilled(pieces.groups[run]) ? 255 : 0));
}

export function withoutSmallObjects(source: Grid, minArea: number, options: ConnectivityOptions): Grid {
  checkNumber("minArea", minArea, 0);
  return withoutObjects(source, options, (runs, objects) => {
    const areas = areasOf(runs, objects);
    return (object) => areas[object] < minArea;
  });
}

export function withoutBorderObjects(source: Grid, options: ConnectivityOptions): Grid {
  return withoutObjects(source, options, (runs, objects) => {
    const atEdge = reachingEdge(runs, objects, source);
    return (object) => atEdge[object] === 1;
  });
}

function withoutObjects(
  source: Grid,
  { connectivity = 8 }: ConnectivityOptions,
  judge: (runs: Runs, objects: Grouping) => (object: number) => boolean,
): Grid {
  const { runs, values } = runsOfLabels("A mask or label image", source);
  const objects = findComponents(runs, connectivity, values);
  const isRemoved = judge(runs, objects);
  const result = allocateGrid(source.type, source.rows, source.cols);
  paintRuns(result, runs, (run) => (isRemoved(objects.groups[run]) ? 0 : values[run]));
  return showsAsLabels(source) ? markAsLabels(result) : result;
}

function areasOf(runs: Runs, { groups, count }: Grouping): Float64Array {
  const areas = allocate(Float64Array, count);
  for (let run = 0; run < groups.length; run++) {
    pollAt(run);
    areas[groups[run]] += runs[3 * run + 2] - runs[3 * run + 1] + 1;
  }
  return areas;
}

function reachingEdge(runs: Runs, { groups, count }: Grouping, { rows, cols }: Grid): Uint8Array {
  const atEdge = allocate(Uint8Array, count);
  for (let run = 0; run < groups.length; run++) {
    pollAt(run);
    const y = runs[3 * run];
    if (y === 0 || y === rows - 1 || runs[3 * run + 1] === 0 || runs[3 * run + 2] === cols - 1) atEdge[groups[run]] = 1;
  }
  return atEdge;
}

/** The runs of the background. */
function gapsBetween(runs: Runs, { rows, cols }: Grid): Runs {
  const gaps = new IntegerList();
  for (let y = 0, at = 0; y < rows; y++) {
    let x = 0;
    for (; at < runs.length && runs[at] === y; at += 3) {
      if (runs[at + 1] > x) pushRun(gaps, y, x, runs[at + 1] - 1);
      x = runs[at + 2] + 1;
    }
    if (x < cols) pushRun(gaps, y, x, cols - 1);
  }
  return gaps.values();
}
