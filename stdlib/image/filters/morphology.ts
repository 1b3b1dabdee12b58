import { indexAt } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import type { Mask } from "../../linalg/mask.ts";
import { gridOf, type MatrixLike } from "../../linalg/matrix.ts";
import { checkWindowSize } from "../pixels/checks.ts";
import type { Border, BorderOptions } from "../rows/border.ts";
import { type RowFilter, type RowStream, selecting } from "../rows/row-stream.ts";
import {
  foldStencil,
  mirrorStencil,
  nonZeroWeights,
  type Stencil,
  slideStencil,
  stencilAlong,
} from "../rows/stencil.ts";

/** Options of erosion, dilation, opening and closing. */
export type MorphologyOptions = BorderOptions & {
  /** The neighbourhood's shape when it is given by its size; `"square"` by default. */
  shape?: "square" | "disk" | "cross";
};

export type MorphologyStep = "erode" | "dilate";

/** The steps one after another. Dilation mirrors the neighbourhood, so that opening twice is opening once. */
export function morphology(
  steps: readonly MorphologyStep[],
  element: number | MatrixLike | Mask,
  options: MorphologyOptions,
): RowFilter {
  const { shape, border = "mirror" } = options;
  if (typeof element !== "number" && shape) throw new TypeError("Give either a mask or a size and a shape, not both");
  const passes = typeof element === "number" ? shapePasses(element, shape ?? "square") : [maskStencil(element)];
  return selecting((source) => {
    let stream = source;
    for (const step of steps) for (const pass of passes) stream = extremum(stream, pass, step, border);
    return stream;
  });
}

function extremum(source: RowStream, stencil: Stencil, step: MorphologyStep, border: Border): RowStream {
  const { memory } = source;
  const folded = foldStencil(step === "erode" ? stencil : mirrorStencil(stencil), source, border);
  const count = nonZeroWeights(folded).length;
  return slideStencil(source, folded, border, (rows, target, start, end) =>
    memory.kernels.extremum(memory.valueBytes, rows, count, step === "dilate", target, start, end),
  );
}

function shapePasses(size: number, shape: "square" | "disk" | "cross"): Stencil[] {
  checkWindowSize(size);
  if (shape === "square") {
    const ones = allocate(Float64Array, size).fill(1);
    return [stencilAlong("x", ones), stencilAlong("y", ones)];
  }
  const radius = size >> 1;
  const weights = allocate(Float64Array, size * size);
  for (let y = -radius; y <= radius; y++) {
    const diskReach = Math.floor(Math.sqrt(radius * radius - y * y));
    const reach = shape === "disk" || y === 0 ? diskReach : 0;
    const middle = (y + radius) * size + radius;
    weights.fill(1, middle - reach, middle + reach + 1);
  }
  return [{ top: -radius, left: -radius, rows: size, cols: size, weights }];
}

function maskStencil(mask: MatrixLike | Mask): Stencil {
  const grid = gridOf(mask);
  const { rows, cols } = grid;
  const weights = allocate(Float64Array, rows * cols);
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < cols; c++) weights[r * cols + c] = grid.data[indexAt(grid, r, c)] ? 1 : 0;
  }
  if (!weights.includes(1)) throw new RangeError("The mask must have at least one element that is not zero");
  return { top: -(rows >> 1), left: -(cols >> 1), rows, cols, weights };
}
