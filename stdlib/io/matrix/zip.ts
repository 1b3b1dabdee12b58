// The zip archives of .npz and .xlsx. Entries are streamed, so that the limits of time and memory reach into them.
import { FormatError } from "../../core/errors.ts";
import { bytesOf, chunksOf } from "../../core/files/chunks.ts";
import { crc32 } from "../../core/files/crc32.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { minizlib, pump } from "../../core/files/zlib-stream.ts";
import { checkInterrupt, reserve } from "../../core/host.ts";

const [LOCAL, CENTRAL, END] = ["PK\x03\x04", "PK\x01\x02", "PK\x05\x06"];
const [LOCAL_BYTES, CENTRAL_BYTES, END_BYTES] = [30, 46, 22];
const [STORED, DEFLATED] = [0, 8];
const [IS_ENCRYPTED, HAS_UTF8_NAME] = [1, 0x800];
/** In place of a size or an offset, which is then among the extra fields. */
const IN_ZIP64 = 0xffff_ffff;
const MOST_EXPANSION = 1032;
const BYTES_PER_ENTRY = 300;

export interface ZipEntry {
  size: number;
  /** Checks the size as it goes, and the checksum at the end. */
  chunks(): Generator<Uint8Array>;
}

export function isZip(file: ByteSource): boolean {
  return [LOCAL, END].includes(bytesOf(file.read(0, 4)).toString("latin1"));
}

export function readZip(file: ByteSource, path: string): Map<string, ZipEntry> {
  const damaged = (problem: string): FormatError => new FormatError(`"${path}" is damaged: ${problem}`);
  const tail = bytesOf(file.read(Math.max(0, file.size - END_BYTES - 0xffff), END_BYTES + 0xffff));
  const end = tail.lastIndexOf(END, -END_BYTES, "latin1");
  if (end < 0) throw damaged("its list of contents is missing, as when a file is cut off");
  const [length, start] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (start === IN_ZIP64) throw new FormatError(`"${path}" is an archive of more than 4 GB, which cannot be read`);
  const list = bytesOf(file.read(start, length));
  const entries = new Map<string, ZipEntry>();
  for (let at = 0; at < length; ) {
    checkInterrupt();
    const record = list.subarray(at);
    if (record.length < CENTRAL_BYTES || record.toString("latin1", 0, 4) !== CENTRAL) {
      throw damaged("its list of contents cannot be read");
    }
    const nameEnd = CENTRAL_BYTES + record.readUInt16LE(28);
    const extraEnd = nameEnd + record.readUInt16LE(30);
    reserve(BYTES_PER_ENTRY + 2 * nameEnd);
    const name = record.toString("utf8", CENTRAL_BYTES, nameEnd);
    const wide = wideFields(record.subarray(nameEnd, extraEnd));
    const [size, packedSize, offset] = [24, 20, 42]
      .map((place) => record.readUInt32LE(place))
      .map((value) => (value === IN_ZIP64 ? (wide.shift() ?? value) : value));

    function* chunks(): Generator<Uint8Array> {
      const method = record.readUInt16LE(10);
      if (record.readUInt16LE(8) & IS_ENCRYPTED) throw new FormatError(`"${path}" is locked with a password`);
      if (method !== STORED && method !== DEFLATED) {
        throw new FormatError(`"${path}" is packed by zip method ${method}; only deflate can be read`);
      }
      const local = bytesOf(file.read(offset, LOCAL_BYTES));
      if (local.length < LOCAL_BYTES || size > MOST_EXPANSION * file.size) throw damaged(`"${name}" is not all there`);
      // Also what is only streamed must fit, or a small file could keep the reader busy for hours.
      reserve(size);
      const packed = chunksOf(file, offset + LOCAL_BYTES + local.readUInt16LE(26) + local.readUInt16LE(28), packedSize);
      const invalid = (): FormatError => damaged(`"${name}" does not unpack to what its size and checksum say`);
      let [done, checksum] = [0, 0];
      for (const chunk of method === STORED ? packed : pump(new (minizlib().InflateRaw)({}), packed, false, invalid)) {
        done += chunk.length;
        if (done > size) throw invalid();
        checksum = crc32(chunk, checksum);
        if (chunk.length > 0) yield chunk;
      }
      if (done < size || checksum !== record.readUInt32LE(16)) throw invalid();
    }
    entries.set(name, { size, chunks });
    at += extraEnd + record.readUInt16LE(32);
  }
  return entries;
}

function wideFields(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const count = Math.min(extra.readUInt16LE(at + 2), extra.length - at - 4) >> 3;
    return Array.from({ length: count }, (_, i) => Number(extra.readBigUInt64LE(at + 4 + 8 * i)));
  }
  return [];
}

/** Stores the entries unpacked. Each is asked for twice, since its checksum comes before it. */
export function* encodeZip(entries: [name: string, content: () => Iterable<Uint8Array>][]): Generator<Uint8Array> {
  const list: Buffer[] = [];
  let offset = 0;
  for (const [text, content] of entries) {
    let [size, checksum] = [0, 0];
    for (const chunk of content()) {
      checkInterrupt();
      [size, checksum] = [size + chunk.length, crc32(chunk, checksum)];
    }
    const name = Buffer.from(text);
    const next = offset + LOCAL_BYTES + name.length + size;
    if (next >= IN_ZIP64 || list.length === 0xffff || name.length > 0xffff) {
      throw new RangeError("An archive holds at most 4 GB, in 65,535 entries with short names");
    }
    // The version, the flags, the method, and midnight on 1 January 1980.
    const fields = [shorts(20, HAS_UTF8_NAME, STORED, 0, 0x21), longs(checksum, size, size), shorts(name.length, 0)];
    yield Buffer.concat([Buffer.from(LOCAL), ...fields, name]);
    yield* content();
    list.push(Buffer.concat([Buffer.from(CENTRAL), shorts(20), ...fields, shorts(0, 0, 0), longs(0, offset), name]));
    offset = next;
  }
  const joined = Buffer.concat(list);
  yield Buffer.concat([
    joined,
    Buffer.from(END),
    shorts(0, 0, list.length, list.length),
    longs(joined.length, offset),
    shorts(0),
  ]);
}

function shorts(...values: number[]): Buffer {
  return bytesOf(Uint16Array.from(values));
}

function longs(...values: number[]): Buffer {
  return bytesOf(Uint32Array.from(values));
}
