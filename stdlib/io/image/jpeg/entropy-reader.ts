import { type ByteReader, END } from "../bytes/byte-reader.ts";
import { cutOff, damaged } from "../codec/codec.ts";
import { type HuffmanTable, QUICK_BITS } from "./huffman-table.ts";
import { findMarker, MARKER, readAfterEscape } from "./markers.ts";

/** Some cameras leave a few bytes before the last marker. */
const MOST_STRAY_BYTES = 8;

/** Reads the coded data of a scan, which ends at a marker or with the file. Past that it reads zeros. */
export class EntropyReader {
  /** The last `count` bits are unread. */
  private bits: number = 0;
  private count: number = 0;
  private marker: number = 0;
  private zerosAdded: number = 0;

  constructor(private readonly input: ByteReader) {}

  byte(): number {
    if (this.marker === 0) {
      const byte = this.input.next();
      if (byte !== 0xff && byte !== END) return byte;
      this.marker = this.input.peek() === END ? END : readAfterEscape(this.input);
      if (this.marker === 0) return byte;
    }
    this.zerosAdded += 8;
    return 0;
  }

  /** Up to 16 bits. */
  unsigned(length: number): number {
    if (this.count < length) this.refill();
    this.count -= length;
    return (this.bits >> this.count) & ((1 << length) - 1);
  }

  /** A value whose magnitude has `length` bits. Negative ones are stored inverted, so they start with 0. */
  signed(length: number): number {
    const value = this.unsigned(length);
    const negativeMask = (value - ((1 << length) >> 1)) >> 31;
    return value - (negativeMask & ((1 << length) - 1));
  }

  symbol(table: HuffmanTable): number {
    if (this.count < 16) this.refill();
    const next = (this.bits >> (this.count - 16)) & 0xffff;
    const entry = table.quick[next >> (16 - QUICK_BITS)] || table.findLong(next);
    this.count -= entry >> 8;
    return entry & 0xff;
  }

  /** Throws if any of the bits that were read lay past the end of the scan. */
  checkWithinScan(): void {
    if (this.count < this.zerosAdded) throw cutOff();
  }

  /** Passes the marker that follows the `index`th restart interval. */
  restart(index: number): void {
    if (this.finish() !== MARKER.firstRestart + (index % 8)) throw damaged("a restart marker is missing");
  }

  /** Drops the rest of the data, and gives the marker that ends it. */
  finish(): number {
    this.checkWithinScan();
    if (this.marker === END) throw cutOff();
    const marker = this.marker || findMarker(this.input);
    this.count = this.zerosAdded = 0;
    // Whatever follows the end of the picture is not its data.
    this.marker = marker === MARKER.endOfImage ? END : 0;
    return marker;
  }

  /** Whether more than padding lies between the last block and the next marker. */
  hasUnusedData(): boolean {
    let count = 0;
    while (this.marker === 0) if (this.byte() !== 0 && ++count > MOST_STRAY_BYTES) return true;
    return false;
  }

  /** Only the Huffman codes count the zeros: an arithmetic coder leaves out those at its end. */
  forgetZeros(): void {
    this.zerosAdded = 0;
  }

  private refill(): void {
    this.bits = (this.bits << 16) | (this.byte() << 8) | this.byte();
    this.count += 16;
  }
}
