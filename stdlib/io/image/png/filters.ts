// Each byte of a row is stored as its difference from a prediction. `step` is the size of a pixel in bytes, at least 1.

import { type CodecsKernels, codecsSimd } from "../../../compute/generated/codecs.ts";
import { damaged, SLACK } from "../codec/codec.ts";

const NO_FILTER = 0;
export const PAETH_FILTER = 4;

/** Undoes a filter in place. */
export function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter === NO_FILTER) return;
  if (filter > PAETH_FILTER) throw damaged(`there is no row filter ${filter}`);
  runOnRows(row, above, row, (kernels, from, up, to) => kernels.unfilter(filter, from, up, to, row.length, step));
}

export function applyPaeth(row: Uint8Array, above: Uint8Array, step: number, filtered: Uint8Array): void {
  runOnRows(row, above, filtered, (kernels, from, up, to) => kernels.filterPaeth(from, up, to, row.length, step));
}

type RowKernel = (kernels: CodecsKernels, source: number, above: number, target: number) => void;

function runOnRows(row: Uint8Array, above: Uint8Array, result: Uint8Array, kernel: RowKernel): void {
  const padded = row.length + 2 * SLACK;
  codecsSimd.run(3 * padded, (workspace) => {
    const bytes = workspace.view("u8");
    const source = workspace.claim(3 * padded) + SLACK;
    const previous = source + padded;
    const target = previous + padded;
    bytes.fill(0, source - SLACK, source).set(row, source);
    bytes.fill(0, previous - SLACK, previous).set(above, previous);
    kernel(workspace.kernels, source, previous, target);
    result.set(bytes.subarray(target, target + row.length));
  });
}
