// Section 3.1.1.3.2 of RFC 8878. A sequence is some literals, and then a copy of earlier output.
import { BackwardBits, type ForwardBits, invalid } from "./bits.ts";
import { FseTable, RARE, readFseTable } from "./fse.ts";

const MODE = { predefined: 0, oneSymbol: 1, described: 2, previous: 3 } as const;
const RECENT_OFFSETS = 3;
/** Below this, a loop is faster than a call that copies. */
const LONG_COPY = 32;

/** One of the three numbers of a sequence. Its symbol picks a range of values, and more bits pick one of those. */
class Field {
  private readonly bases: number[] = [];
  private table: FseTable | undefined;
  private state: number = 0;

  constructor(
    least: number,
    private readonly extraBits: readonly number[],
    private readonly predefined: { counts: readonly number[]; accuracy: number },
  ) {
    for (const [symbol] of extraBits.entries()) {
      this.bases.push(symbol === 0 ? least : this.bases[symbol - 1] + 2 ** extraBits[symbol - 1]);
    }
  }

  readTable(mode: number, block: ForwardBits): void {
    const { counts, accuracy } = this.predefined;
    if (mode === MODE.predefined) this.table = new FseTable(counts, accuracy);
    else if (mode === MODE.described) this.table = readFseTable(block, accuracy + 3, this.bases.length);
    else if (mode === MODE.oneSymbol) {
      const symbol = block.read(8);
      if (symbol >= this.bases.length) throw invalid("an unknown length code");
      this.table = new FseTable([...repeat(0, symbol), 1], 0);
    }
  }

  start(bits: BackwardBits): void {
    if (!this.table) throw invalid("sequences without a table");
    this.state = this.table.firstState(bits);
  }

  value(bits: BackwardBits): number {
    const symbol = (this.table as FseTable).symbols[this.state];
    return this.bases[symbol] + bits.read(this.extraBits[symbol]);
  }

  advance(bits: BackwardBits): void {
    this.state = (this.table as FseTable).nextState(this.state, bits);
  }
}

export class SequenceDecoder {
  private readonly literalLength: Field = new Field(0, [...repeat(0, 16), 1, 1, 1, 1, 2, 2, 3, 3, 4, ...span(6, 16)], {
    counts: [4, 3, ...repeat(2, 11), 1, 1, 1, ...repeat(2, 9), 3, 2, ...repeat(1, 5), ...repeat(RARE, 4)],
    accuracy: 6,
  });
  private readonly offset: Field = new Field(1, span(0, 31), {
    counts: [...repeat(1, 6), 2, 2, 2, ...repeat(1, 15), ...repeat(RARE, 5)],
    accuracy: 5,
  });
  private readonly copyLength: Field = new Field(
    3,
    [...repeat(0, 32), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, ...span(7, 16)],
    {
      counts: [1, 4, 3, ...repeat(2, 6), ...repeat(1, 37), ...repeat(RARE, 7)],
      accuracy: 6,
    },
  );
  private readonly recentOffsets: number[] = [1, 4, 8];

  /** Appends a block's content to the first `start` bytes of `output`, and gives its end. */
  decode(block: ForwardBits, literals: Uint8Array, output: Uint8Array, start: number): number {
    const { literalLength, offset, copyLength } = this;
    let [at, literalsUsed] = [start, 0];
    const count = readCount(block);
    if (count > 0) {
      const bits = this.readTables(block);
      for (let left = count; left > 0; left--) {
        const offsetValue = offset.value(bits);
        const copied = copyLength.value(bits);
        const plain = literalLength.value(bits);
        const distance = this.distanceOf(offsetValue, plain);
        if (literalsUsed + plain > literals.length || at + plain + copied > output.length)
          throw invalid("too long a sequence");
        if (distance < 1 || distance > at + plain) throw invalid("a copy from before its start");
        copy(literals, literalsUsed, output, at, plain);
        literalsUsed += plain;
        at += plain;
        // A copy may overlap its own output.
        for (const end = at + copied; at < end; at++) output[at] = output[at - distance];
        if (left === 1) break;
        literalLength.advance(bits);
        copyLength.advance(bits);
        offset.advance(bits);
      }
      bits.checkUsedUp();
    }
    const rest = literals.length - literalsUsed;
    if (at + rest > output.length) throw invalid("too many literals");
    copy(literals, literalsUsed, output, at, rest);
    return at + rest;
  }

  private readTables(block: ForwardBits): BackwardBits {
    const fields = [this.literalLength, this.offset, this.copyLength];
    const modes = block.read(8);
    for (const [k, field] of fields.entries()) field.readTable((modes >> (6 - 2 * k)) & 3, block);
    const bits = new BackwardBits(block.take());
    for (const field of fields) field.start(bits);
    return bits;
  }

  /** The values 1 to 3 name recent offsets. Without literals the latest is of no use, so they name the next ones. */
  private distanceOf(value: number, literalCount: number): number {
    const recent = this.recentOffsets;
    const rank = value - (literalCount === 0 ? 0 : 1);
    let distance = value - RECENT_OFFSETS;
    if (value <= RECENT_OFFSETS) distance = rank < RECENT_OFFSETS ? recent[rank] : recent[0] - 1;
    if (rank > 1) recent[2] = recent[1];
    if (rank > 0) recent[1] = recent[0];
    recent[0] = distance;
    return distance;
  }
}

function readCount(block: ForwardBits): number {
  const head = block.read(8);
  if (head < 128) return head;
  return head < 255 ? ((head - 128) << 8) + block.read(8) : 0x7f00 + block.read(16);
}

function copy(source: Uint8Array, from: number, target: Uint8Array, to: number, count: number): void {
  if (count >= LONG_COPY) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

function repeat(value: number, count: number): number[] {
  return Array(count).fill(value);
}

function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}
