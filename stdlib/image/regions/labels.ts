// Label images: 0 is the background, and each other whole number names a region.
import type { Elements } from "../../core/element-type.ts";
import { type Grid, indexAt } from "../../core/grid.ts";
import { allocate, pollAt, reserve } from "../../core/host.ts";
import { checkFinitePixels } from "../pixels/checks.ts";
import { splitRuns } from "./components.ts";
import { type Runs, runsOfMask } from "./runs.ts";

const BYTES_PER_MAP_ENTRY = 64;

/** Kept by storage, so that views show as labels too, while other 32-bit channels stay grey. */
const labelStorage: WeakSet<Elements> = new WeakSet();

export function markAsLabels(grid: Grid): Grid {
  labelStorage.add(grid.data);
  return grid;
}

export function showsAsLabels(grid: Grid): boolean {
  return labelStorage.has(grid.data);
}

/** The runs of one label each, and those labels. `name` is what errors call the grid. */
export function runsOfLabels(name: string, grid: Grid, most: number = Infinity): { runs: Runs; values: Float64Array } {
  checkFinitePixels(name, grid);
  const runs = runsOfMask(grid, true);
  const values = allocate(Float64Array, runs.length / 3);
  for (let run = 0; run < values.length; run++) {
    pollAt(run);
    const y = runs[3 * run];
    const x = runs[3 * run + 1];
    const value = grid.data[indexAt(grid, y, x)];
    if (!Number.isInteger(value) || value < 0 || value > most) {
      const rule = `whole numbers from 0${most === Infinity ? "" : ` to ${most}`}, as threshold() and label() give`;
      throw new RangeError(`${name} must hold ${rule}, but is ${value} at (${x}, ${y})`);
    }
    values[run] = value;
  }
  return { runs, values };
}

/** The labels that occur, in rising order, and the pixels of each, connected or not. */
export function regionsOfLabels(grid: Grid): { labels: Float64Array; regions: Runs[] } {
  const { runs, values } = runsOfLabels("The label image", grid);
  const places = new Map<number, number>();
  for (let run = 0; run < values.length; run++) {
    pollAt(run);
    if (places.has(values[run])) continue;
    reserve(BYTES_PER_MAP_ENTRY);
    places.set(values[run], 0);
  }
  const labels = Float64Array.from(places.keys()).sort();
  labels.forEach((label, place) => {
    pollAt(place);
    places.set(label, place);
  });
  const groups = allocate(Int32Array, values.length);
  for (let run = 0; run < values.length; run++) {
    pollAt(run);
    groups[run] = places.get(values[run]) as number;
  }
  return { labels, regions: splitRuns(runs, { groups, count: labels.length }) };
}
