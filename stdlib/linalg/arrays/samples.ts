import { ShapeError } from "../../core/errors.ts";
import { type Grid, stridedView } from "../../core/grid.ts";
import { pollAt } from "../../core/host.ts";
import { copyOf } from "./copy.ts";
import { largestMagnitude } from "./reductions.ts";

/** For work in which every sample reaches the whole result, so that one gap would spoil it all. */
export function checkSamples(action: string, ...lines: Grid[]): void {
  for (const line of lines) {
    checkNotEmpty(action, line);
    // A line without a stride repeats one number.
    if (Number.isFinite(line.colStride === 0 ? line.data[line.offset] : largestMagnitude(line))) continue;
    for (let i = 0; i < line.cols; i++) {
      pollAt(i);
      const value = line.data[line.offset + i * line.colStride];
      if (Number.isFinite(value)) continue;
      throw new RangeError(`Cannot ${action} a vector that holds ${value} at index ${i}: fill the gaps first`);
    }
  }
}

export function checkNotEmpty(action: string, line: Grid): void {
  if (line.cols === 0) throw new ShapeError(`Cannot ${action} an empty vector`);
}

/** The elements of a line side by side, for reading only: its own storage where that will do. */
export function samplesOf(line: Grid): Float64Array {
  const { data, offset, cols } = line.type === "f64" && line.colStride === 1 ? line : copyOf(line, "f64");
  return data.subarray(offset, offset + cols) as Float64Array;
}

export function backwards(line: Grid): Grid {
  return stridedView(line, 0, line.cols - 1, 1, line.cols, -line.cols * line.colStride, -line.colStride);
}
