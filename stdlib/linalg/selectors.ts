// Turns what callers put in brackets into indices, and checks it all before anything is changed.
import { checkIndex } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { type Grid, packedGrid, shapeText, transposeOf } from "../core/grid.ts";
import { advise, allocate } from "../core/host.ts";
import { type Marks, placesOf } from "./arrays/marks.ts";
import { readRuns } from "./arrays/runs.ts";
import { describeShape, type Shape, shapeOf } from "./arrays/shapes.ts";
import { stretched } from "./arrays/views.ts";
import { Mask } from "./mask.ts";
import type { MatrixLike } from "./matrix.ts";
import { gridOf, isVectorLike, lineOf } from "./operands.ts";
import type { Vector, VectorLike } from "./vector.ts";

/** Some elements, rows or columns: their indices, which may repeat, or a mask or booleans with one for each. */
export type Selector = VectorLike | Mask<Vector> | readonly boolean[];

/** What is selected. The words begin error messages. */
type Noun = "Index" | "Row" | "Column";

export function indicesOf(selector: Selector | Mask | number, noun: Noun, shape: Shape): Uint32Array {
  const count = noun === "Row" ? shape.rows : shape.cols;
  if (typeof selector === "number") {
    checkIndex(noun, selector, count);
    return Uint32Array.of(selector);
  }
  if (Array.isArray(selector) && typeof selector[0] === "boolean") return indicesOf(Mask.from(selector), noun, shape);
  if (selector instanceof Mask) {
    if (selector.isVector && selector.grid.cols === count) return placesOf(selector.grid).data;
    const what = noun === "Index" ? "elements" : `${noun.toLowerCase()}s`;
    throw new ShapeError(`Cannot select ${what} of ${describeShape(shape)} with ${selector.description}`);
  }
  const list = lineOf(selector as VectorLike);
  const indices = allocate(Uint32Array, list.cols);
  readRuns(list, (values, length, start) => {
    for (let i = 0; i < length; i++) {
      checkIndex(noun, values[i], count);
      indices[start + i] = values[i];
    }
  });
  if (indices.length === count && looksLikeMask(indices)) {
    advise("This list looks like a mask, but numbers are read as indices. To keep the marked places, pass list.ne(0)");
  }
  return indices;
}

/** The marks, if the selector is a mask with as many dimensions as the array. */
export function marksOfWhole(selector: unknown, shape: Shape): Marks | undefined {
  if (!(selector instanceof Mask) || selector.isVector !== shape.isVector) return undefined;
  selector.checkFits("select elements of", shape);
  return selector.grid;
}

/** `values` in the shape of a selection. Unlike in arithmetic, a vector of length 1 is not repeated. */
export function valuesFor(selection: Shape, values: number | VectorLike | MatrixLike): Grid {
  const { rows, cols, isVector } = selection;
  if (typeof values === "number") return stretched(packedGrid("f64", Float64Array.of(values), 1, 1), selection);
  const given = isVectorLike(values) ? lineOf(values) : gridOf(values);
  const fits = isVectorLike(values)
    ? given.cols === cols
    : !isVector && [1, rows].includes(given.rows) && [1, cols].includes(given.cols);
  if (fits) return stretched(given, selection);
  const target = isVector ? `${cols} selected element${cols === 1 ? "" : "s"}` : `a ${shapeText(selection)} selection`;
  throw new ShapeError(`Cannot assign ${describeShape(shapeOf(given, isVectorLike(values)))} to ${target}`);
}

/** As `valuesFor`, for some rows and columns. One that is given as a number makes the selection a vector. */
export function valuesForBlock(
  { rows, cols }: { rows: number; cols: number },
  single: "row" | "column" | undefined,
  values: number | VectorLike | MatrixLike,
): Grid {
  if (single === "column") return transposeOf(valuesFor({ rows: 1, cols: rows, isVector: true }, values));
  return valuesFor({ rows, cols, isVector: single === "row" }, values);
}

/** Zeros with ones, or with the 255 that `threshold` gives. Of two things, [1, 0] is the usual way to swap them. */
function looksLikeMask(indices: Uint32Array): boolean {
  let mark = 0;
  for (const index of indices) {
    mark ||= index;
    if (index !== 0 && index !== mark) return false;
  }
  return indices.length > 2 && (mark <= 1 || mark === 255);
}
