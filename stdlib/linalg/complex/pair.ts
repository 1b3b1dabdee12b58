import type { ElementType } from "../../core/element-type.ts";
import { allocateGrid, type Grid, indexAt, packedGrid, sizeOf, stridedView } from "../../core/grid.ts";
import { copyInto, copyOf } from "../arrays/copy.ts";
import { combine, combineInto, transform } from "../arrays/elementwise.ts";
import { formatComplex, type Table } from "../arrays/format.ts";
import * as realLoops from "../arrays/loops.ts";
import { readRun, withRunBuffer, writeRuns } from "../arrays/runs.ts";
import { product } from "../dense/product.ts";
import { checkFinite } from "../solvers/checks.ts";
import type { ComplexLoop } from "./loops.ts";

/** The storage of a complex vector or matrix: two grids of one shape and one floating-point type. */
export interface Pair<Part extends Grid = Grid> {
  readonly real: Part;
  readonly imag: Part;
}

export function mapParts<From extends Grid, To extends Grid>(pair: Pair<From>, change: (part: From) => To): Pair<To> {
  return { real: change(pair.real), imag: change(pair.imag) };
}

/** One number, seen in the shape of `model`. It is for reading only. */
export function repeated(value: number, model: Grid): Grid {
  return stridedView(packedGrid("f64", Float64Array.of(value), 1, 1), 0, 0, model.rows, model.cols, 0, 0);
}

/** A real grid seen as complex. It is for reading only. */
export function withZeroImag(real: Grid): Pair {
  return { real, imag: repeated(0, real) };
}

export function conjugateOf({ real, imag }: Pair): Pair {
  return { real: copyOf(real), imag: transform(imag, realLoops.negate, imag.type) };
}

export function copyPairInto(target: Pair, source: Pair): void {
  // The source's imaginary part may be a view of the target's real part.
  const imag = source.imag.data === target.real.data ? copyOf(source.imag) : source.imag;
  copyInto(target.real, source.real);
  copyInto(target.imag, imag);
}

export function combinePairs(left: Pair, right: Pair, loop: ComplexLoop, type: ElementType): Pair {
  const result = mapParts(left, ({ rows, cols }) => allocateGrid(type, rows, cols));
  const size = sizeOf(result.real);
  withRunBuffer(size, (xIm) =>
    withRunBuffer(size, (yRe) =>
      withRunBuffer(size, (yIm) =>
        writeRuns(result.real, (xRe, count, start) => {
          readRun(left.real, start, count, xRe);
          readRun(left.imag, start, count, xIm);
          readRun(right.real, start, count, yRe);
          readRun(right.imag, start, count, yIm);
          loop([xRe, xIm], [yRe, yIm], count);
          result.imag.data.set(xIm.subarray(0, count), start);
        }),
      ),
    ),
  );
  return result;
}

export function magnitudesOf({ real, imag }: Pair, type: ElementType = "f64"): Grid {
  return combine(real, imag, realLoops.hypot, type);
}

/** The matrix product in f64, from four real ones. The caller checks the shapes. */
export function pairProduct(a: Pair, b: Pair): Pair {
  const real = product(a.real, b.real);
  const imag = product(a.real, b.imag);
  return {
    real: combineInto(real, real, product(a.imag, b.imag), realLoops.subtract),
    imag: combineInto(imag, imag, product(a.imag, b.real), realLoops.add),
  };
}

export function elementOf({ real, imag }: Pair, row: number, col: number): [real: number, imag: number] {
  return [real.data[indexAt(real, row, col)], imag.data[indexAt(imag, row, col)]];
}

export function tableOfPair(pair: Pair): Table {
  const { rows, cols } = pair.real;
  return { rows, cols, textAt: (row, col) => formatComplex(...elementOf(pair, row, col)) };
}

/** Gives the largest magnitude of a part. */
export function checkFiniteParts({ real, imag }: Pair): number {
  return Math.max(checkFinite(real), checkFinite(imag, "The imaginary part of the matrix"));
}
