import { allocate } from "../../../core/host.ts";

/** Writes the coded data of a scan, in which a 0 follows every 0xff so that it is no marker. */
export class BitWriter {
  private readonly bytes: Uint8Array;
  private length: number = 0;
  /** The last `count` bits are not yet in `bytes`. */
  private bits: number = 0;
  private count: number = 0;

  /** `capacity` is the most bytes that are written between two calls of `drain`. */
  constructor(capacity: number) {
    this.bytes = allocate(Uint8Array, capacity);
  }

  /** The low `length` bits of `value`, up to 16. */
  write(value: number, length: number): void {
    this.bits = (this.bits << length) | (value & ((1 << length) - 1));
    for (this.count += length; this.count >= 8; this.count -= 8) {
      const byte = (this.bits >> (this.count - 8)) & 0xff;
      this.bytes[this.length++] = byte;
      if (byte === 0xff) this.bytes[this.length++] = 0;
    }
  }

  padToByte(): void {
    this.write(0xff, (8 - this.count) % 8);
  }

  /** The whole bytes so far, valid until the next `write`. */
  drain(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }
}
