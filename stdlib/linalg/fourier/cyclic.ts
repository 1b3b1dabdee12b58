// Cyclic convolution of long sequences, in place. The order of the spectrum does not matter to a product, so the
// four-step transform goes without its transposition.
import { type Grid, packedGrid, transposeOf } from "../../core/grid.ts";
import { allocate, pollAt } from "../../core/host.ts";
import { mapParts, type Pair } from "../complex/pair.ts";
import { Roots, swapped, transformColumns } from "./columns.ts";
import { easyLengthFrom } from "./line-transform.ts";

export type Table = Pair<Grid<Float64Array>>;

/** Zeros for a sequence of at least `length` numbers, laid out row by row in a shape that is quick to transform. */
export function allocateTable(length: number): Table {
  const rows = easyLengthFrom(Math.ceil(Math.sqrt(length)));
  const cols = easyLengthFrom(Math.ceil(length / rows));
  const part = (): Grid<Float64Array> => packedGrid("f64", allocate(Float64Array, rows * cols), rows, cols);
  return { real: part(), imag: part() };
}

/** A function that convolves tables of the kernel's shape with it, in place. It takes over the kernel's storage. */
export function cyclicConvolution(kernel: Table): (table: Table) => void {
  const length = kernel.real.data.length;
  const twiddles = new Roots(length);
  const inTwoSteps = (table: Pair, divisor: number): void => {
    const transposed = mapParts(table, transposeOf);
    transformColumns(table, table, { twiddles });
    transformColumns(transposed, transposed, { divisor });
  };
  inTwoSteps(kernel, length);
  return (table) => {
    inTwoSteps(table, 1);
    multiplyBy(table, kernel);
    inTwoSteps(mapParts(swapped(table), transposeOf), 1);
  };
}

function multiplyBy({ real: { data: real }, imag: { data: imag } }: Table, factors: Table): void {
  const [factorReal, factorImag] = [factors.real.data, factors.imag.data];
  for (let i = 0; i < real.length; i++) {
    pollAt(i);
    const re = real[i];
    real[i] = re * factorReal[i] - imag[i] * factorImag[i];
    imag[i] = re * factorImag[i] + imag[i] * factorReal[i];
  }
}
