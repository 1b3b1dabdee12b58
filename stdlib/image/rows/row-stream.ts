import type { Address } from "../../compute/workspace.ts";
import type { Grid } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { rowReader, rowWriter } from "./row-io.ts";
import { type Precision, precisionFor, type RowMemory, withRowMemory } from "./row-memory.ts";

/**
 * A picture whose rows are computed when they are asked for, most cheaply in order. Filters take one stream and give
 * another, so a chain of them holds a few rows and never a whole picture.
 */
export interface RowStream {
  readonly memory: RowMemory;
  readonly width: number;
  readonly height: number;
  /** Writes the row as values, and anything at all in the rest of its last block. */
  read(row: number, target: Address): void;
}

export interface RowFilter {
  (source: RowStream): RowStream;
  /** Each pixel of the result is one of the source's, picked by order, so that bytes need not become floats. */
  readonly onlySelects?: boolean;
}

export function selecting(filter: RowFilter): RowFilter {
  return Object.assign(filter, { onlySelects: true });
}

export function streamOf(memory: RowMemory, grid: Grid): RowStream {
  const read = rowReader(memory, grid);
  return { memory, width: grid.cols, height: grid.rows, read: (row, target) => read(row, 0, grid.cols, target) };
}

/** Fills `target`, which has the size of the filter's result, and gives it back. */
export function filterInto(
  source: Grid,
  target: Grid,
  filter: RowFilter,
  precision: Precision = precisionFor(source.type, target.type),
): Grid {
  if (target.rows === 0 || target.cols === 0) return target;
  const type = filter.onlySelects && source.type === "u8" ? "u8" : precision;
  withRowMemory(type, (memory) => {
    const result = filter(streamOf(memory, source));
    const write = rowWriter(memory, target);
    const values = memory.claimRow(result.width);
    for (let row = 0; row < result.height; row++) {
      checkInterrupt();
      result.read(row, values);
      write(row, 0, result.width, values);
    }
  });
  return target;
}

/** Runs two filters on one source. `merge` takes a row of each, and leaves its result in the first. */
export function pairing(
  first: RowFilter,
  second: RowFilter,
  merge: (memory: RowMemory, first: Address, second: Address, bytes: number) => void,
): RowFilter {
  return (source) => {
    const { memory, width, height } = source;
    const [a, b] = [first(source), second(source)];
    const other = memory.claimRow(width);
    function read(row: number, target: Address): void {
      a.read(row, target);
      b.read(row, other);
      merge(memory, target, other, memory.rowBytes(width));
    }
    return { memory, width, height, read };
  };
}
