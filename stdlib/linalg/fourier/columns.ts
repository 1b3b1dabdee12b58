import { signalSimd } from "../../compute/generated/signal.ts";
import { blockOf, type Grid, indexAt } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import { mapParts, type Pair } from "../complex/pair.ts";
import { lineTransform } from "./line-transform.ts";

const VECTOR_BYTES = 16;
/** The lines that are transformed together fill a cache line, unless they would then outgrow the cache. */
const [WIDEST_RUN_BYTES, CACHED_BYTES] = [64, 2 ** 18];

/** What is done to the result on its way out. */
interface Finish {
  readonly divisor?: number;
  /** Element (r, c) is multiplied by the root of the power r · c. */
  readonly twiddles?: Roots;
}

/** Swapping the parts before and after turns a transform into its inverse, but for the scale. */
export function swapped({ real, imag }: Pair): Pair {
  return { real: imag, imag: real };
}

/** The discrete Fourier transform of each column, in the floats of the target, which may be the source itself. */
export function transformColumns(source: Pair, target: Pair, { divisor = 1, twiddles }: Finish = {}): void {
  const { rows, cols } = target.real;
  const [type, valueBytes] = target.real.type === "f32" ? (["f32", 4] as const) : (["f64", 8] as const);
  const isWide = cols * valueBytes >= WIDEST_RUN_BYTES && rows * WIDEST_RUN_BYTES <= CACHED_BYTES;
  const lanes = (isWide ? WIDEST_RUN_BYTES : VECTOR_BYTES) / valueBytes;
  signalSimd.run(0, (workspace) => {
    const transform = lineTransform({ workspace, type, valueBytes }, rows, lanes * valueBytes);
    const data = workspace.view(type);
    for (let col = 0; col < cols; col += lanes) {
      const count = Math.min(lanes, cols - col);
      const linesAt = (address: number): Pair => {
        const part = (at: number): Grid => {
          return { type, data, offset: at / valueBytes, rows, cols: count, rowStride: lanes, colStride: 1 };
        };
        return { real: part(address), imag: part(address + transform.imag) };
      };
      const [from, to] = [source, target].map((pair) => mapParts(pair, (part) => blockOf(part, 0, col, rows, count)));
      copyScaled(from, linesAt(transform.input), 1);
      const result = linesAt(transform.run());
      twiddles?.turn(result, col);
      copyScaled(result, to, 1 / divisor);
    }
  });
}

/** For narrow blocks, where going through runs would cost more than the transform. */
function copyScaled(source: Pair, target: Pair, factor: number): void {
  for (const part of ["real", "imag"] as const) {
    const { data: from, colStride: fromStep, rowStride: fromRow, rows, cols } = source[part];
    const { data: to, colStride: toStep, rowStride: toRow } = target[part];
    let [first, start] = [source[part].offset, target[part].offset];
    for (let row = 0; row < rows; row++, first += fromRow, start += toRow) {
      for (let col = 0; col < cols; col++) to[start + col * toStep] = factor * from[first + col * fromStep];
    }
  }
}

/** exp(-2πi · power / order) for powers below `order`, each as the product of entries of two short tables. */
export class Roots {
  private readonly fineBits: number;
  private readonly fine: Float64Array;
  private readonly coarse: Float64Array;

  constructor(order: number) {
    this.fineBits = Math.ceil(Math.log2(order) / 2);
    const count = 2 ** this.fineBits;
    [this.fine, this.coarse] = [1, count].map((step) => {
      const table = allocate(Float64Array, 2 * count);
      for (let k = 0; k < count; k++) {
        const angle = (-2 * Math.PI * k * step) / order;
        table[2 * k] = Math.cos(angle);
        table[2 * k + 1] = Math.sin(angle);
      }
      return table;
    });
  }

  /** Multiplies the number whose parts are `real[i]` and `imag[j]` by a root. */
  multiply(real: Grid["data"], i: number, imag: Grid["data"], j: number, power: number): void {
    const { fine, coarse, fineBits } = this;
    const high = 2 * (power >>> fineBits);
    const low = 2 * (power & ((1 << fineBits) - 1));
    const cos = coarse[high] * fine[low] - coarse[high + 1] * fine[low + 1];
    const sin = coarse[high] * fine[low + 1] + coarse[high + 1] * fine[low];
    const re = real[i];
    const im = imag[j];
    real[i] = re * cos - im * sin;
    imag[j] = re * sin + im * cos;
  }

  /** Applies the twiddle factors to a block of packed rows that starts at column `firstCol`. */
  turn({ real, imag }: Pair, firstCol: number): void {
    const { rows, cols, data } = real;
    const apart = imag.offset - real.offset;
    for (let row = 1; row < rows; row++) {
      const start = indexAt(real, row, 0);
      for (let col = 0; col < cols; col++) {
        this.multiply(data, start + col, data, start + col + apart, row * (firstCol + col));
      }
    }
  }
}
