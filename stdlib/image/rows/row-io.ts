import type { Address } from "../../compute/workspace.ts";
import { TYPE_CODES } from "../../core/element-type.ts";
import { type Grid, indexAt } from "../../core/grid.ts";
import { BLOCK_BYTES, type RowMemory } from "./row-memory.ts";

/** Moves `count` pixels of a grid, from (row, col) on, to or from values in Wasm memory. */
export type RowTransfer = (row: number, col: number, count: number, values: Address) => void;

/** Up to this stride, one block copy with the gaps in it is faster than picking out the samples. */
const WIDEST_COPIED_STRIDE = 8;

/** Reads at most `most` pixels a call. */
export function rowReader(memory: RowMemory, grid: Grid, most: number = grid.cols): RowTransfer {
  const { type, data, colStride } = grid;
  if (type === memory.type && colStride === 1) {
    return (row, col, count, values) => {
      const first = indexAt(grid, row, col);
      memory.values.set(data.subarray(first, first + count), values / memory.valueBytes);
    };
  }
  const { address, start, stride } = claimStaging(memory, grid, most);
  return (row, col, count, values) => {
    const first = indexAt(grid, row, col);
    const samples = memory.workspace.view(type);
    if (stride === colStride) samples.set(data.subarray(first, first + (count - 1) * stride + 1), start);
    else for (let i = 0; i < count; i++) samples[start + i] = data[first + i * colStride];
    memory.kernels.unpack(memory.valueBytes, TYPE_CODES[type], address, stride, count, values);
  };
}

/** Writes at most `most` pixels a call. Integers round and saturate. */
export function rowWriter(memory: RowMemory, grid: Grid, most: number = grid.cols): RowTransfer {
  const { type, data, colStride } = grid;
  if (type === memory.type && colStride === 1) {
    return (row, col, count, values) => data.set(memory.valuesAt(values, count), indexAt(grid, row, col));
  }
  const { address, start, stride } = claimStaging(memory, grid, most);
  return (row, col, count, values) => {
    const first = indexAt(grid, row, col);
    const span = (count - 1) * stride + 1;
    const samples = memory.workspace.view(type);
    // The gaps belong to other channels, and have to come back as they were.
    if (stride > 1) samples.set(data.subarray(first, first + span), start);
    memory.kernels.pack(memory.valueBytes, TYPE_CODES[type], values, count, address, stride);
    if (stride === colStride) data.set(samples.subarray(start, start + span), first);
    else for (let i = 0; i < count; i++) data[first + i * colStride] = samples[start + i];
  };
}

/** Room for samples of the grid's own type: its address, its index as such samples, and their stride there. */
function claimStaging(
  memory: RowMemory,
  grid: Grid,
  count: number,
): { address: Address; start: number; stride: number } {
  const stride = grid.colStride >= 1 && grid.colStride <= WIDEST_COPIED_STRIDE ? grid.colStride : 1;
  const size = grid.data.BYTES_PER_ELEMENT;
  const address = memory.workspace.claim(count * stride * size + BLOCK_BYTES);
  return { address, start: address / size, stride };
}
