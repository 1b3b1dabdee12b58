// Integer arrays round and saturate what is computed for them. Where that spoils the result, the script is told.

import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import type { Grid } from "../../core/grid.ts";
import { advise } from "../../core/host.ts";
import { type RunVisitor, writeRuns } from "./runs.ts";
import { simdOf } from "./simd-runs.ts";

/** Rounding takes less than this share from a picture that is dimmed, and far more from one that is scaled to 0 to 1. */
const HARMLESS_SHARE = 0.015;

/** As `writeRuns`, for the results of a script's arithmetic. */
export function writeResults(target: Grid, produce: RunVisitor): void {
  const { isInteger, min, max } = ELEMENT_TRAITS[target.type];
  if (!isInteger) {
    writeRuns(target, produce);
    return;
  }
  let excess = 0;
  writeRuns(target, (values, count, start) => {
    produce(values, count, start);
    if (excess < Infinity) excess += excessLoss(values, count, min - 0.5, max + 0.5);
  });
  if (excess <= 0) return;
  advise(
    "Values were rounded or clipped, because this result keeps the integer type of its operand. " +
      'Compute on x.cast("f64"), or on channel.convert("f32"), which runs from 0 to 1',
  );
}

/** By how much the errors of rounding exceed their harmless share. Infinite if a value is NaN or not in [low, high). */
function excessLoss(values: Float64Array, count: number, low: number, high: number): number {
  const simd = simdOf(values);
  if (simd) return simd.kernels.excessLoss(values.byteOffset, count, low, high, HARMLESS_SHARE);
  let excess = 0;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (!(value >= low && value < high)) return Infinity;
    excess += Math.abs(value - Math.round(value)) - HARMLESS_SHARE * Math.abs(value);
  }
  return excess;
}
