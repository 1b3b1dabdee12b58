// LZW as in section 13 of TIFF 6.0, and as libtiff wrote it before that: low bit first, and widening one code later.
import { ByteReader, END } from "../bytes/byte-reader.ts";
import { CHUNK_BYTES, type Chunks } from "../bytes/chunks.ts";
import { damaged } from "../codec.ts";

const CLEAR = 256;
const END_OF_DATA = 257;
const FIRST_FREE = 258;
const FIRST_WIDTH = 9;
const LAST_WIDTH = 12;
const TABLE_SIZE = 1 << LAST_WIDTH;
const NO_CODE = -1;
const WORD_BYTES = 4;

/** Stops once it has given `size` bytes. */
export function* decodeLzw(input: Chunks, size: number): Generator<Uint8Array> {
  const decoder = new LzwDecoder(new ByteReader(input));
  const output = new Uint8Array(Math.min(size, CHUNK_BYTES) + TABLE_SIZE);
  for (let left = size; left > 0; ) {
    const wanted = Math.min(left, CHUNK_BYTES);
    const count = decoder.decode(new DataView(output.buffer), wanted);
    yield output.subarray(0, count);
    if (count < wanted) return;
    left -= count;
  }
}

class LzwDecoder {
  /** The string of a code is that of its prefix, which is whole words, and a tail of one to four bytes. */
  private readonly prefixes: Uint16Array = new Uint16Array(TABLE_SIZE);
  private readonly tails: Int32Array = new Int32Array(TABLE_SIZE);
  private readonly lengths: Uint16Array = new Uint16Array(TABLE_SIZE).fill(1, 0, CLEAR);
  private readonly isOldStyle: boolean;
  private nextFree: number = FIRST_FREE;
  private width: number = FIRST_WIDTH;
  private previous: number = NO_CODE;
  private previousFirstByte: number = 0;
  private bits: number;
  private bitCount: number = 8;

  constructor(private readonly input: ByteReader) {
    for (let byte = 0; byte < CLEAR; byte++) this.tails[byte] = byte;
    this.bits = input.byte();
    // A stream starts with CLEAR, whose bits tell their order.
    this.isOldStyle = this.bits === 0 && (input.peek() & 1) === 1;
  }

  /** Writes whole strings until there are `wanted` bytes or the data ends, and gives the number of bytes. */
  decode(output: DataView, wanted: number): number {
    const { prefixes, tails, lengths } = this;
    let at = 0;
    while (at < wanted) {
      const code = this.readCode();
      if (code === END_OF_DATA) break;
      if (code === CLEAR) {
        this.nextFree = FIRST_FREE;
        this.width = FIRST_WIDTH;
        this.previous = NO_CODE;
        continue;
      }
      // The one code that may be used before it is defined: the previous string and its own first byte.
      const isNew = code === this.nextFree && this.previous !== NO_CODE;
      if (isNew) this.define(this.previousFirstByte);
      else if (code >= this.nextFree) throw damaged("its LZW data has an undefined code");
      const length = lengths[code];
      let link = code;
      for (let to = at + ((length - 1) & -WORD_BYTES); to > at; to -= WORD_BYTES) {
        output.setInt32(to, tails[link], true);
        link = prefixes[link];
      }
      output.setInt32(at, tails[link], true);
      at += length;
      const firstByte = tails[link] & 0xff;
      if (!isNew && this.previous !== NO_CODE) this.define(firstByte);
      this.previous = code;
      this.previousFirstByte = firstByte;
    }
    return at;
  }

  private define(lastByte: number): void {
    if (this.nextFree === TABLE_SIZE) return;
    const { prefixes, tails, lengths, previous } = this;
    const code = this.nextFree++;
    const bytesKept = lengths[previous] & (WORD_BYTES - 1);
    prefixes[code] = bytesKept === 0 ? previous : prefixes[previous];
    tails[code] = bytesKept === 0 ? lastByte : tails[previous] | (lastByte << (8 * bytesKept));
    lengths[code] = lengths[previous] + 1;
    if (this.nextFree + (this.isOldStyle ? 0 : 1) === 1 << this.width && this.width < LAST_WIDTH) this.width++;
  }

  private readCode(): number {
    const { width, isOldStyle } = this;
    let { bits, bitCount } = this;
    for (; bitCount < width; bitCount += 8) {
      const byte = this.input.next();
      if (byte === END) return END_OF_DATA;
      bits = isOldStyle ? bits | (byte << bitCount) : ((bits & 0xffff) << 8) | byte;
    }
    this.bitCount = bitCount - width;
    this.bits = isOldStyle ? bits >> width : bits;
    return (isOldStyle ? bits : bits >> this.bitCount) & ((1 << width) - 1);
  }
}
