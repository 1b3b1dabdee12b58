import { type Grid, indexAt } from "../../core/grid.ts";
import { advise, allocate, checkInterrupt } from "../../core/host.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, matchingGrid } from "../../linalg/operands.ts";
import { Table } from "../../table/table.ts";
import { findComponents } from "./components.ts";
import { regionsOfLabels } from "./labels.ts";
import { boundingBoxOf, type Runs } from "./runs.ts";
import { convexAreas, momentsOf, perimetersIn } from "./shape.ts";

/** Options of `measureRegions`. */
export type MeasureOptions = {
  /** A picture of the labels' size. It adds the columns `mean`, `std`, `min`, `max` and `sum`, in its own values. */
  intensity?: MatrixLike;
};

const PLACE = ["label", "area", "x", "y", "left", "top", "width", "height"] as const;
const SHAPE = ["perimeter", "majorAxis", "minorAxis", "orientation", "eccentricity", "solidity"] as const;
const INTENSITY = ["mean", "std", "min", "max", "sum"] as const;

/**
 * A row for each label but 0, in rising order, with the columns `label`, `area`, the centre `x` and `y`, the box
 * `left`, `top`, `width` and `height`, `perimeter`, `majorAxis` and `minorAxis` (whole lengths), `orientation` (from x
 * towards y), `eccentricity` and `solidity`. Lengths are in pixels.
 * @example
 * const scene = Channel.zeros(40, 60).drawCircle([15, 20], 9, { fill: true }).drawCircle([45, 20], 5, { fill: true })
 * measureRegions(scene.threshold(0.5).label(), { intensity: scene })
 */
export function measureRegions(labels: MatrixLike, options: MeasureOptions = {}): Table {
  const grid = gridOf(labels);
  const intensity = options.intensity && matchingGrid("measure", grid, options.intensity);
  const { labels: numbers, regions } = regionsOfLabels(grid);
  if (numbers.length === 1 && numbers[0] === 255 && findComponents(regions[0], 8).count > 1) {
    advise("All the pieces of a mask are measured as one region. For a row each, pass mask.label()");
  }
  const names = [...PLACE, ...SHAPE, ...(intensity ? INTENSITY : [])];
  const columns = new Map<string, Float64Array>(names.map((name) => [name, allocate(Float64Array, regions.length)]));
  const [perimeterOf, convexAreaOf] = [perimetersIn(grid), convexAreas(grid.rows)];
  regions.forEach((runs, row) => {
    const record = (measures: object): void => {
      for (const [name, value] of Object.entries(measures)) (columns.get(name) as Float64Array)[row] = value;
    };
    const label = numbers[row];
    const moments = momentsOf(runs);
    const { x: left, y: top, width, height } = boundingBoxOf(runs);
    const solidity = moments.area / convexAreaOf(runs);
    record({ label, left, top, width, height, perimeter: perimeterOf(runs, label), solidity });
    record(moments);
    if (intensity) record(intensitiesOf(runs, moments.area, intensity));
  });
  return new Table(columns);
}

function intensitiesOf(runs: Runs, area: number, picture: Grid): Record<(typeof INTENSITY)[number], number> {
  const { data, colStride } = picture;
  let [sum, min, max, squares] = [0, Infinity, -Infinity, 0];
  for (let i = 0; i < runs.length; i += 3) {
    checkInterrupt();
    const row = indexAt(picture, runs[i], 0);
    for (let x = runs[i + 1]; x <= runs[i + 2]; x++) {
      const value = data[row + x * colStride];
      sum += value;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }
  const mean = sum / area;
  for (let i = 0; i < runs.length; i += 3) {
    checkInterrupt();
    const row = indexAt(picture, runs[i], 0);
    for (let x = runs[i + 1]; x <= runs[i + 2]; x++) squares += (data[row + x * colStride] - mean) ** 2;
  }
  return { mean, std: Math.sqrt(squares / area), min, max, sum };
}
