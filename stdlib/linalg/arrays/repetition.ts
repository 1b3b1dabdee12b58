// Copies in which rows and columns recur or move. Each is a selection, by a rule for the index that a place reads.
import { type Border, borderIndex, modulo } from "../../core/border.ts";
import { checkInteger } from "../../core/checks.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, blockOf, type Grid, indexAt } from "../../core/grid.ts";
import { allocate, pollAt } from "../../core/host.ts";
import { copyInto, fillGrid } from "./copy.ts";
import { combineInto } from "./elementwise.ts";
import * as loops from "./loops.ts";
import { gathered } from "./selection.ts";

/** Options of `pad`. */
export interface PadOptions {
  /** What lies beyond the ends, as for filters; `"zero"` by default. `"mirror"` does not repeat the end: `c b | a b c`. */
  border?: Border;
  /** A number to pad with, in place of a `border`. */
  value?: number;
}

/** As many on both sides, or those before and those after. */
type Widths = number | readonly [number, number];

export function tiled(grid: Grid, down: number, across: number): Grid {
  for (const times of [down, across]) checkInteger("The number of copies", times);
  const { rows, cols } = grid;
  return gathered(
    grid,
    indicesBy(rows * down, (row) => row % rows),
    indicesBy(cols * across, (col) => col % cols),
  );
}

export function rolled(grid: Grid, down: number, right: number): Grid {
  const shifted = (length: number, shift: number): Uint32Array => {
    checkInteger("The shift", shift, -Infinity);
    const first = length - modulo(shift, length);
    return indicesBy(length, (index) => (first + index) % length);
  };
  return gathered(grid, shifted(grid.rows, down), shifted(grid.cols, right));
}

export function padded(grid: Grid, vertical: Widths, horizontal: Widths, options: PadOptions): Grid {
  const { border = "zero", value } = options;
  if (options.border && value !== undefined) throw new TypeError("Give either a border or a value, not both");
  const [[top, bottom], [left, right]] = [sidesOf(vertical), sidesOf(horizontal)];
  const [rows, cols] = [top + grid.rows + bottom, left + grid.cols + right];
  if (border === "zero") {
    const result = fillGrid(allocateGrid(grid.type, rows, cols), value ?? 0);
    copyInto(blockOf(result, top, left, grid.rows, grid.cols), grid);
    return result;
  }
  const extended = (length: number, before: number, total: number): Uint32Array => {
    if (length === 0 && total > 0) throw new ShapeError(`The border "${border}" needs elements to repeat`);
    return indicesBy(total, (index) => borderIndex(index - before, length, border));
  };
  return gathered(grid, extended(grid.rows, top, rows), extended(grid.cols, left, cols));
}

/** In f64, as all products are. */
export function kroneckerProduct(left: Grid, right: Grid): Grid {
  const result = allocateGrid("f64", left.rows * right.rows, left.cols * right.cols);
  const { data, cols } = result;
  // One pass for each element of the smaller factor, over a view of all the places that it multiplies.
  const isLeftSmaller = left.rows * left.cols <= right.rows * right.cols;
  const [small, large] = isLeftSmaller ? [left, right] : [right, left];
  const [outer, inner] = [
    { rowStride: right.rows * cols, colStride: right.cols },
    { rowStride: cols, colStride: 1 },
  ];
  const [ofSmall, ofLarge] = isLeftSmaller ? [outer, inner] : [inner, outer];
  for (let row = 0; row < small.rows; row++) {
    for (let col = 0; col < small.cols; col++) {
      const offset = row * ofSmall.rowStride + col * ofSmall.colStride;
      const target: Grid = { type: "f64", data, offset, rows: large.rows, cols: large.cols, ...ofLarge };
      combineInto(target, large, small.data[indexAt(small, row, col)], loops.multiply);
    }
  }
  return result;
}

function sidesOf(widths: Widths): readonly [number, number] {
  const sides = typeof widths === "number" ? ([widths, widths] as const) : widths;
  for (const side of sides) checkInteger("The width of the padding", side);
  return sides;
}

function indicesBy(count: number, indexFor: (place: number) => number): Uint32Array {
  const indices = allocate(Uint32Array, count);
  for (let place = 0; place < count; place++) {
    pollAt(place);
    indices[place] = indexFor(place);
  }
  return indices;
}
