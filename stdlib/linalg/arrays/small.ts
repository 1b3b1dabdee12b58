// On a few elements of f64, setting up runs and making typed arrays cost far more than the arithmetic. These shortcuts
// apply the same loops in the same order, so they give the same bits. So do the numeric tier's `small-kernels.ts`.

import { allocateGrid, type Grid } from "../../core/grid.ts";
import { allocate, reserve } from "../../core/host.ts";
import type { BinaryLoop, UnaryLoop } from "./elementwise.ts";
import type { Block } from "./transfer.ts";

export const MOST_SMALL_ELEMENTS = 64;
/** V8 makes typed arrays up to this length within its heap, fifteen times as fast as longer ones. */
const LONGEST_CHEAP_ARRAY = 8;
/** Longer ones are cut from a shared slab. It is short, since one value that is kept keeps all of it. */
const SLAB_LENGTH = 256;

let slab = new Float64Array(0);
let slabUsed = 0;

const firstRun = new Float64Array(MOST_SMALL_ELEMENTS);
const secondRun = new Float64Array(MOST_SMALL_ELEMENTS);

export function isSmall(grid: Grid): grid is Block {
  const size = grid.rows * grid.cols;
  return size <= MOST_SMALL_ELEMENTS && size > 0 && grid.type === "f64";
}

/** Zeros in f64, row after row. Unlike with `allocateGrid`, they may begin anywhere in `data`, among other values. */
export function allocateResult(rows: number, cols: number): Block {
  const size = rows * cols;
  if (!(size > 0 && size <= MOST_SMALL_ELEMENTS && Number.isInteger(size)))
    return allocateGrid("f64", rows, cols) as Block;
  let data: Float64Array;
  let offset = 0;
  if (size <= LONGEST_CHEAP_ARRAY) {
    reserve(size * Float64Array.BYTES_PER_ELEMENT);
    data = new Float64Array(size);
  } else {
    if (slabUsed + size > slab.length) {
      slab = allocate(Float64Array, SLAB_LENGTH);
      slabUsed = 0;
    }
    data = slab;
    offset = slabUsed;
    slabUsed += size;
  }
  return { type: "f64", data, offset, rows, cols, rowStride: cols, colStride: 1 };
}

export function smallCopy(source: Block): Block {
  const result = allocateResult(source.rows, source.cols);
  gather(source, result.data, result.offset);
  return result;
}

/** The elements in row order, in a buffer that serves until the next call of a function here. */
export function smallRun(source: Block): Float64Array {
  gather(source, firstRun, 0);
  return firstRun;
}

/** As `smallRun`, combined with a grid of as many elements, or with one number. */
export function combinedSmallRun(left: Block, right: Block | number, loop: BinaryLoop): Float64Array {
  const count = left.rows * left.cols;
  if (typeof right === "number") for (let i = 0; i < count; i++) secondRun[i] = right;
  else gather(right, secondRun, 0);
  (loop.twin?.plain ?? loop)(smallRun(left), secondRun, count);
  return firstRun;
}

export function smallCombination(left: Block, right: Block | number, loop: BinaryLoop): Block {
  return resultLike(left, combinedSmallRun(left, right, loop));
}

export function smallTransform(source: Block, loop: UnaryLoop): Block {
  loop(smallRun(source), source.rows * source.cols);
  return resultLike(source, firstRun);
}

function resultLike({ rows, cols }: Block, run: Float64Array): Block {
  const result = allocateResult(rows, cols);
  const { data, offset } = result;
  for (let i = 0, count = rows * cols; i < count; i++) data[offset + i] = run[i];
  return result;
}

/** Copies the elements in row order. */
export function gather(
  { data, offset, rows, cols, rowStride, colStride }: Block,
  target: Float64Array,
  first: number,
): void {
  for (let row = 0, to = first; row < rows; row++) {
    for (let col = 0, from = offset + row * rowStride; col < cols; col++, from += colStride) target[to++] = data[from];
  }
}
