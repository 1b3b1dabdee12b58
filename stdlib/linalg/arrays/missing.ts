// Reductions that leave NaN out.

import { type Grid, packedGrid, sizeOf } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import { largestMagnitude, type Reduction } from "./reductions.ts";
import { readRuns } from "./runs.ts";

/** The grid itself if it holds no NaN, and otherwise its other elements as one row. */
export function withoutNaN(grid: Grid): Grid {
  if (!Number.isNaN(largestMagnitude(grid))) return grid;
  const numbers = allocate(Float64Array, sizeOf(grid));
  let kept = 0;
  readRuns(grid, (values, count) => {
    for (let i = 0; i < count; i++) if (!Number.isNaN(values[i])) numbers[kept++] = values[i];
  });
  return packedGrid("f64", numbers, 1, kept);
}

/** A line that NaN leaves with fewer than `fewest` elements gives NaN, so that it does not stop the other lines. */
export function omittingNaN(reduce: Reduction, fewest: number): Reduction {
  return (grid) => {
    const numbers = withoutNaN(grid);
    return sizeOf(numbers) < fewest && sizeOf(grid) >= fewest ? NaN : reduce(numbers);
  };
}

/** Lets `findPlace` search the numbers alone, and gives the place in the whole grid. */
export function placeAmongNumbers(findPlace: Reduction): Reduction {
  return (grid) => {
    const numbers = withoutNaN(grid);
    if (numbers === grid) return findPlace(grid);
    if (numbers.cols === 0) throw new RangeError("There is no smallest or largest element where all are NaN");
    let toSkip = findPlace(numbers);
    let place = 0;
    readRuns(grid, (values, count, start) => {
      for (let i = 0; i < count; i++) if (!Number.isNaN(values[i]) && toSkip-- === 0) place = start + i;
    });
    return place;
  };
}
