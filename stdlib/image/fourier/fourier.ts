import { allocateGrid, blockOf, type Grid, indexAt, transposeOf } from "../../core/grid.ts";
import { copyInto } from "../../linalg/arrays/copy.ts";
import type { Pair } from "../../linalg/complex/pair.ts";
import { checkNotEmpty } from "../pixels/checks.ts";
import { type Precision, withRowMemory } from "../rows/row-memory.ts";
import { lineTransform } from "./line-transform.ts";

/** Options of the Fourier transform and its shifts. */
export type FourierOptions = {
  /** `"x"` treats each row alone, and `"y"` each column; `"both"` by default. */
  axis?: "x" | "y" | "both";
};

const VECTOR_BYTES = 16;
/** The lines that are transformed together fill a cache line, unless they would then outgrow the cache. */
const [WIDEST_RUN_BYTES, CACHED_BYTES] = [64, 2 ** 18];

type Direction = "forward" | "inverse";

/** The inverse divides by the number of samples. */
export function transformInPlace(pair: Pair, direction: Direction, { axis = "both" }: FourierOptions): Pair {
  const { real, imag } = pair;
  checkNotEmpty("transform", { width: real.cols, height: real.rows });
  // Swapping the parts turns the transform into its inverse.
  const isInverse = direction === "inverse";
  const parts = isInverse ? [imag, real] : [real, imag];
  if (axis !== "y") transformColumns(parts.map(transposeOf), isInverse ? real.cols : 1);
  if (axis !== "x") transformColumns(parts, isInverse ? real.rows : 1);
  return pair;
}

function transformColumns([real, imag]: Grid[], divisor: number): void {
  const { rows, cols } = real;
  if (rows === 1) return;
  withRowMemory(real.type as Precision, (memory) => {
    const { valueBytes } = memory;
    const isWide = cols * valueBytes >= WIDEST_RUN_BYTES && rows * WIDEST_RUN_BYTES <= CACHED_BYTES;
    const lanes = (isWide ? WIDEST_RUN_BYTES : VECTOR_BYTES) / valueBytes;
    const transform = lineTransform(memory, rows, lanes * valueBytes);
    for (let col = 0; col < cols; col += lanes) {
      const count = Math.min(lanes, cols - col);
      const linesAt = (address: number): Grid => {
        const offset = address / valueBytes;
        return { type: real.type, data: memory.values, offset, rows, cols: count, rowStride: lanes, colStride: 1 };
      };
      const [realBlock, imagBlock] = [real, imag].map((part) => blockOf(part, 0, col, rows, count));
      copyScaled(realBlock, linesAt(transform.input), 1);
      copyScaled(imagBlock, linesAt(transform.input + transform.imag), 1);
      const result = transform.run();
      copyScaled(linesAt(result), realBlock, 1 / divisor);
      copyScaled(linesAt(result + transform.imag), imagBlock, 1 / divisor);
    }
  });
}

/** For narrow blocks, where going through runs would cost more than the transform. */
function copyScaled(source: Grid, target: Grid, factor: number): void {
  const { data: from, colStride: fromStep, rows, cols } = source;
  const { data: to, colStride: toStep } = target;
  for (let row = 0; row < rows; row++) {
    const first = indexAt(source, row, 0);
    const start = indexAt(target, row, 0);
    for (let col = 0; col < cols; col++) to[start + col * toStep] = factor * from[first + col * fromStep];
  }
}

/** Rolls the grid so that frequency 0 moves from the corner to the middle, or back. */
export function shifted(grid: Grid, direction: Direction, { axis = "both" }: FourierOptions): Grid {
  const { rows, cols } = grid;
  const half = (length: number): number => (direction === "inverse" ? Math.ceil(length / 2) : Math.floor(length / 2));
  const result = allocateGrid(grid.type, rows, cols);
  for (const down of rolledSpans(rows, axis === "x" ? 0 : half(rows))) {
    for (const across of rolledSpans(cols, axis === "y" ? 0 : half(cols))) {
      copyInto(
        blockOf(result, down.to, across.to, down.count, across.count),
        blockOf(grid, down.from, across.from, down.count, across.count),
      );
    }
  }
  return result;
}

function rolledSpans(length: number, shift: number): { from: number; to: number; count: number }[] {
  return [
    { from: 0, to: shift, count: length - shift },
    { from: length - shift, to: 0, count: shift },
  ];
}
