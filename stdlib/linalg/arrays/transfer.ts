import { copyInSteps } from "../../../common/copy-in-steps.ts";
import { type Grid, indexAt, packedGrid, transposeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { copyInto } from "./copy.ts";
import { SHORTEST_BULK_COPY } from "./runs.ts";
import { isSmall, smallCopy } from "./small.ts";

/** A grid of f64: what the dense algorithms work on and give back. */
export type Block = Grid<Float64Array>;

/** A transposing copy goes in strips of this many columns, so that it uses all of each cache line that it loads. */
const STRIP = 32;

export function allocateBlock(rows: number, cols: number): Block {
  return packedGrid("f64", allocate(Float64Array, rows * cols), rows, cols);
}

/** A copy in ordinary storage, which outlives the arena. */
export function stored(source: Grid): Block {
  return transfer(allocateBlock(source.rows, source.cols), source);
}

/** As `stored`, for a value that goes to the caller. A small one may share `data` with others. */
export function storedResult(source: Grid): Block {
  return isSmall(source) ? smallCopy(source) : stored(source);
}

/** Copies between grids of one shape that do not overlap, and gives the target. */
export function transfer(target: Block, source: Grid): Block {
  if (!(source.data instanceof Float64Array)) return copyInto(target, source);
  const alongRows = target.rows === 1 || (target.cols > 1 && target.colStride === 1);
  if (alongRows) copyRows(target, source as Block);
  else copyRows(transposeOf(target), transposeOf(source as Block));
  return target;
}

function copyRows(target: Block, source: Block): void {
  const { rows, cols, data: to, colStride: toStep } = target;
  const { data: from, colStride: fromStep } = source;
  const inBulk = toStep === 1 && fromStep === 1 && cols >= SHORTEST_BULK_COPY;
  const width = inBulk ? cols : STRIP;
  for (let col = 0; col < cols; col += width) {
    const count = Math.min(width, cols - col);
    for (let row = 0; row < rows; row++) {
      if (row % STRIP === 0) checkInterrupt();
      const toIndex = indexAt(target, row, col);
      const fromIndex = indexAt(source, row, col);
      if (inBulk) copyInSteps(to, from.subarray(fromIndex, fromIndex + count), toIndex, checkInterrupt);
      else for (let i = 0; i < count; i++) to[toIndex + i * toStep] = from[fromIndex + i * fromStep];
    }
  }
}
