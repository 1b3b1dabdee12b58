// The exact Euclidean distance transform of Felzenszwalb and Huttenlocher: along the columns, then along the rows.
import { type Grid, packedGrid } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { type Runs, runsOfMask } from "./runs.ts";

/** The lower envelope of parabolas (x - site)² + height, each of which is the lowest from its start on. */
interface Envelope {
  sites: Int32Array;
  heights: Float64Array;
  starts: Float64Array;
}

export function distancesToZero(mask: Grid): Grid {
  const { rows, cols } = mask;
  const runs = runsOfMask(mask);
  const distances = allocate(Float32Array, rows * cols);
  measureColumns(distances, runs, rows, cols);
  const envelope = {
    sites: allocate(Int32Array, cols),
    heights: allocate(Float64Array, cols),
    starts: allocate(Float64Array, cols),
  };
  for (let i = 0; i < runs.length; i += 3) {
    checkInterrupt();
    // Nothing beyond the zeros at a run's ends can be nearer than they are.
    const first = Math.max(0, runs[i + 1] - 1);
    const last = Math.min(cols - 1, runs[i + 2] + 1);
    measureStretch(distances, runs[i] * cols + first, last - first + 1, envelope);
  }
  return packedGrid("f32", distances, rows, cols);
}

/** The distance to the nearest zero above, and then to that below if it is less. */
function measureColumns(distances: Float32Array, runs: Runs, rows: number, cols: number): void {
  for (let i = 0; i < runs.length; i += 3) {
    checkInterrupt();
    const row = runs[i] * cols;
    const last = row + runs[i + 2];
    for (let at = row + runs[i + 1]; at <= last; at++) distances[at] = row === 0 ? Infinity : distances[at - cols] + 1;
  }
  for (let i = runs.length - 3; i >= 0; i -= 3) {
    checkInterrupt();
    if (runs[i] === rows - 1) continue;
    const row = runs[i] * cols;
    const last = row + runs[i + 2];
    for (let at = row + runs[i + 1]; at <= last; at++) {
      const fromBelow = distances[at + cols] + 1;
      if (fromBelow < distances[at]) distances[at] = fromBelow;
    }
  }
}

function measureStretch(distances: Float32Array, offset: number, length: number, envelope: Envelope): void {
  const { sites, heights, starts } = envelope;
  let count = 0;
  for (let x = 0; x < length; x++) {
    const height = distances[offset + x] * distances[offset + x];
    if (height === Infinity) continue;
    let start = -Infinity;
    for (; count > 0; count--) {
      const site = sites[count - 1];
      start = ((height - heights[count - 1]) / (x - site) + x + site) / 2;
      if (start > starts[count - 1]) break;
    }
    sites[count] = x;
    heights[count] = height;
    starts[count++] = start;
  }
  if (count === 0) return;
  for (let x = 0, lowest = 0; x < length; x++) {
    while (lowest + 1 < count && starts[lowest + 1] < x) lowest++;
    const across = x - sites[lowest];
    distances[offset + x] = Math.sqrt(across * across + heights[lowest]);
  }
}
