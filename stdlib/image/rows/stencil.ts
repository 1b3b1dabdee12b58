import type { Address } from "../../compute/workspace.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { type Border, modulo } from "./border.ts";
import { BLOCK_BYTES } from "./row-memory.ts";
import type { RowStream } from "./row-stream.ts";
import { RowWindow } from "./row-window.ts";

/** Weights for the pixels around a target pixel: `weights[r * cols + c]` is for the offset (left + c, top + r). */
export interface Stencil {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly cols: number;
  readonly weights: Float64Array;
}

/** Combines the listed rows, one for each weight that is not zero, into bytes `start` to `end` of the target. */
export type Combine = (rows: Address, target: Address, start: number, end: number) => void;

/** The bytes that one Wasm call may read, so that interrupts are seen within milliseconds. */
const BYTES_PER_CALL = 2 ** 25;

export function stencilAlong(axis: "x" | "y", weights: Float64Array, first: number = -(weights.length >> 1)): Stencil {
  if (axis === "x") return { top: 0, left: first, rows: 1, cols: weights.length, weights };
  return { top: first, left: 0, rows: weights.length, cols: 1, weights };
}

/** The stencil turned by half a circle about the target pixel. */
export function mirrorStencil({ top, left, rows, cols, weights }: Stencil): Stencil {
  const reversed = allocate(Float64Array, weights.length);
  reversed.set(weights);
  return { top: 1 - top - rows, left: 1 - left - cols, rows, cols, weights: reversed.reverse() };
}

/**
 * Adds up the weights of offsets that always reach the same pixel, so that a stencil far larger than the picture, or
 * far from its target, costs no more than one of twice the picture's size.
 */
export function foldStencil(stencil: Stencil, { width, height }: RowStream, border: Border): Stencil {
  const down = foldOffsets(stencil.top, stencil.rows, height, border);
  const across = foldOffsets(stencil.left, stencil.cols, width, border);
  const weights = allocate(Float64Array, down.count * across.count);
  for (let r = 0; r < stencil.rows; r++) {
    const rowStart = (down.offsets[r] - down.first) * across.count - across.first;
    for (let c = 0; c < stencil.cols; c++)
      weights[rowStart + across.offsets[c]] += stencil.weights[r * stencil.cols + c];
  }
  return { top: down.first, left: across.first, rows: down.count, cols: across.count, weights };
}

function foldOffsets(
  first: number,
  count: number,
  length: number,
  border: Border,
): { offsets: Int32Array; first: number; count: number } {
  const period = border === "wrap" ? length : Math.max(1, 2 * (length - 1));
  const offsets = allocate(Int32Array, count);
  let [least, greatest] = [Infinity, -Infinity];
  for (let k = 0; k < count; k++) {
    const offset = first + k;
    if (border === "zero" || border === "replicate") offsets[k] = Math.min(length, Math.max(-length, offset));
    else offsets[k] = modulo(offset + (period >> 1), period) - (period >> 1);
    least = Math.min(least, offsets[k]);
    greatest = Math.max(greatest, offsets[k]);
  }
  return { offsets, first: least, count: greatest - least + 1 };
}

export function nonZeroWeights({ weights }: Stencil): Float64Array {
  const kept = allocate(Float64Array, weights.length);
  let count = 0;
  for (const weight of weights) if (weight !== 0) kept[count++] = weight;
  return kept.subarray(0, count);
}

/**
 * Slides a stencil over a stream. Each tap is a whole source row, shifted by its offset, so one SIMD loop over a list
 * of rows serves horizontal, vertical and two-dimensional stencils alike.
 */
export function slideStencil(source: RowStream, stencil: Stencil, border: Border, combine: Combine): RowStream {
  const { memory, width, height } = source;
  const { top, left, rows, cols, weights } = stencil;
  const window = new RowWindow(source, { rows, left: Math.max(0, -left), right: Math.max(0, left + cols - 1), border });
  const list = memory.workspace.claim(4 * weights.length);
  const rowBytes = memory.rowBytes(width);
  const bytesPerCall = BLOCK_BYTES * Math.ceil(BYTES_PER_CALL / BLOCK_BYTES / weights.length);

  function read(row: number, target: Address): void {
    const { addresses, valueBytes } = memory;
    let next = list / 4;
    for (let r = 0; r < rows; r++) {
      const first = window.at(row + top + r) + left * valueBytes;
      for (let c = 0; c < cols; c++) if (weights[r * cols + c] !== 0) addresses[next++] = first + c * valueBytes;
    }
    for (let start = 0; start < rowBytes; start += bytesPerCall) {
      checkInterrupt();
      combine(list, target, start, Math.min(rowBytes, start + bytesPerCall));
    }
  }
  return { memory, width, height, read };
}
