// The bytes of a block that are not copies: sections 3.1.1.3.1 and 4.2 of RFC 8878.
import { allocate } from "../../../../core/host.ts";
import { BackwardBits, ForwardBits, highestBit, invalid } from "./bits.ts";
import { readFseTable } from "./fse.ts";

const KIND = { raw: 0, repeated: 1, newCode: 2, previousCode: 3 } as const;
const LONGEST_CODE = 11;
const WEIGHT_ACCURACY = 6;
const PLAIN_WEIGHTS = 128;

/** By the next `longest` bits: `length << 8 | byte`. */
interface HuffmanCode {
  readonly entries: Uint16Array;
  readonly longest: number;
}

export class LiteralReader {
  private code: HuffmanCode | undefined;

  read(block: ForwardBits): Uint8Array {
    const kind = block.read(2);
    if (kind === KIND.raw || kind === KIND.repeated) {
      const count = block.read(block.read(1) === 0 ? 5 : 12 + 8 * block.read(1));
      return kind === KIND.raw ? block.take(count) : allocate(Uint8Array, count).fill(block.read(8));
    }
    const layout = block.read(2);
    const sizeBits = [10, 10, 14, 18][layout];
    const literals = allocate(Uint8Array, block.read(sizeBits));
    const section = new ForwardBits(block.take(block.read(sizeBits)));
    if (kind === KIND.newCode) this.code = huffmanCode(readWeights(section));
    if (!this.code) throw invalid("literals without a code");
    // One stream, or four with the lengths of the first three.
    const lengths = layout === 0 ? [undefined] : [section.read(16), section.read(16), section.read(16), undefined];
    const share = Math.ceil(literals.length / lengths.length);
    for (const [k, length] of lengths.entries()) {
      decodeStream(new BackwardBits(section.take(length)), this.code, literals.subarray(k * share, (k + 1) * share));
    }
    return literals;
  }
}

function decodeStream(bits: BackwardBits, { entries, longest }: HuffmanCode, output: Uint8Array): void {
  for (let i = 0; i < output.length; i++) {
    const entry = entries[bits.peek(longest)];
    output[i] = entry;
    bits.left -= entry >> 8;
  }
  bits.checkUsedUp();
}

/** Of every byte but the last that occurs. They are nibbles, or coded by two states that take turns. */
function readWeights(input: ForwardBits): number[] {
  const head = input.read(8);
  if (head >= PLAIN_WEIGHTS) {
    const count = head - PLAIN_WEIGHTS + 1;
    const bytes = input.take(Math.ceil(count / 2));
    return Array.from({ length: count }, (_, i) => (i % 2 === 0 ? bytes[i >> 1] >> 4 : bytes[i >> 1] & 15));
  }
  const coded = new ForwardBits(input.take(head));
  const table = readFseTable(coded, WEIGHT_ACCURACY, LONGEST_CODE + 1);
  const bits = new BackwardBits(coded.take());
  const weights: number[] = [];
  let [state, other] = [table.firstState(bits), table.firstState(bits)];
  while (bits.left >= 0) {
    if (weights.push(table.symbols[state]) >= 255) throw invalid("a code for too many bytes");
    [state, other] = [other, table.nextState(state, bits)];
  }
  return [...weights, table.symbols[state]];
}

/** A byte of weight w takes 2^(w − 1) entries. The last byte takes what is left to a power of two. */
function huffmanCode(stated: number[]): HuffmanCode {
  const used = stated.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
  const longest = highestBit(used) + 1;
  const left = (1 << longest) - used;
  if (used === 0 || longest > LONGEST_CODE || (left & (left - 1)) !== 0) throw invalid("an incomplete code");
  const weights = [...stated, highestBit(left) + 1];
  const entries = new Uint16Array(1 << longest);
  for (let weight = 1, at = 0; weight <= longest; weight++) {
    for (let byte = weights.indexOf(weight); byte >= 0; byte = weights.indexOf(weight, byte + 1)) {
      const end = at + (1 << (weight - 1));
      entries.fill(((longest + 1 - weight) << 8) | byte, at, end);
      at = end;
    }
  }
  return { entries, longest };
}
