// A Zstandard frame, as in RFC 8878.

import type { Chunks } from "../../../../core/files/chunks.ts";
import { allocate, checkInterrupt } from "../../../../core/host.ts";
import { ByteReader } from "../../bytes/byte-reader.ts";
import { unsupported } from "../../codec/codec.ts";
import { ForwardBits, invalid } from "./bits.ts";
import { LiteralReader } from "./literals.ts";
import { SequenceDecoder } from "./sequences.ts";

const MAGIC: readonly number[] = [0x28, 0xb5, 0x2f, 0xfd];
const SINGLE_SEGMENT = 0x20;
const DICTIONARY_BITS = 0x03;
const LEAST_WINDOW_LOG = 10;
const MOST_BLOCK_BYTES = 2 ** 17;
const BLOCK = { raw: 0, repeated: 1, compressed: 2 } as const;

/** Decompresses one frame, of at most `size` bytes, as far as its output is read. */
export function* decodeZstd(chunks: Chunks, size: number): Generator<Uint8Array> {
  const input = new ByteReader(chunks);
  const window = readWindowSize(input);
  // With room for two windows, the history is moved once for each window of output.
  const history = allocate(Uint8Array, Math.min(size, 2 * window + MOST_BLOCK_BYTES));
  const [literals, sequences] = [new LiteralReader(), new SequenceDecoder()];
  for (let start = 0, isLast = false; !isLast; ) {
    checkInterrupt();
    if (start > 2 * window) {
      history.copyWithin(0, start - window, start);
      start = window;
    }
    const output = history.subarray(0, start + MOST_BLOCK_BYTES);
    const header = input.byte() | (input.byte() << 8) | (input.byte() << 16);
    const [kind, length] = [(header >> 1) & 3, header >> 3];
    isLast = (header & 1) === 1;
    let end = start + length;
    if (kind === BLOCK.compressed) {
      const content = allocate(Uint8Array, length);
      input.fill(content);
      const block = new ForwardBits(content);
      end = sequences.decode(block, literals.read(block), output, start);
    } else if (end > output.length) throw invalid("too long a block");
    else if (kind === BLOCK.raw) input.fill(output.subarray(start, end));
    else if (kind === BLOCK.repeated) output.fill(input.byte(), start, end);
    else throw invalid("an unknown kind of block");
    yield output.subarray(start, end);
    start = end;
  }
}

/** Passes the frame header. The result may be too large, never too small. */
function readWindowSize(input: ByteReader): number {
  if (!MAGIC.every((byte) => input.byte() === byte)) throw invalid("no signature");
  const descriptor = input.byte();
  if (descriptor & DICTIONARY_BITS) throw unsupported("a Zstandard dictionary");
  const isSingleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
  const size = isSingleSegment ? Infinity : 2 ** (LEAST_WINDOW_LOG + Math.ceil(input.byte() / 8));
  input.skip([isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6]);
  return size;
}
