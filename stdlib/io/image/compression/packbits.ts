import { CHUNK_BYTES, type Chunks } from "../../../core/files/chunks.ts";
import { ByteReader } from "../bytes/byte-reader.ts";

const LONGEST_RUN = 128;
const NO_OPERATION = 128;

/** Each run starts with a signed byte: n for n + 1 literal bytes, −n for one byte n + 1 times. Gives `size` bytes. */
export function* decodePackBits(chunks: Chunks, size: number): Generator<Uint8Array> {
  const input = new ByteReader(chunks);
  const output = new Uint8Array(Math.min(size, CHUNK_BYTES) + LONGEST_RUN);
  for (let left = size; left > 0; ) {
    const count = decodeRuns(input, output, Math.min(left, CHUNK_BYTES));
    yield output.subarray(0, count);
    left -= count;
  }
}

function decodeRuns(input: ByteReader, output: Uint8Array, wanted: number): number {
  let at = 0;
  while (at < wanted) {
    const head = input.byte();
    if (head < NO_OPERATION) {
      for (const end = at + head + 1; at < end; at++) output[at] = input.byte();
    } else if (head > NO_OPERATION) {
      const value = input.byte();
      for (const end = at + 257 - head; at < end; at++) output[at] = value;
    }
  }
  return at;
}
