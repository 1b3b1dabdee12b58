// The library would allocate whatever window a frame asks for, and expand all that it is given at once. So it gets a
// frame header of ours, with a window no larger than the content, and then one block at a time. See RFC 8878.
import { createRequire } from "node:module";
import type * as Fzstd from "fzstd";
import { allocate, reserve } from "../../../runtime/host.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import type { Chunks } from "../bytes/chunks.ts";
import { damaged, unsupported } from "../codec.ts";

const MAGIC: readonly number[] = [0x28, 0xb5, 0x2f, 0xfd];
const SINGLE_SEGMENT = 0x20;
const DICTIONARY_BITS = 0x03;
const LEAST_WINDOW_LOG = 10;
const MOST_WINDOW_LOG = 30;
const BLOCK_HEADER_BYTES = 3;
const REPEATED_BYTE_BLOCK = 1;

let library: typeof Fzstd | undefined;

/** Decompresses one frame, of at most `size` bytes, as far as its output is read. */
export function* decodeZstd(chunks: Chunks, size: number): Generator<Uint8Array> {
  library ??= createRequire(import.meta.url)("fzstd") as typeof Fzstd;
  const input = new ByteReader(chunks);
  const windowLog = Math.max(LEAST_WINDOW_LOG, Math.ceil(Math.log2(Math.min(size, readWindowSize(input)))));
  if (windowLog > MOST_WINDOW_LOG) throw unsupported("a Zstandard window of more than 1 GB");
  reserve(2 ** windowLog);
  const output: Uint8Array[] = [];
  const stream = new library.Decompress((piece) => output.push(piece));
  stream.push(Uint8Array.of(...MAGIC, 0, (windowLog - LEAST_WINDOW_LOG) << 3));
  for (let isLast = false; !isLast; ) {
    const block = readBlock(input);
    isLast = (block[0] & 1) === 1;
    try {
      stream.push(block, isLast);
    } catch (error) {
      throw damaged(`its Zstandard data is invalid (${(error as Error).message})`);
    }
    yield* output.splice(0);
  }
}

/** Passes the frame header. The result may be too large, never too small. */
function readWindowSize(input: ByteReader): number {
  if (!MAGIC.every((byte) => input.byte() === byte)) throw damaged("its Zstandard data has no signature");
  const descriptor = input.byte();
  if (descriptor & DICTIONARY_BITS) throw unsupported("a Zstandard dictionary");
  const isSingleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
  const size = isSingleSegment ? Infinity : 2 ** (LEAST_WINDOW_LOG + Math.ceil(input.byte() / 8));
  input.skip([isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6]);
  return size;
}

function readBlock(input: ByteReader): Uint8Array {
  const header = Buffer.alloc(BLOCK_HEADER_BYTES);
  input.fill(header);
  const fields = header.readUIntLE(0, BLOCK_HEADER_BYTES);
  const contentBytes = ((fields >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : fields >> 3;
  const block = allocate(Uint8Array, BLOCK_HEADER_BYTES + contentBytes);
  block.set(header);
  input.fill(block.subarray(BLOCK_HEADER_BYTES));
  return block;
}
