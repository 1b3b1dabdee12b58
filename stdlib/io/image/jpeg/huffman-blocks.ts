// Huffman decoding of blocks: sequential as in Annex F of ITU-T T.81, progressive as in its Annex G.
import { damaged } from "../codec/codec.ts";
import type { EntropyReader } from "./entropy-reader.ts";
import { HuffmanTable } from "./huffman-table.ts";
import { ZIGZAG } from "./standard-tables.ts";
import type { JpegStream, Scan, ScanComponent } from "./stream.ts";

/** Decodes what one scan says of the blocks of one component. */
export interface BlockDecoder {
  /** Adds to the block whose 64 coefficients start at `at`. */
  decode(coefficients: Int16Array, at: number): void;
  /** Comes before each restart interval. */
  reset(): void;
}

const SIXTEEN_ZEROS = 15;

export function pastBlockEnd(): Error {
  return damaged("its picture data runs past the end of a block");
}

export class HuffmanBlockDecoder implements BlockDecoder {
  private readonly input: EntropyReader;
  private readonly dcTable: HuffmanTable | undefined;
  private readonly acTable: HuffmanTable | undefined;
  private previousDc: number = 0;
  /** How many more blocks have no new coefficient in this scan. */
  private emptyRun: number = 0;

  constructor(
    stream: JpegStream,
    private readonly scan: Scan,
    part: ScanComponent,
  ) {
    this.input = stream.entropy;
    this.dcTable = scan.first === 0 && !scan.refines ? new HuffmanTable(stream.dcCodes[part.dcTable]) : undefined;
    this.acTable = scan.last > 0 ? new HuffmanTable(stream.acCodes[part.acTable]) : undefined;
  }

  reset(): void {
    this.previousDc = 0;
    this.emptyRun = 0;
  }

  decode(coefficients: Int16Array, at: number): void {
    const { input, dcTable, acTable, scan } = this;
    if (dcTable) {
      this.previousDc = (this.previousDc + input.signed(input.symbol(dcTable) & 15)) | 0;
      coefficients[at] = this.previousDc << scan.lowBit;
    }
    if (acTable && scan.refines) this.refineAc(coefficients, at, acTable);
    else if (acTable) this.readAc(coefficients, at, acTable);
    else if (scan.refines) coefficients[at] |= input.unsigned(1) << scan.lowBit;
  }

  /** Each symbol holds a run of zeros and the size of the coefficient after them. */
  private readAc(coefficients: Int16Array, at: number, table: HuffmanTable): void {
    if (this.emptyRun > 0) {
      this.emptyRun--;
      return;
    }
    const { input } = this;
    const { first, last, lowBit } = this.scan;
    for (let k = first || 1; k <= last; k++) {
      const symbol = input.symbol(table);
      const run = symbol >> 4;
      const size = symbol & 15;
      if (size === 0 && run !== SIXTEEN_ZEROS) {
        if (first > 0) this.emptyRun = this.readEmptyRun(run) - 1;
        return;
      }
      k += run;
      if (size === 0) continue;
      if (k > last) throw pastBlockEnd();
      coefficients[at + ZIGZAG[k]] = input.signed(size) << lowBit;
    }
  }

  /** Runs count only the coefficients that are still 0. Each other one that is passed takes a bit of correction. */
  private refineAc(coefficients: Int16Array, at: number, table: HuffmanTable): void {
    const { input } = this;
    const { first, last, lowBit } = this.scan;
    let k = first;
    while (this.emptyRun === 0 && k <= last) {
      const symbol = input.symbol(table);
      const run = symbol >> 4;
      const isNew = (symbol & 15) !== 0;
      if (!isNew && run !== SIXTEEN_ZEROS) {
        this.emptyRun = this.readEmptyRun(run);
        break;
      }
      const value = isNew ? input.signed(1) << lowBit : 0;
      k = this.correctUntilZero(coefficients, at, k, run);
      if (isNew && k > last) throw pastBlockEnd();
      if (isNew) coefficients[at + ZIGZAG[k]] = value;
      k++;
    }
    if (this.emptyRun === 0) return;
    this.correctUntilZero(coefficients, at, k, 64);
    this.emptyRun--;
  }

  /** Goes from coefficient `start` past `zeros` zeros, and gives the place of the next zero. */
  private correctUntilZero(coefficients: Int16Array, at: number, start: number, zeros: number): number {
    const { last, lowBit } = this.scan;
    let k = start;
    for (let left = zeros; k <= last; k++) {
      const place = at + ZIGZAG[k];
      const value = coefficients[place];
      if (value !== 0) coefficients[place] = value + ((value >> 31) | 1) * (this.input.unsigned(1) << lowBit);
      else if (left-- === 0) break;
    }
    return k;
  }

  private readEmptyRun(bits: number): number {
    return (1 << bits) + this.input.unsigned(bits);
  }
}
