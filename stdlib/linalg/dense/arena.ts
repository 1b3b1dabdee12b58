import { type Grid, indexAt } from "../../core/grid.ts";
import { type Block, transfer } from "../arrays/transfer.ts";
import type { Kernels } from "./kernels.ts";
import { PlainKernels } from "./plain-kernels.ts";
import { withSimdKernels } from "./simd-kernels.ts";

/** The elements in a cache line. */
const LINE = 8;
const SHORTEST_PADDED_COLUMN = 32;
/** Jobs up to this size, about 8×8, stay in JavaScript. */
const LARGEST_PLAIN_ROOM = 384;

const spareHeaps: Float64Array[] = [];

/** The memory of one dense job, and the kernels that reach it. Its matrices are stored column after column. */
export class Arena {
  constructor(
    readonly heap: Float64Array,
    readonly kernels: Kernels,
    private next: number,
    private readonly end: number,
  ) {}

  /** A matrix whose elements are left as they were. */
  uncleared(rows: number, cols: number): Block {
    const offset = this.next;
    this.next += roomFor(rows, cols);
    if (this.next > this.end) throw new Error(`The arena has no room for ${rows}×${cols} more elements`);
    return { type: "f64", data: this.heap, offset, rows, cols, rowStride: 1, colStride: columnSpacing(rows) };
  }

  zeros(rows: number, cols: number): Block {
    const block = this.uncleared(rows, cols);
    this.heap.fill(0, block.offset, this.next);
    return block;
  }

  identity(rows: number, cols: number): Block {
    const block = this.zeros(rows, cols);
    for (let k = 0; k < Math.min(rows, cols); k++) this.heap[indexAt(block, k, k)] = 1;
    return block;
  }

  /** The index of `length` zeros. */
  vector(length: number): number {
    return this.zeros(length, 1).offset;
  }

  load(grid: Grid): Block {
    return transfer(this.uncleared(grid.rows, grid.cols), grid);
  }

  /** Runs `job`, then takes back the room that it used. */
  borrow<T>(job: () => T): T {
    const mark = this.next;
    const result = job();
    this.next = mark;
    return result;
  }
}

/** An odd number of cache lines, so that the elements of a row do not compete for the same few cache sets. */
function columnSpacing(rows: number): number {
  return rows < SHORTEST_PADDED_COLUMN ? rows : (Math.ceil(rows / LINE) | 1) * LINE;
}

/** How many elements of an arena a matrix takes. It never falls as the matrix grows. */
export function roomFor(rows: number, cols: number = 1): number {
  return Math.ceil((columnSpacing(rows) * cols) / LINE) * LINE;
}

/** Runs `job` with `room` elements, charged to the memory limit. Nothing in the arena may outlive the job. */
export function withArena<T>(room: number, job: (space: Arena) => T): T {
  if (room > LARGEST_PLAIN_ROOM) {
    return withSimdKernels(room, (heap, kernels, start) => job(new Arena(heap, kernels, start, start + room)));
  }
  const heap = spareHeaps.pop() ?? new Float64Array(LARGEST_PLAIN_ROOM);
  const result = job(new Arena(heap, new PlainKernels(heap), 0, room));
  spareHeaps.push(heap);
  return result;
}
