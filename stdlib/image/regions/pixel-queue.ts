import { allocate } from "../../core/host.ts";

const SLOT_BITS = 12;
// In place of the next pixel of a chain.
const END = -1;
const GONE = -2;

const hashed = new Float64Array(1);
const hashedHalves = new Int32Array(hashed.buffer);

/**
 * Pixels that leave lowest first, and of equal ones the first to have come. It is a binary heap of chains of equally high
 * pixels, so a picture of few levels needs constant time for each. A pixel may come only once.
 */
export class PixelQueue {
  /** Triples of a chain's height, its time of arrival and its first pixel. */
  private entries: Float64Array = new Float64Array(3 * 256);
  private size: number = 0;
  private arrivals: number = 0;
  private readonly next: Int32Array;
  /** By a hash of the height, the last pixel to have come. A collision merely starts another chain. */
  private readonly lastPixels: Int32Array = new Int32Array(2 ** SLOT_BITS);
  private readonly lastHeights: Float64Array = new Float64Array(2 ** SLOT_BITS).fill(Number.NaN);

  constructor(pixels: number) {
    this.next = allocate(Int32Array, pixels);
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  push(pixel: number, height: number): void {
    const { next, lastPixels, lastHeights } = this;
    // Adding 0 gives both zeros one hash.
    hashed[0] = height + 0;
    const slot = Math.imul(hashedHalves[0] ^ hashedHalves[1], 0x9e3779b1) >>> (32 - SLOT_BITS);
    if (lastHeights[slot] === height && next[lastPixels[slot]] === END) next[lastPixels[slot]] = pixel;
    else this.addChain(pixel, height);
    next[pixel] = END;
    lastPixels[slot] = pixel;
    lastHeights[slot] = height;
  }

  pop(): number {
    const { entries, next } = this;
    const pixel = entries[2] | 0;
    if (next[pixel] === END) this.removeFirstChain();
    else entries[2] = next[pixel];
    next[pixel] = GONE;
    return pixel;
  }

  private addChain(pixel: number, height: number): void {
    if (3 * this.size === this.entries.length) {
      const larger = allocate(Float64Array, 2 * this.entries.length);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.rise(this.size++, height, this.arrivals++, pixel);
  }

  /** Sinks the gap to a leaf, from which the last entry rises: that takes half the comparisons of sinking the entry. */
  private removeFirstChain(): void {
    const { entries } = this;
    const size = --this.size;
    let gap = 0;
    for (let child = 1; child < size; child = 2 * gap + 1) {
      const at = 3 * child;
      if (child + 1 < size && this.isAfter(at, entries[at + 3], entries[at + 4])) child++;
      this.move(child, gap);
      gap = child;
    }
    this.rise(gap, entries[3 * size], entries[3 * size + 1], entries[3 * size + 2]);
  }

  private rise(from: number, height: number, arrival: number, pixel: number): void {
    const { entries } = this;
    let gap = from;
    while (gap > 0) {
      const parent = (gap - 1) >> 1;
      if (!this.isAfter(3 * parent, height, arrival)) break;
      this.move(parent, gap);
      gap = parent;
    }
    entries[3 * gap] = height;
    entries[3 * gap + 1] = arrival;
    entries[3 * gap + 2] = pixel;
  }

  private isAfter(at: number, height: number, arrival: number): boolean {
    const { entries } = this;
    return entries[at] > height || (entries[at] === height && entries[at + 1] > arrival);
  }

  private move(from: number, to: number): void {
    const { entries } = this;
    entries[3 * to] = entries[3 * from];
    entries[3 * to + 1] = entries[3 * from + 1];
    entries[3 * to + 2] = entries[3 * from + 2];
  }
}
