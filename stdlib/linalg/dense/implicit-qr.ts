// The implicit QR iteration on symmetric tridiagonal and on bidiagonal matrices.
import { ConvergenceError } from "../../core/errors.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { Rotation, RotationQueue } from "./rotations.ts";

const MOST_SWEEPS_PER_VALUE = 60;
/** Beside the largest element, a coupling this small could make a bulge underflow, and is dropped. */
const SMALLEST_COUPLING = 1e-100;
/** Among nearly equal values, a shift has too few digits to shrink a coupling further. So each sweep asks for less. */
const TIGHTEST_TOLERANCE = Number.EPSILON / 2;
const LOOSEST_TOLERANCE = 32 * Number.EPSILON;

/** `couplings[k]` joins `diagonal[k]` and `diagonal[k + 1]`. The last one is zero. */
export interface Chain {
  diagonal: Float64Array;
  couplings: Float64Array;
}

export function allocateChain(size: number): Chain {
  return { diagonal: allocate(Float64Array, size), couplings: allocate(Float64Array, size) };
}

/** Leaves the eigenvalues on the diagonal, in any order, and multiplies `vectors` by the eigenvectors. */
export function diagonalizeTridiagonal(space: Arena, chain: Chain, vectors?: Block): void {
  space.borrow(() => {
    const queue = vectors && new RotationQueue(space, vectors);
    sweepUntilDiagonal(chain, (start, end) => tridiagonalSweep(chain, start, end, queue));
    queue?.flush();
  });
}

/** Leaves the singular values of an upper bidiagonal matrix on its diagonal, and multiplies U and V by the vectors. */
export function diagonalizeBidiagonal(space: Arena, chain: Chain, u?: Block, v?: Block): void {
  space.borrow(() => {
    const left = u && new RotationQueue(space, u);
    const right = v && new RotationQueue(space, v);
    sweepUntilDiagonal(chain, (start, end) => {
      const sweep = isNearlySingular(chain, start, end) ? zeroShiftSweep : bidiagonalSweep;
      // Read from its end, the matrix is upper bidiagonal again once it is transposed.
      if (start < end) sweep(chain, start, end, left, right);
      else sweep(chain, start, end, right, left);
    });
    left?.flush();
    right?.flush();
  });
  for (const [k, value] of chain.diagonal.entries()) {
    if (v && value < 0) space.kernels.divide(v.rows, -1, v.offset + k * v.colStride);
    chain.diagonal[k] = Math.abs(value);
  }
}

/** Sweeps the last unreduced block, from its larger end to its smaller, until no coupling is left. */
function sweepUntilDiagonal({ diagonal, couplings }: Chain, sweep: (start: number, end: number) => void): void {
  let largest = 0;
  for (let k = 0; k < diagonal.length; k++) largest = Math.max(largest, Math.abs(diagonal[k]), Math.abs(couplings[k]));
  // Part of a chain may lie near underflow though the whole does not.
  const unit = largest < SMALLEST_COUPLING ? powerOfTwoNear(largest) : 1;
  for (let k = 0; k < diagonal.length; k++) {
    diagonal[k] /= unit;
    couplings[k] /= unit;
  }
  const floor = SMALLEST_COUPLING * (largest / unit);

  let sweepsLeft = MOST_SWEEPS_PER_VALUE * diagonal.length;
  let blockTop = diagonal.length;
  let downwards = true;
  let tolerance = TIGHTEST_TOLERANCE;
  for (let last = diagonal.length - 1; last > 0; ) {
    let first = last;
    for (; first > 0; first--) {
      const nearby = Math.abs(diagonal[first - 1]) + Math.abs(diagonal[first]);
      if (Math.abs(couplings[first - 1]) <= tolerance * nearby + floor) break;
    }
    if (first > 0) couplings[first - 1] = 0;
    if (first === last) {
      last--;
      tolerance = TIGHTEST_TOLERANCE;
      continue;
    }
    if (sweepsLeft-- === 0) throw new ConvergenceError("The QR iteration did not converge");
    checkInterrupt();
    tolerance = Math.min(1.25 * tolerance, LOOSEST_TOLERANCE);
    if (last < blockTop) {
      blockTop = first;
      downwards = Math.abs(diagonal[first]) >= Math.abs(diagonal[last]);
    }
    if (downwards) sweep(first, last);
    else sweep(last, first);
  }
  for (let k = 0; k < diagonal.length; k++) diagonal[k] *= unit;
}

