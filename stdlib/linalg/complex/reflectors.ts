// A complex reflector is H = I − τvvᴴ. Made for a vector x, it takes x to a real multiple of e₁: Hᴴx = βe₁.

import { blockOf, columnOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "../dense/arena.ts";
import { trailing } from "../dense/blocks.ts";
import { normOf } from "../dense/scaling.ts";
import { elementOf, mapParts, type Pair } from "./pair.ts";
import { Scalar } from "./scalar.ts";

export type ComplexBlock = Pair<Block>;

export interface ComplexReflector {
  v: ComplexBlock;
  tau: Scalar;
  beta: number;
}

export function trailingPart(a: ComplexBlock, row: number, col: number): ComplexBlock {
  return mapParts(a, (part) => trailing(part, row, col));
}

/** Column `col`, from `row` down. */
export function columnPart(a: ComplexBlock, row: number, col: number): ComplexBlock {
  return mapParts(a, (part) => blockOf(part, row, col, part.rows - row, 1));
}

/** Overwrites the column `x` with v. */
export function makeComplexReflector(space: Arena, x: ComplexBlock): ComplexReflector {
  const { heap, kernels } = space;
  const { offset: re, rows: n } = x.real;
  const { offset: im } = x.imag;
  const unit = powerOfTwoNear(Math.max(kernels.largestMagnitude(n, re), kernels.largestMagnitude(n, im)));
  kernels.divide(n, unit, re);
  kernels.divide(n, unit, im);
  const length = Math.hypot(normOf(space, n, re), normOf(space, n, im));
  if (length === 0) return { v: x, tau: new Scalar(0, 0), beta: 0 };

  const beta = heap[re] < 0 ? length : -length;
  const lead = new Scalar(heap[re] - beta, heap[im]);
  const inverse = new Scalar(1, 0).div(lead);
  for (let i = 1; i < n; i++) {
    const real = heap[re + i] * inverse.real - heap[im + i] * inverse.imag;
    heap[im + i] = heap[re + i] * inverse.imag + heap[im + i] * inverse.real;
    heap[re + i] = real;
  }
  heap[re] = 1;
  heap[im] = 0;
  return { v: x, tau: lead.div(new Scalar(-beta, 0)), beta: beta * unit };
}

/** C = HC, or HᴴC with `adjoint`. */
export function reflectComplexRows(space: Arena, h: ComplexReflector, c: ComplexBlock, adjoint: boolean): void {
  checkInterrupt();
  const weight = (adjoint ? h.tau.conj() : h.tau).neg();
  for (let col = 0; col < c.real.cols; col++) {
    const column = mapParts(c, (part) => columnOf(part, col));
    addScaled(space, weight.mul(innerProduct(space, h.v, column)), h.v, column);
  }
}

/** C = CH. It borrows two columns. */
export function reflectComplexColumns(space: Arena, { v, tau }: ComplexReflector, c: ComplexBlock): void {
  checkInterrupt();
  space.borrow(() => {
    const image = mapParts(c, ({ rows }) => space.zeros(rows, 1));
    const factorOf = (col: number): Scalar => new Scalar(...elementOf(v, col, 0));
    for (let col = 0; col < c.real.cols; col++) addScaled(space, factorOf(col), columnPart(c, 0, col), image);
    for (let col = 0; col < c.real.cols; col++) {
      addScaled(space, tau.mul(factorOf(col).conj()).neg(), image, columnPart(c, 0, col));
    }
  });
}

/** xᴴy. */
function innerProduct({ kernels }: Arena, x: ComplexBlock, y: ComplexBlock): Scalar {
  const dot = (left: Block, right: Block): number => kernels.dot(left.rows, left.offset, right.offset);
  return new Scalar(dot(x.real, y.real) + dot(x.imag, y.imag), dot(x.real, y.imag) - dot(x.imag, y.real));
}

/** y += αx. */
export function addScaled({ kernels }: Arena, alpha: Scalar, x: ComplexBlock, y: ComplexBlock): void {
  const n = x.real.rows;
  kernels.addScaled(n, alpha.real, x.real.offset, y.real.offset);
  kernels.addScaled(n, -alpha.imag, x.imag.offset, y.real.offset);
  kernels.addScaled(n, alpha.real, x.imag.offset, y.imag.offset);
  kernels.addScaled(n, alpha.imag, x.real.offset, y.imag.offset);
}
