import { checkInterrupt } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import type { Block } from "../arrays/transfer.ts";
import { type Arena, roomFor } from "./arena.ts";

const NUMBERS_PER_ROTATION = 4;
const LONGEST_QUEUE = 8192;

/** A plane rotation, aimed again and again so that inner loops allocate nothing. */
export class Rotation {
  cosine: number = 1;
  sine: number = 0;

  /** Becomes the rotation that takes (x, y) to (length, 0), and gives the length. */
  aim(x: number, y: number): number {
    const squares = x * x + y * y;
    if (!(squares > 1e-290 && squares < 1e290)) return this.aimExtreme(x, y);
    const length = Math.sqrt(squares);
    this.cosine = x / length;
    this.sine = y / length;
    return length;
  }

  /** Rotates the two columns of `pair`, which may be a transposed view. */
  applyTo({ data, offset, rows, rowStride, colStride }: Block): void {
    const { cosine, sine } = this;
    for (let row = 0, at = offset; row < rows; row++, at += rowStride) {
      const x = data[at];
      const y = data[at + colStride];
      data[at] = cosine * x + sine * y;
      data[at + colStride] = cosine * y - sine * x;
    }
  }

  private aimExtreme(x: number, y: number): number {
    const unit = powerOfTwoNear(Math.max(Math.abs(x), Math.abs(y)));
    const length = Math.hypot(x / unit, y / unit);
    this.cosine = length === 0 ? 1 : x / unit / length;
    this.sine = length === 0 ? 0 : y / unit / length;
    return length * unit;
  }
}

function queueLength(columns: number): number {
  return Math.min(LONGEST_QUEUE, Math.ceil((columns * columns) / 4));
}

export function rotationRoom(columns: number): number {
  return roomFor(NUMBERS_PER_ROTATION * queueLength(columns));
}

/** Rotations of a matrix's columns, held back so that a few rows at a time can take many of them while in cache. */
export class RotationQueue {
  private readonly start: number;
  private readonly capacity: number;
  private count: number = 0;

  constructor(
    private readonly space: Arena,
    private readonly target: Block,
  ) {
    this.capacity = queueLength(target.cols);
    this.start = space.uncleared(NUMBERS_PER_ROTATION * this.capacity, 1).offset;
  }

  add(first: number, second: number, { cosine, sine }: Rotation): void {
    const { heap } = this.space;
    const at = this.start + NUMBERS_PER_ROTATION * this.count;
    heap[at] = first * this.target.colStride;
    heap[at + 1] = second * this.target.colStride;
    heap[at + 2] = cosine;
    heap[at + 3] = sine;
    if (++this.count === this.capacity) this.flush();
  }

  flush(): void {
    checkInterrupt();
    this.space.kernels.rotate(this.target.rows, this.count, this.start, this.target.offset);
    this.count = 0;
  }
}
