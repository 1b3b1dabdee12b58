import { chunksOf } from "../../../core/files/chunks.ts";
import { crc32 } from "../../../core/files/crc32.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { checkInterrupt } from "../../../core/host.ts";
import { bytesAt } from "../bytes/byte-reader.ts";
import { cutOff, damaged } from "../codec/codec.ts";

export const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";

/** A chunk's length, name and checksum take four bytes each. */
const FRAME_BYTES = 12;

export interface PngChunk {
  readonly name: string;
  /** Where its content starts. */
  readonly position: number;
  readonly length: number;
}

/** Every chunk before IEND. */
export function* pngChunks(source: ByteSource): Generator<PngChunk> {
  if (bytesAt(source, 0, PNG_SIGNATURE.length).toString("latin1") !== PNG_SIGNATURE) {
    throw damaged("its signature is wrong, as after a transfer in text mode");
  }
  for (let start = PNG_SIGNATURE.length; ; ) {
    checkInterrupt();
    const head = bytesAt(source, start, 8);
    const length = head.readUInt32BE(0);
    const name = head.toString("latin1", 4);
    if (!/^\w{4}$/.test(name)) throw damaged(`there is no chunk name at byte ${start + 4}`);
    if (start + length + FRAME_BYTES > source.size) throw cutOff();
    if (name === "IEND") return;
    yield { name, position: start + 8, length };
    start += length + FRAME_BYTES;
  }
}

/** The content of a chunk. Throws after its last piece if the checksum is wrong. */
export function* checkedContent(source: ByteSource, { name, position, length }: PngChunk): Generator<Uint8Array> {
  let checksum = crc32(name);
  for (const piece of chunksOf(source, position, length)) {
    checksum = crc32(piece, checksum);
    yield piece;
  }
  if (checksum !== bytesAt(source, position + length, 4).readUInt32BE()) {
    throw damaged(`the checksum of its ${name} chunk is wrong`);
  }
}

export function encodeChunk(name: string, content: Uint8Array): Uint8Array {
  const chunk = Buffer.alloc(content.length + FRAME_BYTES);
  chunk.writeUInt32BE(content.length);
  chunk.write(name, 4, "latin1");
  chunk.set(content, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}
