import { damaged } from "../codec/codec.ts";
import type { HuffmanCode } from "./standard-tables.ts";

/** Codes of up to this length are found in one step. */
export const QUICK_BITS = 10;

/** Gives each symbol its code, by the canonical assignment: in order of length, counting up. */
export function forEachCode(
  { counts, symbols }: HuffmanCode,
  visit: (symbol: number, code: number, length: number) => void,
): void {
  for (let length = 1, code = 0, index = 0; length <= 16; length++, code <<= 1) {
    if (code + counts[length - 1] > 1 << length) throw damaged("a Huffman table has too many codes");
    for (let i = 0; i < counts[length - 1]; i++) visit(symbols[index++], code++, length);
  }
}

/** A code prepared for decoding. Its entries are `length << 8 | symbol`, and 0 where there is none. */
export class HuffmanTable {
  /** By the next `QUICK_BITS` bits. */
  readonly quick: Uint16Array = new Uint16Array(1 << QUICK_BITS);
  /** By the code with a 1 before it, which marks its length. */
  private readonly longCodes: Map<number, number> = new Map();

  constructor(code: HuffmanCode | undefined) {
    if (!code) throw damaged("a scan uses a Huffman table that is not defined");
    forEachCode(code, (symbol, bits, length) => {
      const [entry, spare] = [(length << 8) | symbol, QUICK_BITS - length];
      if (spare >= 0) this.quick.fill(entry, bits << spare, (bits + 1) << spare);
      else this.longCodes.set((1 << length) | bits, entry);
    });
  }

  /** The entry for the next 16 bits, when `quick` has none. */
  findLong(bits: number): number {
    for (let length = QUICK_BITS + 1; length <= 16; length++) {
      const entry = this.longCodes.get((0x10000 | bits) >> (16 - length));
      if (entry !== undefined) return entry;
    }
    throw damaged("its picture data has an invalid Huffman code");
  }
}
