// How variables vary together. Each row of the data is a sample, and each column a variable.

import { blockOf, columnOf, type Grid, indexAt, rowOf, transposeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { copyInto } from "../arrays/copy.ts";
import { combine, combineInto, transform } from "../arrays/elementwise.ts";
import * as loops from "../arrays/loops.ts";
import { degreesOfFreedom, elementNorm, largestMagnitude, max, mean, min, reduceAlong } from "../arrays/reductions.ts";
import { allocateBlock } from "../arrays/transfer.ts";
import { repeatedRow } from "../arrays/views.ts";
import { product } from "../dense/product.ts";
import { checkFinite } from "./checks.ts";
import type { CovarianceOptions } from "./options.ts";
import { svd } from "./svd.ts";

export function covariance(data: Grid, { ddof = 1, omitNaN }: CovarianceOptions): Grid {
  const { deviations } = centred(omitNaN ? completeRows(data) : data);
  const freedom = degreesOfFreedom(deviations.rows, ddof, "samples");
  const sums = product(transposeOf(deviations), deviations);
  return combineInto(sums, sums, freedom, loops.divide);
}

/** Pearson's coefficients. The columns are scaled to length 1 first, so that no unit of measure overflows. */
export function correlation(data: Grid, omitNaN: boolean = false): Grid {
  const { deviations } = centred(omitNaN ? completeRows(data) : data);
  const lengths = reduceAlong(deviations, 0, (column) => elementNorm(column));
  combineInto(deviations, deviations, repeatedRow(lengths, deviations.rows), loops.divide);
  const cosines = product(transposeOf(deviations), deviations);
  for (let row = 0; row < cosines.rows; row++) {
    checkInterrupt();
    for (let col = 0; col < cosines.cols; col++) {
      const at = indexAt(cosines, row, col);
      cosines.data[at] = row === col ? Math.round(cosines.data[at]) : Math.max(-1, Math.min(1, cosines.data[at]));
    }
  }
  return cosines;
}

/** By the SVD of the deviations: their covariance would square the condition number, and lose the small components. */
export function principalComponents(data: Grid): Record<"means" | "components" | "variances" | "scores", Grid> {
  checkFinite(data);
  const { means, deviations } = centred(data);
  const freedom = degreesOfFreedom(data.rows, 1, "samples");
  const { s, v: components } = svd(deviations);
  for (let col = 0; col < components.cols; col++) makeLargestPositive(columnOf(components, col));
  const variances = transform(
    s,
    loops.calling((value) => value * (value / freedom)),
    "f64",
  );
  return { means, components, variances, scores: product(deviations, components) };
}

/** The sign of a component is arbitrary, so a rule fixes it. */
function makeLargestPositive(column: Grid): void {
  if (max(column) < -min(column)) combineInto(column, column, -1, loops.multiply);
}

function centred(data: Grid): { means: Grid; deviations: Grid } {
  if (data.rows === 0) throw new RangeError("There are no samples: the data has no row, or none without NaN");
  // A rounded mean would leave a constant column with deviations, which would then correlate with something.
  const means = reduceAlong(data, 0, (column) => (min(column) === max(column) ? min(column) : mean(column)));
  return { means, deviations: combine(data, repeatedRow(means, data.rows), loops.subtract, "f64") };
}

function completeRows(data: Grid): Grid {
  const kept = allocateBlock(data.rows, data.cols);
  let count = 0;
  for (let row = 0; row < data.rows; row++) {
    if (!Number.isNaN(largestMagnitude(rowOf(data, row)))) copyInto(rowOf(kept, count++), rowOf(data, row));
  }
  return blockOf(kept, 0, 0, count, data.cols);
}
