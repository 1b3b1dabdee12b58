import { damaged } from "../../codec/codec.ts";

export function invalid(part: string): Error {
  return damaged(`its Zstandard data has ${part}`);
}

export function highestBit(value: number): number {
  return 31 - Math.clz32(value);
}

/** Up to 24 bits, from bit `position` of a little-endian number. Past its end they are 0. */
function bitsAt(bytes: Uint8Array, position: number, length: number): number {
  const at = position >> 3;
  let word = 0;
  if (at + 3 < bytes.length) word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  else for (let i = bytes.length - 1; i >= at; i--) word = (word << 8) | bytes[i];
  return (word >> (position & 7)) & ((1 << length) - 1);
}

/** The headers and tables of a block, from the lowest bit up. */
export class ForwardBits {
  private position: number = 0;

  constructor(private readonly bytes: Uint8Array) {}

  peek(length: number): number {
    return bitsAt(this.bytes, this.position, length);
  }

  read(length: number): number {
    const value = this.peek(length);
    this.position += length;
    if (this.position > 8 * this.bytes.length) throw invalid("a block that ends too early");
    return value;
  }

  /** The next `count` whole bytes, or all that are left. */
  take(count?: number): Uint8Array {
    const start = Math.ceil(this.position / 8);
    const end = count === undefined ? this.bytes.length : start + count;
    if (end < start || end > this.bytes.length) throw invalid("a block that ends too early");
    this.position = 8 * end;
    return this.bytes.subarray(start, end);
  }
}

/** Coded symbols, from below the highest set bit down. Below the start it reads zeros, and `left` turns negative. */
export class BackwardBits {
  left: number;

  constructor(private readonly bytes: Uint8Array) {
    const last = bytes.at(-1);
    if (!last) throw invalid("a bit stream without an end mark");
    this.left = 8 * (bytes.length - 1) + highestBit(last);
  }

  peek(length: number): number {
    const start = this.left - length;
    if (start >= 0) return bitsAt(this.bytes, start, length);
    return this.left > 0 ? bitsAt(this.bytes, 0, this.left) << -start : 0;
  }

  read(length: number): number {
    if (length > 24) return this.read(length - 16) * 2 ** 16 + this.read(16);
    const value = this.peek(length);
    this.left -= length;
    return value;
  }

  checkUsedUp(): void {
    if (this.left !== 0) throw invalid("a bit stream of the wrong length");
  }
}
