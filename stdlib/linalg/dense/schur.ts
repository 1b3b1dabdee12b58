// Francis's double-shift QR iteration, from Hessenberg to real Schur form.
import { ConvergenceError } from "../../core/errors.ts";
import { blockOf, indexAt, transposeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Block } from "../arrays/transfer.ts";
import type { Arena } from "./arena.ts";
import { makeReflector } from "./householder.ts";
import { Rotation } from "./rotations.ts";

const MOST_SWEEPS_PER_VALUE = 300;
/** After so many sweeps in vain, an arbitrary shift breaks the cycle. */
const SWEEPS_BETWEEN_KICKS = 10;
const NEAR_UNDERFLOW = 1e-290;

/** Eigenvalues in the order of the diagonal. Of a conjugate pair, the one above the real axis comes first. */
export interface Spectrum {
  real: Float64Array;
  imag: Float64Array;
}

/**
 * Gives the eigenvalues of H. With `z`, H becomes upper triangular but for a 2×2 block for each complex pair, and `z`
 * is multiplied by the transform; without it, H is only worked on as far as the values need. It takes one vector of 3.
 */
export function reduceToSchur(space: Arena, h: Block, z?: Block): Spectrum {
  const spectrum = { real: allocate(Float64Array, h.rows), imag: allocate(Float64Array, h.rows) };
  const iteration = new FrancisIteration(space, h, z);
  for (let last = h.rows - 1, sweeps = 0; last >= 0; ) {
    checkInterrupt();
    const first = iteration.startOfBlock(last);
    if (last - first >= 2) {
      if (++sweeps > MOST_SWEEPS_PER_VALUE) throw new ConvergenceError("The QR iteration did not converge");
      iteration.sweep(first, last, sweeps);
      continue;
    }
    if (first === last) spectrum.real[last] = space.heap[indexAt(h, last, last)];
    else iteration.finishPair(first, spectrum);
    last = first - 1;
    sweeps = 0;
  }
  return spectrum;
}

/**
 * The eigenvalues of [[a, b], [c, d]]. Complex ones are `d + offset` ± i·`imag`. Real ones are `d + offset` and, closer
 * to d, `d + nearOffset`.
 */
function eigenvaluesOfPair(
  a: number,
  b: number,
  c: number,
  d: number,
): { offset: number; nearOffset: number; imag: number } {
  if (b === 0 || c === 0) return { offset: a - d, nearOffset: 0, imag: 0 };
  const halfGap = (a - d) / 2;
  const unit = Math.max(Math.abs(halfGap), Math.sqrt(Math.abs(b)) * Math.sqrt(Math.abs(c)));
  const discriminant = (halfGap / unit) ** 2 + (b / unit) * (c / unit);
  const root = unit * Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return { offset: halfGap, nearOffset: halfGap, imag: root };
  const offset = halfGap < 0 ? halfGap - root : halfGap + root;
  return { offset, nearOffset: -(b / offset) * c, imag: 0 };
}

class FrancisIteration {
  private readonly bulge: number;
  private readonly rotation: Rotation = new Rotation();

  constructor(
    private readonly space: Arena,
    private readonly h: Block,
    private readonly z: Block | undefined,
  ) {
    this.bulge = space.vector(3);
  }

  /** The first row of the unreduced block that ends at `last`. */
  startOfBlock(last: number): number {
    for (let k = last; k > 0; k--) {
      let nearby = Math.abs(this.at(k - 1, k - 1)) + Math.abs(this.at(k, k));
      if (nearby === 0)
        nearby = Math.abs(k > 1 ? this.at(k - 1, k - 2) : 0) + Math.abs(k < last ? this.at(k + 1, k) : 0);
      if (Math.abs(this.at(k, k - 1)) > Number.EPSILON * nearby + NEAR_UNDERFLOW) continue;
      this.space.heap[indexAt(this.h, k, k - 1)] = 0;
      return k;
    }
    return 0;
  }

