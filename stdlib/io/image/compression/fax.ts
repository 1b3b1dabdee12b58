// The codings of black and white pages in ITU-T T.4 and T.6. A row is held as the places where its colour changes.

import type { Chunks } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { ByteReader, END } from "../bytes/byte-reader.ts";
import { cutOff, damaged, unsupported } from "../codec/codec.ts";
import { type FaxTables, faxTables, LONGEST_CODE, MODE } from "./fax-codes.ts";

/** The first two are run lengths alone, with each row starting at a byte or at a pair of bytes. */
export type FaxCoding = "byteRows" | "wordRows" | "group3" | "group3TwoDimensional" | "group4";

/** No code starts with as many zeros as the mark that ends a line. */
const END_OF_LINE_ZEROS = 11;
const TERMINATING_CODES = 64;
/** After a row's last change comes its width, often enough that a search for either colour ends there. */
const SENTINELS = 3;

/** Rows of one pixel to a byte, 0 for white and 1 for black, for as long as they are asked for. */
export function* faxRows(chunks: Chunks, width: number, coding: FaxCoding): Generator<Uint8Array> {
  const decoder = new FaxDecoder(new ByteReader(chunks), width);
  const row = allocate(Uint8Array, width);
  for (;;) {
    decoder.decodeRow(coding, row);
    yield row;
  }
}

class FaxDecoder {
  private readonly tables: FaxTables = faxTables();
  private changes: Int32Array;
  private changesAbove: Int32Array;
  private changeCount: number = 0;
  /** The last `bitCount` bits are unread. The last `padding` of those lie past the end of the data. */
  private bits: number = 0;
  private bitCount: number = 0;
  private padding: number = 0;

  constructor(
    private readonly input: ByteReader,
    private readonly width: number,
  ) {
    this.changes = allocate(Int32Array, width + 1 + SENTINELS);
    this.changesAbove = allocate(Int32Array, width + 1 + SENTINELS).fill(width, 0, SENTINELS);
  }

  decodeRow(coding: FaxCoding, row: Uint8Array): void {
    if (coding === "group3" || coding === "group3TwoDimensional") this.skipEndOfLine();
    this.changeCount = 0;
    if (coding === "group4" || (coding === "group3TwoDimensional" && this.read(1) === 0)) this.readRelativeRow();
    else this.readRunsRow();
    if (coding === "byteRows" || coding === "wordRows") this.align(coding === "byteRows" ? 8 : 16);

    const { changes, changeCount } = this;
    changes.fill(this.width, changeCount, changeCount + SENTINELS);
    row.fill(0);
    for (let i = 0; i < changeCount; i += 2) row.fill(1, changes[i], changes[i + 1]);
    [this.changes, this.changesAbove] = [this.changesAbove, changes];
  }

  private readRunsRow(): void {
    for (let x = 0; x < this.width; ) x = this.addChange(x + this.readRun());
  }

  /** In the standard's terms, `x` is a0, and b1 is `changesAbove[above]`. */
  private readRelativeRow(): void {
    const { changesAbove, width } = this;
    for (let x = -1, above = 0; x < width; ) {
      while (above > 0 && changesAbove[above - 1] > x) above--;
      if ((above & 1) !== (this.changeCount & 1)) above++;
      while (changesAbove[above] <= x) above += 2;
      const mode = this.readCode(this.tables.modes);
      if (mode === MODE.extension) throw unsupported("the uncompressed mode of fax coding");
      if (mode === MODE.pass) x = changesAbove[above + 1];
      else if (mode === MODE.horizontal) {
        x = this.addChange(Math.max(0, x) + this.readRun());
        x = this.addChange(x + this.readRun());
      } else x = this.addChange(changesAbove[above] + mode - MODE.straightDown);
    }
  }

  /** Two changes in one place cancel, so the list rises strictly and its length tells the current colour. */
  private addChange(x: number): number {
    const last = this.changeCount > 0 ? this.changes[this.changeCount - 1] : -1;
    if (x > this.width || x < Math.max(0, last)) throw damaged("a row of its fax data has the wrong length");
    if (x === last) this.changeCount--;
    else this.changes[this.changeCount++] = x;
    return x;
  }

  private readRun(): number {
    const table = this.tables.runs[this.changeCount & 1];
    for (let run = 0; ; ) {
      const place = this.readCode(table);
      if (place < TERMINATING_CODES) return run + place;
      run += TERMINATING_CODES * (place - TERMINATING_CODES + 1);
    }
  }

  /** Some programs leave the mark out. Zeros may pad it. */
  private skipEndOfLine(): void {
    if (this.peek(END_OF_LINE_ZEROS) === 0) while (this.read(1) === 0);
  }

  private align(unitBits: number): void {
    const bitsRead = 8 * this.input.position + this.padding - this.bitCount;
    const spare = (unitBits - (bitsRead % unitBits)) % unitBits;
    this.peek(spare);
    this.bitCount -= spare;
  }

  private readCode(table: Uint16Array): number {
    const entry = table[this.peek(LONGEST_CODE)];
    if (entry === 0) throw this.padding > 0 ? cutOff() : damaged("its fax data has an invalid code");
    this.read(entry & 15);
    return entry >> 4;
  }

  private read(length: number): number {
    const value = this.peek(length);
    this.bitCount -= length;
    if (this.bitCount < this.padding) throw cutOff();
    return value;
  }

  private peek(length: number): number {
    for (; this.bitCount < length; this.bitCount += 8) {
      const byte = this.input.next();
      if (byte === END) this.padding += 8;
      this.bits = ((this.bits & 0xffff) << 8) | Math.max(0, byte);
    }
    return (this.bits >> (this.bitCount - length)) & ((1 << length) - 1);
  }
}