/** Chases the bulge of Wilkinson's shift from `start` to `end`, which may lie either way. */
function tridiagonalSweep(
  { diagonal: d, couplings: e }: Chain,
  start: number,
  end: number,
  queue?: RotationQueue,
): void {
  const step = start < end ? 1 : -1;
  const ahead = start < end ? 0 : -1;
  const lastCoupling = e[end - step + ahead];
  const gap = (d[end - step] - d[end]) / (2 * lastCoupling);
  const shift = d[end] - lastCoupling / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, 1));

  const rotation = new Rotation();
  let x = d[start] - shift;
  let bulge = e[start + ahead];
  for (let k = start; k !== end; k += step) {
    const link = k + ahead;
    const length = rotation.aim(x, bulge);
    const { cosine, sine } = rotation;
    if (k !== start) e[link - step] = length;
    const mixed = sine * (d[k + step] - d[k]) + 2 * cosine * e[link];
    d[k] += sine * mixed;
    d[k + step] -= sine * mixed;
    x = cosine * mixed - e[link];
    e[link] = x;
    if (k + step !== end) {
      bulge = sine * e[link + step];
      e[link + step] *= cosine;
    }
    queue?.add(k, k + step, rotation);
  }
}

/** A shifted sweep cannot pass a diagonal element that is as good as zero. */
function isNearlySingular({ diagonal, couplings }: Chain, start: number, end: number): boolean {
  const [first, last] = start < end ? [start, end] : [end, start];
  let least = Infinity;
  let most = 0;
  for (let k = first; k <= last; k++) {
    const magnitude = Math.abs(diagonal[k]);
    if (magnitude < least) least = magnitude;
    if (magnitude + Math.abs(couplings[k]) > most) most = magnitude + Math.abs(couplings[k]);
  }
  return least <= Number.EPSILON * most;
}

/** The smaller singular value of [[f, g], [0, h]], without cancellation. */
function smallerSingularValue(f: number, g: number, h: number): number {
  const [a, b] = [Math.abs(f), Math.abs(h)];
  return a * (b / ((Math.hypot(a + b, g) + Math.hypot(a - b, g)) / 2));
}

/** Golub and Kahan's step. */
function bidiagonalSweep(chain: Chain, start: number, end: number, left?: RotationQueue, right?: RotationQueue): void {
  const { diagonal: d, couplings: e } = chain;
  const step = start < end ? 1 : -1;
  const ahead = start < end ? 0 : -1;
  const shift = smallerSingularValue(d[end - step], e[end - step + ahead], d[end]);

  const [ofColumns, ofRows] = [new Rotation(), new Rotation()];
  let x = (Math.abs(d[start]) - shift) * (Math.sign(d[start]) + shift / d[start]);
  let bulge = e[start + ahead];
  for (let k = start; k !== end; k += step) {
    const link = k + ahead;
    const length = ofColumns.aim(x, bulge);
    if (k !== start) e[link - step] = length;
    const coupling = ofColumns.cosine * e[link] - ofColumns.sine * d[k];
    const next = ofColumns.cosine * d[k + step];
    d[k] = ofRows.aim(ofColumns.cosine * d[k] + ofColumns.sine * e[link], ofColumns.sine * d[k + step]);
    x = ofRows.cosine * coupling + ofRows.sine * next;
    e[link] = x;
    d[k + step] = ofRows.cosine * next - ofRows.sine * coupling;
    if (k + step !== end) {
      bulge = ofRows.sine * e[link + step];
      e[link + step] *= ofRows.cosine;
    }
    right?.add(k, k + step, ofColumns);
    left?.add(k, k + step, ofRows);
  }
}

/** Demmel and Kahan's step, which subtracts nothing and moves a zero on the diagonal to the end at once. */
function zeroShiftSweep(chain: Chain, start: number, end: number, left?: RotationQueue, right?: RotationQueue): void {
  const { diagonal: d, couplings: e } = chain;
  const step = start < end ? 1 : -1;
  const ahead = start < end ? 0 : -1;
  const [ofColumns, ofRows] = [new Rotation(), new Rotation()];
  for (let k = start; k !== end; k += step) {
    const length = ofColumns.aim(d[k] * ofColumns.cosine, e[k + ahead]);
    if (k !== start) e[k + ahead - step] = ofRows.sine * length;
    d[k] = ofRows.aim(ofRows.cosine * length, d[k + step] * ofColumns.sine);
    right?.add(k, k + step, ofColumns);
    left?.add(k, k + step, ofRows);
  }
  const last = d[end] * ofColumns.cosine;
  d[end] = last * ofRows.cosine;
  e[end - step + ahead] = last * ofRows.sine;
}
