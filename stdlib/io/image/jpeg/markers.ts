import type { ByteReader } from "../bytes/byte-reader.ts";
import { damaged } from "../codec/codec.ts";

/** The second byte of each marker. The first is always 0xff. */
export const MARKER = {
  baselineFrame: 0xc0,
  huffmanTables: 0xc4,
  arithmeticConditioning: 0xcc,
  firstRestart: 0xd0,
  startOfImage: 0xd8,
  endOfImage: 0xd9,
  startOfScan: 0xda,
  quantizationTables: 0xdb,
  numberOfLines: 0xdc,
  restartInterval: 0xdd,
  hierarchy: 0xde,
  jfif: 0xe0,
  exif: 0xe1,
  adobe: 0xee,
  jpegLsFrame: 0xf7,
} as const;

export function isFrame(marker: number): boolean {
  return marker >> 4 === 0xc && marker !== MARKER.huffmanTables && marker !== MARKER.arithmeticConditioning;
}

export function hasSegment(marker: number): boolean {
  return marker >= MARKER.baselineFrame && !(marker >= MARKER.firstRestart && marker <= MARKER.endOfImage);
}

/** What follows a byte of 0xff and any more that pad it: a marker, or 0 where the 0xff is data. */
export function readAfterEscape(input: ByteReader): number {
  let byte = input.byte();
  while (byte === 0xff) byte = input.byte();
  return byte;
}

/** Passes over whatever precedes the next marker. */
export function findMarker(input: ByteReader): number {
  for (;;) {
    const marker = input.byte() === 0xff ? readAfterEscape(input) : 0;
    if (marker !== 0) return marker;
  }
}

export function readSegment(input: ByteReader): Buffer {
  const length = (input.byte() << 8) | input.byte();
  if (length < 2) throw damaged(`a segment has a length of ${length}`);
  const content = Buffer.alloc(length - 2);
  input.fill(content);
  return content;
}

export function encodeSegment(marker: number, content: readonly number[]): Uint8Array {
  return Uint8Array.from([0xff, marker, ...wordBytes(content.length + 2), ...content]);
}

export function wordBytes(word: number): [high: number, low: number] {
  return [word >> 8, word & 0xff];
}
