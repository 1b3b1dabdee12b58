// LZW as in section 13 of TIFF 6.0, and as libtiff wrote it before that: low bit first, and widening one code later.
// That older style is also GIF's, whose symbols may have fewer than 8 bits.

import { CHUNK_BYTES, type Chunks } from "../../../core/files/chunks.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import { damaged } from "../codec/codec.ts";

const LAST_WIDTH = 12;
const TABLE_SIZE = 1 << LAST_WIDTH;
const NO_CODE = -1;
const WORD_BYTES = 4;

/** Stops once it has given `size` bytes. */
export function decodeLzw(input: Chunks, size: number): Generator<Uint8Array> {
  return decoded(input, size);
}

export function decodeGifLzw(input: Chunks, size: number, symbolBits: number): Generator<Uint8Array> {
  return decoded(input, size, symbolBits);
}

function* decoded(input: Chunks, size: number, gifSymbolBits?: number): Generator<Uint8Array> {
  const decoder = new LzwDecoder(input[Symbol.iterator](), gifSymbolBits);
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
  private readonly lengths: Uint16Array = new Uint16Array(TABLE_SIZE);
  /** The codes below this are the symbols. The next one ends the data. */
  private readonly clearCode: number;
  private readonly firstWidth: number;
  private readonly isOldStyle: boolean;
  private nextFree: number = 0;
  private width: number = 0;
  private previous: number = NO_CODE;
  private previousFirstByte: number = 0;
  /** The piece of input that is being read, and the places in it of the next bit and of its end. */
  private piece: DataView = new DataView(new ArrayBuffer(WORD_BYTES));
  private bit: number = 0;
  private endBit: number = 0;

  constructor(
    private readonly input: Iterator<Uint8Array>,
    gifSymbolBits?: number,
  ) {
    this.firstWidth = (gifSymbolBits ?? 8) + 1;
    this.clearCode = 1 << (this.firstWidth - 1);
    this.lengths.fill(1, 0, this.clearCode);
    for (let byte = 0; byte < this.clearCode; byte++) this.tails[byte] = byte;
    this.clear();
    // A TIFF stream starts with the clear code, whose bits tell their order.
    this.isOldStyle =
      gifSymbolBits !== undefined || (this.refill() && (this.piece.getUint16(0, true) & 0x1ff) === this.clearCode);
  }

  /** Writes whole strings until there are `wanted` bytes or the data ends, and gives the number of bytes. */
  decode(output: DataView, wanted: number): number {
    const { prefixes, tails, lengths, clearCode } = this;
    let at = 0;
    while (at < wanted) {
      const code = this.readCode();
      if (code === clearCode + 1) break;
      if (code === clearCode) {
        this.clear();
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

  private clear(): void {
    this.nextFree = this.clearCode + 2;
    this.width = this.firstWidth;
    this.previous = NO_CODE;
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
    if (this.bit + this.width > this.endBit && !this.refill()) return this.clearCode + 1;
    const { piece, bit, width } = this;
    this.bit = bit + width;
    if (this.isOldStyle) return (piece.getInt32(bit >> 3, true) >> (bit & 7)) & ((1 << width) - 1);
    return (piece.getInt32(bit >> 3) << (bit & 7)) >>> (32 - width);
  }

  /** Joins the unread bytes to further input until there is a whole code. False where the input ends first. */
  private refill(): boolean {
    while (this.bit + this.width > this.endBit) {
      checkInterrupt();
      const { done, value } = this.input.next();
      if (done) return false;
      const unread = new Uint8Array(this.piece.buffer).subarray(this.bit >> 3, this.endBit >> 3);
      // A code is read as part of a word, which may reach past the end.
      const bytes = allocate(Uint8Array, unread.length + value.length + WORD_BYTES);
      bytes.set(unread);
      bytes.set(value, unread.length);
      this.piece = new DataView(bytes.buffer);
      this.bit &= 7;
      this.endBit = 8 * (unread.length + value.length);
    }
    return true;
  }
}
