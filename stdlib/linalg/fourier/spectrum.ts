// The Fourier transform of sequences of any length.
import { allocateUncleared, type Grid, packedGrid, rowOf, stridedView, transposeOf } from "../../core/grid.ts";
import { pollAt } from "../../core/host.ts";
import { checkSamples } from "../arrays/samples.ts";
import { copyPairInto, mapParts, type Pair } from "../complex/pair.ts";
import { Roots, swapped, transformColumns } from "./columns.ts";
import { allocateTable, cyclicConvolution } from "./cyclic.ts";

/** A longer line outgrows the cache, and is split. */
const LONGEST_WHOLE = 2 ** 12;
/** A line with a longer factor needs more working space for that than the chirp needs for the whole. */
const LONGEST_FACTOR = 2 ** 16;

/** The transform of one line, in f64. The inverse divides by the length. */
export function spectrumOf(line: Pair, direction: "forward" | "inverse"): Pair {
  checkSamples("take the Fourier transform of", line.real, line.imag);
  const result = mapParts(line, ({ cols }) => allocateUncleared("f64", 1, cols));
  if (direction === "forward") transformRows(line, result);
  else transformRows(swapped(line), swapped(result), line.real.cols);
  return result;
}

/** Transforms each row into a target of f64 that is not the source. */
export function transformRows(source: Pair, target: Pair, divisor: number = 1): void {
  const { rows, cols: length } = source.real;
  if (length <= LONGEST_WHOLE) {
    transformColumns(mapParts(source, transposeOf), mapParts(target, transposeOf), { divisor });
    return;
  }
  let factor = Math.floor(Math.sqrt(length));
  while (length % factor !== 0) factor--;
  for (let row = 0; row < rows; row++) {
    const [from, to] = [source, target].map((pair) => mapParts(pair, (part) => rowOf(part, row)));
    if (length / factor > LONGEST_FACTOR) byChirp(from, to, divisor);
    else inFourSteps(from, to, factor, divisor);
  }
}

/** Bailey's four steps, on the line folded into `rows` rows: transform the columns, turn, transpose, and again. */
function inFourSteps(source: Pair, target: Pair, rows: number, divisor: number): void {
  const length = source.real.cols;
  const folded = (line: Pair, height: number): Pair =>
    mapParts(line, (part) => {
      const width = length / height;
      return stridedView(part, 0, 0, height, width, width * part.colStride, part.colStride);
    });
  const result = folded(target, length / rows);
  transformColumns(folded(source, rows), mapParts(result, transposeOf), { twiddles: new Roots(length) });
  transformColumns(result, result, { divisor });
}

/** Bluestein's algorithm, as in `line-transform.ts`, for a line too long for the kernels' memory. */
function byChirp(source: Pair, target: Pair, divisor: number): void {
  const length = source.real.cols;
  const roots = new Roots(2 * length);
  const modulate = ({ real, imag }: Pair): void => {
    // The power is k², kept below the order so that it stays exact.
    for (let k = 0, power = 0; k < length; k++) {
      pollAt(k);
      roots.multiply(real.data, k, imag.data, k, power);
      power += 2 * k + 1;
      if (power >= 2 * length) power -= 2 * length;
    }
  };

  // With its parts swapped, a number is turned the other way: this is the conjugate chirp, both ways from sample 0.
  const chirp = allocateTable(2 * length - 1);
  chirp.real.data.fill(1 / divisor, 0, length);
  modulate(swapped(chirp));
  for (const { data } of [chirp.real, chirp.imag]) for (let k = 1; k < length; k++) data[data.length - k] = data[k];

  const table = allocateTable(2 * length - 1);
  const head = mapParts(table, ({ data }): Grid => packedGrid("f64", data, 1, length));
  copyPairInto(head, source);
  modulate(table);
  cyclicConvolution(chirp)(table);
  modulate(table);
  copyPairInto(target, head);
}
