// Turns what callers pass, complex or real, into pairs of grids.

import { type Grid, transposeOf } from "../core/grid.ts";
import { reserve } from "../core/host.ts";
import { copyOf } from "./arrays/copy.ts";
import { combine } from "./arrays/elementwise.ts";
import * as loops from "./arrays/loops.ts";
import { mismatch, type Shape, shapeOf } from "./arrays/shapes.ts";
import { mapParts, type Pair, repeated, withZeroImag } from "./complex/pair.ts";
import type { ComplexLike } from "./complex.ts";
import type { ComplexMatrixLike } from "./complex-matrix.ts";
import type { ComplexVectorLike } from "./complex-vector.ts";
import { gridOf, lineOf } from "./operands.ts";

/** What one `Complex` takes in V8, with its place in an array. */
export const COMPLEX_BYTES = 80;

export type ComplexArrayLike = ComplexVectorLike | ComplexMatrixLike;

/** Storage for reading only, and its shape. A vector is one row. */
export interface ComplexOperand {
  parts: Pair;
  shape: Shape;
}

export function isScalar(value: unknown): value is ComplexLike {
  return typeof value === "number" || (typeof value === "object" && value !== null && "isComplexNumber" in value);
}

export function realOf(value: ComplexLike): number {
  return typeof value === "number" ? value : value.real();
}

export function imagOf(value: ComplexLike): number {
  return typeof value === "number" ? 0 : value.imag();
}

export function operandOf(value: ComplexArrayLike): ComplexOperand {
  const parts = partsOf(value);
  return { parts, shape: shapeOf(parts.real, isComplexVectorLike(value)) };
}

export function isComplexVectorLike(value: ComplexArrayLike): value is ComplexVectorLike {
  if (!("length" in value)) return false;
  return "grid" in value || "parts" in value || value.length === 0 || isScalar(value[0]);
}

export function partsOf(value: ComplexArrayLike): Pair {
  if ("parts" in value) return value.parts;
  if ("grid" in value) return withZeroImag(value.grid);
  if (isComplexVectorLike(value)) {
    if (ArrayBuffer.isView(value)) return withZeroImag(lineOf(value as ArrayLike<number>));
    reserve(value.length * COMPLEX_BYTES);
    const numbers = Array.from(value as ArrayLike<ComplexLike>);
    return { real: lineOf(numbers.map(realOf)), imag: lineOf(numbers.map(imagOf)) };
  }
  const rows = value.map(partsOf);
  const gather = (part: keyof Pair): Grid => gridOf(rows.map((row) => ({ grid: row[part], length: row[part].cols })));
  return { real: gather("real"), imag: gather("imag") };
}

/** The storage of a matrix, or of a vector as one column. */
export function complexColumnsOf(value: ComplexArrayLike): Pair {
  return isComplexVectorLike(value) ? mapParts(partsOf(value), transposeOf) : partsOf(value);
}

/** The second operand of element-wise arithmetic: of the same shape, or a number that stands for every element. */
export function matchingParts(action: string, left: ComplexOperand, other: ComplexArrayLike | ComplexLike): Pair {
  if (isScalar(other)) {
    return { real: repeated(realOf(other), left.parts.real), imag: repeated(imagOf(other), left.parts.real) };
  }
  const { parts, shape } = operandOf(other);
  if (shape.rows === left.shape.rows && shape.cols === left.shape.cols) return parts;
  throw mismatch(action, left.shape, shape, "the shapes differ");
}

/** A copy in f64 of `real` + i·`imag`. */
export function joined(real: ComplexArrayLike, imag?: ComplexArrayLike): Pair {
  const first = operandOf(real);
  if (imag === undefined) return mapParts(first.parts, (part) => copyOf(part, "f64"));
  const second = matchingParts("join", first, imag);
  return {
    real: combine(first.parts.real, second.imag, loops.subtract, "f64"),
    imag: combine(first.parts.imag, second.real, loops.add, "f64"),
  };
}
