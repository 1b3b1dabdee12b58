import type { Address } from "../../compute/workspace.ts";
import { checkNumber } from "../../core/checks.ts";
import { allocateGrid, type Grid, sizeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { Histogram1D } from "../histograms/histogram-1d.ts";
import { otsuBin } from "../histograms/otsu.ts";
import { Kernel1D } from "../kernels/kernel-1d.ts";
import { inOwnUnit } from "../pixels/brightness-unit.ts";
import { finiteRange } from "../pixels/convert.ts";
import { precisionFor, withRowMemory } from "../rows/row-memory.ts";
import { filterInto, type RowStream, streamOf } from "../rows/row-stream.ts";
import { RowWindow } from "../rows/row-window.ts";
import { smoothing } from "./linear.ts";

/** Options of `canny`. The thresholds apply to the length of the 3×3 Sobel response, in the channel's own values. */
export type CannyOptions = {
  /** The Gaussian blur that comes first; 1 by default, 0 for none. */
  sigma?: number;
  /** An edge continues through pixels above this; half of `high` by default. */
  low?: number;
  /** An edge starts at a pixel above this. By default twice `low`, or else Otsu's threshold of the responses. */
  high?: number;
};

const [WEAK, STRONG, EDGE] = [1, 2, 255];
/** Above this, the pixels may be so bright that the Sobel sums overflow. */
const LARGEST_PLAIN_THRESHOLD = 2 ** 100;

/** Canny's detector: blur, Sobel gradient, non-maximum suppression, hysteresis. Only the result is held whole. */
export function cannyEdges(source: Grid, { sigma = 1, low, high }: CannyOptions): Grid {
  const blur = smoothing(Kernel1D.gaussian(sigma), { border: "replicate" });
  if (low !== undefined) checkNumber("low", low, 0);
  if (high !== undefined) checkNumber("high", high, low ?? 0);
  const edges = allocateGrid("u8", source.rows, source.cols);
  if (sizeOf(source) === 0) return edges;

  const gradients = (pixels: RowStream): RowStream => gradientRows(sigma === 0 ? pixels : blur(pixels));
  const strong = high ?? (low === undefined ? automaticThreshold(source, gradients) : 2 * low);
  if (strong > LARGEST_PLAIN_THRESHOLD) {
    const { grid, unit } = inOwnUnit(source);
    if (unit !== 1) return cannyEdges(grid, { sigma, low: low && low / unit, high: high && high / unit });
  }
  filterInto(source, edges, (pixels) => peakRows(gradients(pixels), pixels.width, low ?? strong / 2, strong));
  followEdges(edges.data as Uint8Array, edges.cols);
  return edges;
}

/** Each row is three in one: the gradient's length, with a zero after it, and then its x and y parts. */
function gradientRows(source: RowStream): RowStream {
  const { memory, width, height } = source;
  const window = new RowWindow(source, { rows: 3, left: 1, right: 1, border: "replicate" });
  const part = memory.rowBytes(width + 1);
  function read(row: number, target: Address): void {
    const [above, middle, below] = [window.at(row - 1), window.at(row), window.at(row + 1)];
    memory.kernels.gradient(memory.valueBytes, above, middle, below, target, target + part, target + 2 * part, part);
    memory.values[target / memory.valueBytes + width] = 0;
  }
  return { memory, width: (3 * part) / memory.valueBytes, height, read };
}

function peakRows(gradients: RowStream, width: number, low: number, high: number): RowStream {
  const { memory, height } = gradients;
  const window = new RowWindow(gradients, { rows: 3, left: 1, right: 0, border: "zero" });
  const part = (gradients.width * memory.valueBytes) / 3;
  function read(row: number, target: Address): void {
    const [above, middle, below] = [window.at(row - 1), window.at(row), window.at(row + 1)];
    const [dx, dy] = [middle + part, middle + 2 * part];
    memory.kernels.suppress(memory.valueBytes, above, middle, below, dx, dy, low, high, target, memory.rowBytes(width));
  }
  return { memory, width, height, read };
}

function automaticThreshold(source: Grid, gradientsOf: (pixels: RowStream) => RowStream): number {
  const [darkest, brightest] = finiteRange(source) ?? [0, 0];
  if (darkest === brightest) return Infinity;
  const steepest = 4 * Math.SQRT2 * (brightest - darkest);
  const responses = new Histogram1D({ range: [0, steepest], bins: 2 ** 14 });
  withRowMemory(precisionFor(source.type), (memory) => {
    const gradients = gradientsOf(streamOf(memory, source));
    const floats = memory.claimRow(gradients.width);
    for (let row = 0; row < source.rows; row++) {
      gradients.read(row, floats);
      responses.addRun(memory.valuesAt(floats, source.cols), source.cols, 1);
    }
  });
  return responses.mapper.edge(0, otsuBin(responses.bins) + 1);
}

/** Hysteresis: a flood fill from each strong pixel through weak ones. Weak pixels that it does not reach are cleared. */
function followEdges(labels: Uint8Array, width: number): void {
  let pending = allocate(Uint32Array, 1024);
  for (let seed = labels.indexOf(STRONG); seed >= 0; seed = labels.indexOf(STRONG, seed + 1)) {
    labels[seed] = EDGE;
    pending[0] = seed;
    for (let count = 1; count > 0; ) {
      checkInterrupt();
      if (count + 8 > pending.length) pending = doubled(pending);
      const pixel = pending[--count];
      const x = pixel % width;
      const first = x > 0 ? -1 : 0;
      const last = x < width - 1 ? 1 : 0;
      const end = Math.min(labels.length, pixel + width + 1);
      for (let centre = pixel < width ? pixel : pixel - width; centre < end; centre += width) {
        for (let next = centre + first; next <= centre + last; next++) {
          if (labels[next] !== WEAK && labels[next] !== STRONG) continue;
          labels[next] = EDGE;
          pending[count++] = next;
        }
      }
    }
  }
  for (let at = labels.indexOf(WEAK); at >= 0; at = labels.indexOf(WEAK, at + 1)) labels[at] = 0;
}

function doubled(stack: Uint32Array): Uint32Array<ArrayBuffer> {
  const larger = allocate(Uint32Array, 2 * stack.length);
  larger.set(stack);
  return larger;
}
