// Edges and corners take squares of pixel values, mostly in f32. Where those would overflow or vanish, a picture is
// measured in a unit near its own brightness. It is a power of two, so nothing is rounded.

import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { powerOfTwoNear } from "../../linalg/arrays/reductions.ts";
import { finiteRange, mapRangeInto } from "./convert.ts";

const LARGEST_UNSCALED = 2 ** 20;
const SMALLEST_F32 = 2 ** -126;

/** The pixels over a unit: the grid itself and 1, unless it is extremely bright or faint. */
export function inOwnUnit(source: Grid): { grid: Grid; unit: number } {
  const magnitude = ELEMENT_TRAITS[source.type].isInteger ? 0 : finiteMagnitude(source);
  if (magnitude === 0 || (magnitude < LARGEST_UNSCALED && magnitude > 1 / LARGEST_UNSCALED))
    return { grid: source, unit: 1 };
  const unit = powerOfTwoNear(magnitude);
  return { grid: mapRangeInto(source, allocateGrid(source.type, source.rows, source.cols), [0, unit], [0, 1]), unit };
}

/** For results that are f32 whatever the source. Integers and f32 always fit. */
export function checkFitsF32(source: Grid, things: string = "Pixels"): void {
  const magnitude = source.type === "f64" ? finiteMagnitude(source) : 0;
  if (magnitude === 0 || (magnitude >= SMALLEST_F32 && Math.fround(magnitude) < Infinity)) return;
  throw new RangeError(
    `${things} of up to ${magnitude} are beyond the range of f32, in which this is computed: scale them first`,
  );
}

function finiteMagnitude(source: Grid): number {
  const [least, greatest] = finiteRange(source) ?? [0, 0];
  return Math.max(-least, greatest);
}
