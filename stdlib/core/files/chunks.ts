import { allocate, checkInterrupt } from "../host.ts";
import type { ByteSource } from "./files.ts";

/** A stream of bytes in pieces of any length. A piece is valid until the next one is asked for. */
export type Chunks = Iterable<Uint8Array>;

export const CHUNK_BYTES = 65_536;

/** `length` bytes from `position`, or as many of them as the file has. */
export function* chunksOf(source: ByteSource, position: number, length: number = Infinity): Generator<Uint8Array> {
  const end = Math.min(source.size, position + length);
  for (let start = position; start < end; start += CHUNK_BYTES) {
    yield source.read(start, Math.min(CHUNK_BYTES, end - start));
  }
}

export function joinChunks(chunks: Chunks): Uint8Array {
  const copies: Uint8Array[] = [];
  let length = 0;
  for (const chunk of chunks) {
    const copy = allocate(Uint8Array, chunk.length);
    copy.set(chunk);
    copies.push(copy);
    length += copy.length;
  }
  const joined = allocate(Uint8Array, length);
  let at = 0;
  for (const copy of copies) {
    checkInterrupt();
    joined.set(copy, at);
    at += copy.length;
  }
  return joined;
}

/** The storage of a typed array, without a copy. */
export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** Turns samples between big-endian and the little-endian order of typed arrays, in place. */
export function swapBytes(bytes: Uint8Array, bytesPerSample: number): void {
  if (bytesPerSample === 1) return;
  if (bytesPerSample === 2) bytesOf(bytes).swap16();
  else if (bytesPerSample === 4) bytesOf(bytes).swap32();
  else if (bytesPerSample === 8) bytesOf(bytes).swap64();
  else for (let at = 0; at < bytes.length; at += bytesPerSample) bytes.subarray(at, at + bytesPerSample).reverse();
}

/** A part of a source, as a source of its own. */
export function sliceOf(source: ByteSource, start: number): ByteSource {
  return {
    size: Math.max(0, source.size - start),
    read: (position: number, length: number): Uint8Array => source.read(start + position, length),
    close: (): void => {},
  };
}
