// Files with features that no installed encoder writes, put together from the formats' specifications.
import { crc32, deflateSync } from "node:zlib";
import { TAGS } from "../../../../stdlib/io/image/tags/tags.ts";
import { bytesOfBits } from "./support.ts";

export const words = (...values) => [...new Uint8Array(Uint16Array.from(values).buffer)];
export const longs = (...values) => [...new Uint8Array(Uint32Array.from(values).buffer)];

/**
 * A little-endian page whose fields are all LONG. `data` starts at byte 8, and is the one strip unless the fields say
 * otherwise. A field that is undefined is left out.
 */
export function tiffFile(fields, data) {
  const all = {
    PhotometricInterpretation: 1,
    BitsPerSample: 8,
    StripOffsets: 8,
    StripByteCounts: data.length,
    ...fields,
  };
  const entries = Object.entries(all)
    .filter(([, values]) => values !== undefined)
    .map(([tag, values]) => [TAGS[tag], [values].flat()])
    .sort(([a], [b]) => a - b);
  const body = [...data, ...(data.length % 2 ? [0] : [])];
  const table = entries.flatMap(([tag, values]) => {
    const value = values.length === 1 ? values[0] : 8 + body.length;
    if (values.length > 1) body.push(...longs(...values));
    return [...words(tag, 4), ...longs(values.length, value)];
  });
  return Buffer.from([
    ...Buffer.from("II*\0"),
    ...longs(8 + body.length),
    ...body,
    ...words(entries.length),
    ...table,
    ...longs(0),
  ]);
}

/** `extra` is what follows the first 40 bytes of the header: its further fields, masks, or a palette. */
export function bmpFile(
  { width, height, bits, coding = 0, headerBytes = 40, colors = 0, planes = 1, extra = [] },
  data,
) {
  const info = [
    ...longs(headerBytes, width, height),
    ...words(planes, bits),
    ...longs(coding, data.length, 0, 0, colors, 0),
  ];
  const headers = [...info.slice(0, headerBytes), ...extra];
  return Buffer.from([
    ...Buffer.from("BM"),
    ...longs(14 + headers.length + data.length, 0, 14 + headers.length),
    ...headers,
    ...data,
  ]);
}

/** `rows` includes the filter byte of each. `chunks` go before the pixels, and `lateChunks` after them. */
export function pngFile({ width, height, depth = 8, colorType = 0, chunks = {}, lateChunks = {} }, rows) {
  const bigEndian = (value) => longs(value).reverse();
  const header = [...bigEndian(width), ...bigEndian(height), depth, colorType, 0, 0, 0];
  const parts = Object.entries({
    IHDR: header,
    ...chunks,
    IDAT: deflateSync(Buffer.from(rows)),
    ...lateChunks,
    IEND: [],
  }).map(([name, content]) => {
    const named = Buffer.concat([Buffer.from(name), Buffer.from(content)]);
    return Buffer.concat([Buffer.from(bigEndian(content.length)), named, Buffer.from(bigEndian(crc32(named)))]);
  });
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...parts]);
}

export const jpegSegment = (marker, content) => [0xff, marker, ...words(content.length + 2).reverse(), ...content];

/** A grey JPEG whose differences have codes of 5 bits. A block ends with the code 0. */
export function jpegFile({ marker, precision, width, height, scan }, bits) {
  const sizes = Array.from({ length: 17 }, (_, size) => size);
  const counts = (length, count) => Array.from({ length: 16 }, (_, index) => (index + 1 === length ? count : 0));
  return Buffer.from([
    ...[0xff, 0xd8],
    ...jpegSegment(0xdb, [0, ...Array(64).fill(8)]),
    ...jpegSegment(0xc4, [0x00, ...counts(5, 17), ...sizes, 0x10, ...counts(1, 1), 0]),
    ...jpegSegment(marker, [precision, ...words(width, height).reverse(), 1, 1, 0x11, 0]),
    ...jpegSegment(0xda, [1, 1, 0, ...scan]),
    ...bytesOfBits(bits, "1").flatMap((byte) => (byte === 0xff ? [byte, 0] : [byte])),
    ...[0xff, 0xd9],
  ]);
}

export function jpegDifference(value) {
  const size = 32 - Math.clz32(Math.abs(value));
  const magnitude = (value < 0 ? value + 2 ** size - 1 : value).toString(2).padStart(size, "0");
  return size.toString(2).padStart(5, "0") + (size % 16 === 0 ? "" : magnitude);
}

/** The marker, start and end of each segment of a JPEG file, up to the data of its first scan. */
export function jpegSegments(file) {
  const segments = [];
  for (let at = 2; segments.at(-1)?.marker !== 0xda; at = segments.at(-1).end) {
    segments.push({ marker: file[at + 1], start: at, end: at + 2 + file.readUInt16BE(at + 2) });
  }
  return segments;
}
