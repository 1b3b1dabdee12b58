import { type Grid, indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { largestMagnitude } from "../arrays/reductions.ts";
import { checkSquare } from "../arrays/shapes.ts";
import { allocateBlock, type Block } from "../arrays/transfer.ts";
import { repeatedRow } from "../arrays/views.ts";
import { type Arena, roomFor, withArena } from "../dense/arena.ts";
import { type Balance, balance } from "../dense/balance.ts";
import { clearBelow, trailing } from "../dense/blocks.ts";
import { reduceToHessenberg } from "../dense/condensed-forms.ts";
import { expandReflectors, reflectorRoom } from "../dense/householder.ts";
import { addProduct } from "../dense/multiply.ts";
import { product } from "../dense/product.ts";
import { bringIntoRange } from "../dense/scaling.ts";
import { reduceToSchur, type Spectrum } from "../dense/schur.ts";
import { checkFinite } from "../solvers/checks.ts";
import { multiply, subtract } from "./loops.ts";
import { combinePairs, magnitudesOf, mapParts, type Pair } from "./pair.ts";
import { findSchurVectors } from "./schur-vectors.ts";

/** The largest residual that passes, for each row and beside the largest element. */
const RESIDUAL_PER_ROW = 10 * Number.EPSILON;

/** The values are one row, by descending real part. */
interface Eigensystem {
  values: Pair<Block>;
  vectors: Pair<Block>;
  wasScaled: boolean;
}

export function generalEigenvalues(a: Grid): Pair {
  checkSquare("eigvals", a);
  return decompose(a, checkFinite(a), false, true).values;
}

/** Balancing mostly helps, but it can spoil the vectors of a nearly reducible matrix (Watkins). Then it is left out. */
export function generalEigen(a: Grid): { values: Pair; vectors: Pair } {
  checkSquare("eig", a);
  const magnitude = checkFinite(a);
  const balanced = decompose(a, magnitude, true, true);
  const isSound = !balanced.wasScaled || largestResidual(a, balanced) <= RESIDUAL_PER_ROW * a.rows * magnitude;
  return isSound ? balanced : decompose(a, magnitude, true, false);
}

function largestResidual(a: Grid, { values, vectors }: Eigensystem): number {
  const images = mapParts(vectors, (part) => product(a, part));
  const multiples = combinePairs(
    vectors,
    mapParts(values, (part) => repeatedRow(part, a.rows)),
    multiply,
    "f64",
  );
  return largestMagnitude(magnitudesOf(combinePairs(images, multiples, subtract, "f64")));
}

function decompose(a: Grid, magnitude: number, withVectors: boolean, mayScale: boolean): Eigensystem {
  const n = a.rows;
  const values = allocatePair(1, n);
  const vectors = withVectors ? allocatePair(n, n) : allocatePair(0, 0);
  if (n === 0) return { values, vectors, wasScaled: false };
  const vectorRoom = withVectors ? 2 * roomFor(n, n) + reflectorRoom(n, n) : 0;
  return withArena(roomFor(n, n) + 3 * roomFor(n) + roomFor(3) + vectorRoom, (space) => {
    const h = space.load(a);
    const unit = bringIntoRange(space, h, magnitude);
    const balancing = balance(space, h, mayScale);
    const q = reduceToHessenberg(space, h);
    const z = withVectors ? space.identity(n, n) : undefined;
    if (z) expandReflectors(space, q, trailing(z, 1, 1));
    const spectrum = reduceToSchur(space, clearBelow(h, -1), z);
    const order = orderOf(spectrum);
    for (const [place, k] of order.entries()) {
      values.real.data[place] = spectrum.real[k] * unit;
      values.imag.data[place] = spectrum.imag[k] * unit;
    }
    if (z) {
      const packed = packedVectors(space, h, z, spectrum);
      for (const [place, k] of order.entries()) storeVector(vectors, place, packed, k, spectrum.imag[k], balancing);
    }
    return { values, vectors, wasScaled: balancing.scales.some((scale) => scale !== 1) };
  });
}

function allocatePair(rows: number, cols: number): Pair<Block> {
  return { real: allocateBlock(rows, cols), imag: allocateBlock(rows, cols) };
}

/** The sort is stable, so conjugates stay side by side. */
function orderOf({ real, imag }: Spectrum): Int32Array {
  const order = allocate(Int32Array, real.length).map((_, k) => k);
  return order.sort((i, j) => real[j] - real[i] || Math.abs(imag[j]) - Math.abs(imag[i]));
}

/** The vectors of the balanced matrix, a complex pair as two columns of parts. They take T's place. */
function packedVectors(space: Arena, t: Block, z: Block, spectrum: Spectrum): Block {
  const x = space.zeros(t.rows, t.cols);
  findSchurVectors(space, t, spectrum, x);
  space.heap.fill(0, t.offset, indexAt(t, 0, t.cols));
  addProduct(space, t, 1, z, x);
  return t;
}

/** Stores vector k in column `place`, with length 1 and with its largest element real and positive. */
function storeVector(
  target: Pair<Block>,
  place: number,
  packed: Block,
  k: number,
  imag: number,
  balancing: Balance,
): void {
  checkInterrupt();
  const { data: heap, rows: n } = packed;
  const { order, scales } = balancing;
  const re = indexAt(packed, 0, imag < 0 ? k - 1 : k);
  const im = imag === 0 ? re : re + packed.colStride;
  const sign = Math.sign(imag);
  let largest = 0;
  for (let i = 0; i < n; i++)
    largest = Math.max(largest, scales[i] * (Math.abs(heap[re + i]) + Math.abs(heap[im + i])));
  const realAt = (i: number): number => (heap[re + i] * scales[i]) / largest;
  const imagAt = (i: number): number => (sign * heap[im + i] * scales[i]) / largest;

  let squares = 0;
  let peak = 0;
  let peakSquare = 0;
  for (let i = 0; i < n; i++) {
    const square = realAt(i) ** 2 + imagAt(i) ** 2;
    squares += square;
    if (square > peakSquare) [peak, peakSquare] = [i, square];
  }
  const divisor = Math.sqrt(squares * peakSquare);
  const [peakRe, peakIm] = [realAt(peak), imagAt(peak)];
  for (let i = 0; i < n; i++) {
    const at = order[i] * n + place;
    target.real.data[at] = (realAt(i) * peakRe + imagAt(i) * peakIm) / divisor;
    if (imag !== 0) target.imag.data[at] = (imagAt(i) * peakRe - realAt(i) * peakIm) / divisor;
  }
}
