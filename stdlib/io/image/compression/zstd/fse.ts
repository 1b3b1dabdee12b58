// Finite state entropy, section 4.1 of RFC 8878: each state has a symbol, and a range of next states to pick from.
import { type BackwardBits, type ForwardBits, highestBit, invalid } from "./bits.ts";

const LEAST_ACCURACY = 5;
/** The count of a symbol that is too rare for a whole state, and gets one all the same. */
export const RARE = -1;

export class FseTable {
  readonly symbols: Uint8Array;
  private readonly widths: Uint8Array;
  private readonly bases: Uint16Array;

  /** The `counts` of the symbols add up to 2 to the power of `accuracy`. */
  constructor(
    counts: readonly number[],
    private readonly accuracy: number,
  ) {
    const size = 1 << accuracy;
    this.symbols = new Uint8Array(size);
    this.widths = new Uint8Array(size);
    this.bases = new Uint16Array(size);
    let firstRare = size;
    for (const [symbol, count] of counts.entries()) if (count === RARE) this.symbols[--firstRare] = symbol;
    const step = (size >> 1) + (size >> 3) + 3;
    for (let symbol = 0, state = 0; symbol < counts.length; symbol++) {
      for (let i = 0; i < counts[symbol]; i++) {
        this.symbols[state] = symbol;
        do state = (state + step) & (size - 1);
        while (state >= firstRare);
      }
    }
    const ranks = counts.map(Math.abs);
    for (let state = 0; state < size; state++) {
      const rank = ranks[this.symbols[state]]++;
      this.widths[state] = accuracy - highestBit(rank);
      this.bases[state] = (rank << this.widths[state]) - size;
    }
  }

  firstState(bits: BackwardBits): number {
    return bits.read(this.accuracy);
  }

  nextState(state: number, bits: BackwardBits): number {
    return this.bases[state] + bits.read(this.widths[state]);
  }
}

/** Each count takes only the bits that the states still left allow, and small ones a bit less. */
export function readFseTable(input: ForwardBits, mostAccuracy: number, symbolCount: number): FseTable {
  const accuracy = LEAST_ACCURACY + input.read(4);
  if (accuracy > mostAccuracy) throw invalid("a table that is too large");
  const counts: number[] = [];
  for (let left = 1 << accuracy; left > 0; ) {
    const shortWidth = highestBit(left + 1);
    const shortValues = (2 << shortWidth) - left - 2;
    const value = input.read(input.peek(shortWidth) < shortValues ? shortWidth : shortWidth + 1);
    const count = (value >> shortWidth ? value - shortValues : value) - 1;
    counts.push(count);
    left -= Math.abs(count);
    for (let zeros = 3; count === 0 && zeros === 3 && counts.length <= symbolCount; ) {
      zeros = input.read(2);
      counts.push(...Array(zeros).fill(0));
    }
    if (counts.length > symbolCount) throw invalid("a table with too many symbols");
  }
  // The table is padded to a byte.
  input.take(0);
  return new FseTable(counts, accuracy);
}
