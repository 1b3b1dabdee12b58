import { allocate } from "../../core/host.ts";
import type { Border } from "../rows/border.ts";
import type { RowFilter, RowStream } from "../rows/row-stream.ts";
import { foldStencil, nonZeroWeights, type Stencil, slideStencil, stencilAlong } from "../rows/stencil.ts";

/** Stencils to apply one after another, and what to divide the result by. */
export interface LinearFilter {
  readonly passes: readonly Stencil[];
  readonly divisor: number;
}

/** Sums of whole weights up to this size stay exact, and far from overflow, in single precision. */
const LARGEST_WHOLE_WEIGHT = 2 ** 16;

export function correlation({ passes, divisor }: LinearFilter, border: Border): RowFilter {
  return (source) =>
    passes.reduce(
      (stream, pass, k) => weightedSum(stream, pass, k === passes.length - 1 ? divisor : 1, border),
      source,
    );
}

function weightedSum(source: RowStream, stencil: Stencil, divisor: number, border: Border): RowStream {
  const { memory } = source;
  const folded = foldStencil(stencil, source, border);
  const weights = nonZeroWeights(folded);
  const pairs = weights.every((weight, k) => weight === weights[weights.length - 1 - k]) ? weights.length >> 1 : 0;
  const table = memory.workspace.claimCopy(memory.type, weights);
  return slideStencil(source, folded, border, (rows, target, start, end) =>
    memory.kernels.weightedSum(memory.valueBytes, rows, table, weights.length, pairs, divisor, target, start, end),
  );
}

/** Whole weights divide last, so that the mean of equal pixels is exact. Others take the norm in, and save that step. */
function scaledStencil(stencil: Stencil, norm: number): { stencil: Stencil; divisor: number } {
  const isWhole = (weight: number): boolean => Number.isInteger(weight) && Math.abs(weight) <= LARGEST_WHOLE_WEIGHT;
  if (Number.isInteger(norm) && stencil.weights.every(isWhole)) return { stencil, divisor: norm };
  const weights = allocate(Float64Array, stencil.weights.length);
  for (let k = 0; k < weights.length; k++) weights[k] = stencil.weights[k] / norm;
  return { stencil: { ...stencil, weights }, divisor: 1 };
}

/** One pass for each of the stencils, all with the same norm. */
export function filterOfPasses(stencils: readonly Stencil[], norm: number): LinearFilter {
  const scaled = stencils.map((stencil) => scaledStencil(stencil, norm));
  return {
    passes: scaled.map(({ stencil }) => stencil),
    divisor: scaled.reduce((product, { divisor }) => product * divisor, 1),
  };
}

/** Two one-dimensional passes where the weights are an outer product, and one pass otherwise. */
export function filterOfStencil(unscaled: Stencil, norm: number): LinearFilter {
  const { stencil, divisor } = scaledStencil(unscaled, norm);
  const { top, left, rows, cols, weights } = stencil;
  const pivot = weights.reduce((best, weight, k) => (Math.abs(weight) > Math.abs(weights[best]) ? k : best), 0);
  if (rows === 1 || cols === 1 || weights[pivot] === 0) return { passes: [stencil], divisor };

  // Whole weights stay whole when the pivot's row is divided by its greatest common divisor.
  const pivotRow = weights.slice(pivot - (pivot % cols), pivot - (pivot % cols) + cols);
  const unit = pivotRow.every(Number.isInteger) ? pivotRow.reduce(greatestCommonDivisor) : weights[pivot];
  const across = pivotRow.map((weight) => weight / unit);
  const down = Float64Array.from({ length: rows }, (_, r) => weights[r * cols + (pivot % cols)] / across[pivot % cols]);
  const isProduct = weights.every(
    (weight, k) =>
      Math.abs(weight - down[Math.floor(k / cols)] * across[k % cols]) <= 16 * Number.EPSILON * Math.abs(weight),
  );
  return { passes: isProduct ? [stencilAlong("x", across, left), stencilAlong("y", down, top)] : [stencil], divisor };
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}
