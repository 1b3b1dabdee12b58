// Solvers work on columns. These give a caller who passed a vector a vector back.
import { type Grid, transposeOf } from "../core/grid.ts";
import { Matrix, type MatrixLike } from "./matrix.ts";
import { gridOf, isVectorLike, lineOf } from "./operands.ts";
import { type Vector, type VectorLike, vectorOver } from "./vector.ts";

/** The storage of a matrix, or of a vector as one column. */
export function columnsOf(value: MatrixLike | VectorLike): Grid {
  return isVectorLike(value) ? transposeOf(lineOf(value)) : gridOf(value);
}

/** `columns` as a vector if `model` is one, and otherwise as a matrix. */
export function shapedLike(model: MatrixLike | VectorLike, columns: Grid): Matrix | Vector {
  return isVectorLike(model) ? vectorOver(transposeOf(columns)) : new Matrix(columns);
}
