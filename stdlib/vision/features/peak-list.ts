import { allocate, checkInterrupt } from "../../core/host.ts";

const FIELDS = 5;

export interface Peak {
  /** The place, between pixels. */
  x: number;
  y: number;
  /** The pixel, which is not always the nearest to (x, y). */
  col: number;
  row: number;
  strength: number;
}

/** Peaks, given back strongest first. A picture has far more than are wanted, so they stay packed and unsorted. */
export class PeakList {
  /** For each peak: strength, col, row, and the shift from that pixel in x and y. */
  private records: Float32Array = new Float32Array(0);
  private count: number = 0;
  /** A binary heap of the offsets of the peaks not yet taken. */
  private heap: Int32Array | undefined;

  get size(): number {
    return this.count;
  }

  /** That of the peak which `take` gives next, or 0 if none is left. */
  get nextStrength(): number {
    return this.count === 0 ? 0 : this.records[this.ordered()[0]];
  }

  /** All peaks are added before the first is looked at. */
  add(strength: number, col: number, row: number, shiftX: number, shiftY: number): void {
    const at = FIELDS * this.count++;
    if (at === this.records.length) {
      const larger = allocate(Float32Array, 2 * at + 16 * FIELDS);
      larger.set(this.records);
      this.records = larger;
    }
    const { records } = this;
    records[at] = strength;
    records[at + 1] = col;
    records[at + 2] = row;
    records[at + 3] = shiftX;
    records[at + 4] = shiftY;
  }

  /** Removes the strongest peak. The list must not be empty. */
  take(): Peak {
    const heap = this.ordered();
    const { records } = this;
    const [at] = heap;
    heap[0] = heap[--this.count];
    this.sink(heap, 0);
    const [col, row] = [records[at + 1], records[at + 2]];
    return { x: col + records[at + 3], y: row + records[at + 4], col, row, strength: records[at] };
  }

  private ordered(): Int32Array {
    if (this.heap) return this.heap;
    const heap = allocate(Int32Array, this.count);
    for (let i = 0; i < heap.length; i++) heap[i] = FIELDS * i;
    for (let i = heap.length >> 1; i-- > 0; ) this.sink(heap, i);
    this.heap = heap;
    return heap;
  }

  private sink(heap: Int32Array, start: number): void {
    checkInterrupt();
    const { records, count } = this;
    const sinking = heap[start];
    let place = start;
    for (let child = 2 * place + 1; child < count; place = child, child = 2 * child + 1) {
      if (child + 1 < count && records[heap[child + 1]] > records[heap[child]]) child++;
      if (records[heap[child]] <= records[sinking]) break;
      heap[place] = heap[child];
    }
    heap[place] = sinking;
  }
}
