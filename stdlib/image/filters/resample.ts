import type { Address } from "../../compute/workspace.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import type { RowFilter, RowStream } from "../rows/row-stream.ts";
import { RowWindow } from "../rows/row-window.ts";

/** How the pixels along one axis of a result are made from those of the source. */
export interface Sampling {
  /** The number of pixels in the result. */
  readonly length: number;
  /** No pixel of the result takes more source pixels than this, nor ones further apart. */
  readonly taps: number;
  /** Names the source pixels of one result, all inside the source, and their weights. */
  forEachTap(index: number, visit: (source: number, weight: number) => void): void;
}

/** Longer sums of rows go in groups, so that shrinking to a few rows does not hold the whole source. */
const ROWS_PER_SUM = 16;

/** Separable resampling. The pass along x is the slower, so it runs where there are fewer rows. */
export function resampling(alongX: Sampling, alongY: Sampling): RowFilter {
  return (source) =>
    alongY.length < source.height
      ? resampleAlongX(resampleAlongY(source, alongY), alongX)
      : resampleAlongY(resampleAlongX(source, alongX), alongY);
}

function resampleAlongY(source: RowStream, sampling: Sampling): RowStream {
  const { memory, width } = source;
  const window = new RowWindow(source, {
    rows: Math.min(sampling.taps, ROWS_PER_SUM),
    left: 0,
    right: 0,
    border: "zero",
  });
  const rows = memory.workspace.claim(4 * ROWS_PER_SUM);
  const weights = memory.claimRow(ROWS_PER_SUM);
  let count = 0;

  function list(row: Address, weight: number): void {
    memory.addresses[rows / 4 + count] = row;
    memory.values[weights / memory.valueBytes + count++] = weight;
  }

  function sumListed(target: Address): void {
    memory.kernels.weightedSum(memory.valueBytes, rows, weights, count, 0, 1, target, 0, memory.rowBytes(width));
    count = 0;
  }

  function read(row: number, target: Address): void {
    sampling.forEachTap(row, (sourceRow, weight) => {
      if (weight === 0) return;
      if (count === ROWS_PER_SUM) {
        sumListed(target);
        list(target, 1);
      }
      list(window.at(sourceRow), weight);
    });
    sumListed(target);
  }
  return { memory, width, height: sampling.length, read };
}

function resampleAlongX(source: RowStream, sampling: Sampling): RowStream {
  const { memory, height } = source;
  const { length, taps } = sampling;
  const lanes = 16 / memory.valueBytes;
  const vectors = Math.ceil(length / lanes);
  // Taps of no weight read the zero after the row's end, where no NaN can come from.
  const window = new RowWindow(source, { rows: 1, left: 0, right: 1, border: "zero" });
  const offsets = allocate(Uint32Array, vectors * lanes * taps).fill(source.width * memory.valueBytes);
  const weights = allocate(Float64Array, offsets.length);
  for (let x = 0; x < length; x++) {
    checkInterrupt();
    let entry = (x - (x % lanes)) * taps + (x % lanes);
    sampling.forEachTap(x, (sourceX, weight) => {
      if (weight === 0) return;
      offsets[entry] = sourceX * memory.valueBytes;
      weights[entry] = weight;
      entry += lanes;
    });
  }
  const offsetTable = memory.workspace.claimCopy("u32", offsets);
  const weightTable = memory.workspace.claimCopy(memory.type, weights);
  const read = (row: number, target: Address): void =>
    memory.kernels.gather(memory.valueBytes, window.at(row), offsetTable, weightTable, taps, target, 16 * vectors);
  return { memory, width: length, height, read };
}
