import type { Chunks } from "../../../core/files/chunks.ts";
import { bytesOf } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { checkInterrupt } from "../../../core/host.ts";
import { cutOff } from "../codec/codec.ts";

/** What `ByteReader.next` gives when no byte is left. */
export const END = -1;

/** Reads a stream from start to end, and polls the interrupt at each of its pieces. */
export class ByteReader {
  private readonly chunks: Iterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  private at: number = 0;
  private passed: number = 0;

  constructor(chunks: Chunks) {
    this.chunks = chunks[Symbol.iterator]();
  }

  /** How many bytes have been read. */
  get position(): number {
    return this.passed + this.at;
  }

  /** The next byte, or `END`. */
  next(): number {
    return this.at < this.chunk.length || this.advance() ? this.chunk[this.at++] : END;
  }

  /** The next byte or `END`, without passing it. */
  peek(): number {
    return this.at < this.chunk.length || this.advance() ? this.chunk[this.at] : END;
  }

  /** The next byte, which must be there. */
  byte(): number {
    const byte = this.next();
    if (byte === END) throw cutOff();
    return byte;
  }

  fill(target: Uint8Array): void {
    for (let done = 0; done < target.length; ) {
      const count = this.available(target.length - done);
      target.set(this.chunk.subarray(this.at, this.at + count), done);
      this.at += count;
      done += count;
    }
  }

  skip(length: number): void {
    for (let left = length; left > 0; ) {
      const count = this.available(left);
      this.at += count;
      left -= count;
    }
  }

  /** Lets the stream free what it holds. */
  close(): void {
    this.chunks.return?.();
  }

  private available(wanted: number): number {
    if (this.peek() === END) throw cutOff();
    return Math.min(wanted, this.chunk.length - this.at);
  }

  private advance(): boolean {
    while (this.at >= this.chunk.length) {
      checkInterrupt();
      const { done, value } = this.chunks.next();
      if (done) return false;
      this.passed += this.chunk.length;
      this.chunk = value;
      this.at = 0;
    }
    return true;
  }
}

/** Exactly `length` bytes, with Buffer's methods for reading numbers. Do not write to them. */
export function bytesAt(source: ByteSource, position: number, length: number): Buffer {
  if (position + length > source.size) throw cutOff();
  const bytes = source.read(position, length);
  if (bytes.length < length) throw cutOff();
  return bytesOf(bytes);
}