  /** Records the eigenvalues of the 2×2 block at `k`, and makes it triangular if they are real. */
  finishPair(k: number, { real, imag }: Spectrum): void {
    const corner = this.at(k + 1, k + 1);
    const pair = eigenvaluesOfPair(this.at(k, k), this.at(k, k + 1), this.at(k + 1, k), corner);
    real[k] = corner + pair.offset;
    real[k + 1] = corner + pair.nearOffset;
    if (pair.imag !== 0) {
      imag[k] = pair.imag;
      imag[k + 1] = -pair.imag;
      return;
    }
    this.rotation.aim(pair.offset, this.at(k + 1, k));
    this.rotate(k, k, k + 1);
    this.space.heap[indexAt(this.h, k + 1, k)] = 0;
  }

  /** Chases one bulge down the block. `attempt` counts the sweeps since the last eigenvalue was found. */
  sweep(first: number, last: number, attempt: number): void {
    const { h, z, bulge } = this;
    const { heap, kernels } = this.space;
    const [top, end] = z ? [0, h.cols] : [first, last + 1];
    this.startBulge(first, last, attempt);
    for (let k = first; k < last - 1; k++) {
      const v = k === first ? bulge : indexAt(h, k, k - 1);
      const tau = makeReflector(this.space, 3, v);
      const v1 = heap[v + 1];
      const v2 = heap[v + 2];
      heap[v + 1] = 0;
      heap[v + 2] = 0;
      kernels.reflectTriples(end - k, indexAt(h, k, k), 1, h.colStride, tau, v1, v2);
      kernels.reflectTriples(Math.min(k + 3, last) + 1 - top, indexAt(h, top, k), h.colStride, 1, tau, v1, v2);
      if (z) kernels.reflectTriples(z.rows, indexAt(z, 0, k), z.colStride, 1, tau, v1, v2);
    }
    const rest = indexAt(h, last - 1, last - 2);
    heap[rest] = this.rotation.aim(heap[rest], heap[rest + 1]);
    heap[rest + 1] = 0;
    this.rotate(last - 1, first, last);
  }

  /** The direction of the first column of (H − σ)(H − σ̄). */
  private startBulge(first: number, last: number, attempt: number): void {
    const [shift, imag] = this.shiftFor(first, last, attempt);
    const gap = this.at(first, first) - shift;
    const unit = Math.abs(gap) + imag + Math.abs(this.at(first + 1, first));
    const below = this.at(first + 1, first) / unit;
    const { heap } = this.space;
    heap[this.bulge] = below * this.at(first, first + 1) + gap * (gap / unit) + imag * (imag / unit);
    heap[this.bulge + 1] = below * (gap + (this.at(first + 1, first + 1) - shift));
    heap[this.bulge + 2] = below * this.at(first + 2, first + 1);
  }

  private shiftFor(first: number, last: number, attempt: number): [real: number, imag: number] {
    if (attempt % SWEEPS_BETWEEN_KICKS === 0) {
      const [corner, k] = attempt % (2 * SWEEPS_BETWEEN_KICKS) === 0 ? [last, last - 1] : [first, first + 1];
      const size = Math.abs(this.at(k, k - 1)) + Math.abs(this.at(k + 1, k));
      return [this.at(corner, corner) + 0.75 * size, 0.66 * size];
    }
    const corner = this.at(last, last);
    const pair = eigenvaluesOfPair(
      this.at(last - 1, last - 1),
      this.at(last - 1, last),
      this.at(last, last - 1),
      corner,
    );
    return [corner + pair.nearOffset, pair.imag];
  }

  /** Applies the rotation to rows and columns k and k + 1, the last two of the block first..last. */
  private rotate(k: number, first: number, last: number): void {
    const { h, z, rotation } = this;
    const [top, end] = z ? [0, h.cols] : [first, last + 1];
    rotation.applyTo(transposeOf(blockOf(h, k, k, 2, end - k)));
    rotation.applyTo(blockOf(h, top, k, last + 1 - top, 2));
    if (z) rotation.applyTo(blockOf(z, 0, k, z.rows, 2));
  }

  private at(row: number, col: number): number {
    return this.space.heap[indexAt(this.h, row, col)];
  }
}
