import { allocate, checkInterrupt } from "./host.ts";

const POLL_MASK = 0xfff;

/** A growing list that is charged to the memory limit, and polls the interrupt as it fills. */
export class IntegerList {
  private data: Int32Array = new Int32Array(12);
  private length: number = 0;

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = allocate(Int32Array, 2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
    if ((this.length & POLL_MASK) === 0) checkInterrupt();
  }

  /** A view of the values so far. */
  values(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
