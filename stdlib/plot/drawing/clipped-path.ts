import { copyInSteps } from "../../../common/copy-in-steps.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Rect } from "../../core/rectangle.ts";

const FIRST_LENGTH = 16;

/** Collects the parts of a line that lie in a box. */
export class ClippedPath {
  private room: Float32Array = new Float32Array(FIRST_LENGTH);
  private length: number = 0;
  private readonly box: Rect;
  private x: number = Number.NaN;
  private y: number = Number.NaN;
  private joined: boolean = false;

  constructor(box: Rect) {
    this.box = box;
  }

  get points(): Float32Array {
    return this.room.subarray(0, this.length);
  }

  lift(): void {
    this.x = Number.NaN;
    this.joined = false;
  }

  /** Starts a new part. */
  segment(fromX: number, fromY: number, x: number, y: number): void {
    this.x = fromX;
    this.y = fromY;
    this.joined = false;
    this.lineTo(x, y);
  }

  /** Liang–Barsky clipping. The first point after a gap is a segment of no length, so that a lone one shows. */
  lineTo(x: number, y: number): void {
    const [fromX, fromY] = Number.isNaN(this.x) ? [x, y] : [this.x, this.y];
    const { box } = this;
    const [dx, dy] = [x - fromX, y - fromY];
    const enter = Math.max(0, entry(fromX, dx, box.x, box.width), entry(fromY, dy, box.y, box.height));
    const leave = 1 - Math.max(0, entry(x, -dx, box.x, box.width), entry(y, -dy, box.y, box.height));
    if (enter <= leave) {
      if (!this.joined) {
        if (this.length > 0) this.push(Number.NaN, Number.NaN);
        this.push(fromX + enter * dx, fromY + enter * dy);
      }
      this.push(fromX + leave * dx, fromY + leave * dy);
    }
    this.joined = enter <= leave && leave === 1;
    this.x = x;
    this.y = y;
  }

  private push(x: number, y: number): void {
    if (this.length === this.room.length) this.grow();
    this.room[this.length++] = x;
    this.room[this.length++] = y;
  }

  private grow(): void {
    const larger = allocate(Float32Array, 2 * this.length);
    copyInSteps(larger, this.room, 0, checkInterrupt);
    this.room = larger;
  }
}

/** How far along a step from `from` the band from `start` to `start + length` begins. */
export function entry(from: number, step: number, start: number, length: number): number {
  if (step === 0) return from >= start && from <= start + length ? 0 : Infinity;
  return ((step > 0 ? start : start + length) - from) / step;
}
