// The container: a chain of directories, one for each page, whose fields are read only when asked for.
import type { ByteSource } from "../../../core/files/files.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import { bytesAt } from "../bytes/byte-reader.ts";
import { cutOff, damaged } from "../codec/codec.ts";
import { TAGS, type Tag } from "./tags.ts";

const CLASSIC_VERSION = 42;
const BIG_VERSION = 43;
const MOST_FIELDS = 65_535;
const VALUES_BETWEEN_POLLS = 65_536;

type ValueKind = "unsigned" | "signed" | "ratio" | "signedRatio" | "float";

/** By the number of each field type. */
const FIELD_TYPES: Readonly<Record<number, [bytes: number, kind: ValueKind]>> = {
  1: [1, "unsigned"],
  2: [1, "unsigned"],
  3: [2, "unsigned"],
  4: [4, "unsigned"],
  5: [8, "ratio"],
  6: [1, "signed"],
  7: [1, "unsigned"],
  8: [2, "signed"],
  9: [4, "signed"],
  10: [8, "signedRatio"],
  11: [4, "float"],
  12: [8, "float"],
  13: [4, "unsigned"],
  16: [8, "unsigned"],
  17: [8, "signed"],
  18: [8, "unsigned"],
};

interface Field {
  readonly bytes: number;
  readonly kind: ValueKind;
  readonly count: number;
  readonly position: number;
}

export class TiffFile {
  readonly isLittleEndian: boolean;
  /** The size of an offset: 4, or 8 in BigTIFF. */
  private readonly wordBytes: number;
  private readonly countBytes: number;
  private readonly fieldBytes: number;

  constructor(readonly source: ByteSource) {
    const order = bytesAt(source, 0, 2).toString("latin1");
    this.isLittleEndian = order === "II";
    const version = this.unsignedAt(2, 2);
    if ((order !== "II" && order !== "MM") || (version !== CLASSIC_VERSION && version !== BIG_VERSION)) {
      throw damaged("its TIFF signature is wrong");
    }
    this.wordBytes = version === BIG_VERSION ? 8 : 4;
    this.countBytes = version === BIG_VERSION ? 8 : 2;
    this.fieldBytes = 4 + 2 * this.wordBytes;
  }

  countDirectories(): number {
    let count = 0;
    for (const _ of this.directoryPositions()) count++;
    return count;
  }

  hasSeveralDirectories(): boolean {
    const [, second] = this.directoryPositions();
    return second !== undefined;
  }

  directory(page: number): Directory {
    let count = 0;
    for (const position of this.directoryPositions()) {
      if (count++ === page) return new Directory(this, position, this.readFields(position));
    }
    if (count === 0) throw damaged("it has no pages");
    throw new RangeError(`page ${page} is out of range: it must be a whole number from 0 to ${count - 1}`);
  }

  valueIn(buffer: Buffer, at: number, bytes: number, kind: ValueKind): number {
    const little = this.isLittleEndian;
    if (kind === "ratio" || kind === "signedRatio") {
      const part = kind === "ratio" ? "unsigned" : "signed";
      return this.valueIn(buffer, at, 4, part) / this.valueIn(buffer, at + 4, 4, part);
    }
    if (kind === "float" && bytes === 4) return little ? buffer.readFloatLE(at) : buffer.readFloatBE(at);
    if (kind === "float") return little ? buffer.readDoubleLE(at) : buffer.readDoubleBE(at);
    if (bytes === 8) return Number(little ? buffer.readBigUInt64LE(at) : buffer.readBigUInt64BE(at));
    if (kind === "signed") return little ? buffer.readIntLE(at, bytes) : buffer.readIntBE(at, bytes);
    return little ? buffer.readUIntLE(at, bytes) : buffer.readUIntBE(at, bytes);
  }

  private unsignedAt(position: number, bytes: number): number {
    return this.valueIn(bytesAt(this.source, position, bytes), 0, bytes, "unsigned");
  }

  /** A link that loops or leaves the file ends the chain, as in libtiff: the pages before it are whole. */
  private *directoryPositions(): Generator<number> {
    const { wordBytes, countBytes, fieldBytes, source } = this;
    const seen = new Set<number>();
    let position = this.unsignedAt(wordBytes, wordBytes);
    if (position + countBytes > source.size) throw cutOff();
    while (position !== 0 && !seen.has(position) && position + countBytes <= source.size) {
      checkInterrupt();
      seen.add(position);
      yield position;
      const link = position + countBytes + this.unsignedAt(position, countBytes) * fieldBytes;
      position = link + wordBytes <= source.size ? this.unsignedAt(link, wordBytes) : 0;
    }
  }

  private readFields(position: number): Map<number, Field> {
    const { wordBytes, countBytes, fieldBytes } = this;
    const fieldCount = this.unsignedAt(position, countBytes);
    if (fieldCount > MOST_FIELDS) throw damaged(`a directory has ${fieldCount} fields`);
    const start = position + countBytes;
    const table = bytesAt(this.source, start, fieldCount * fieldBytes);
    const unsigned = (at: number, bytes: number): number => this.valueIn(table, at, bytes, "unsigned");
    const fields = new Map<number, Field>();
    for (let at = 0; at < table.length; at += fieldBytes) {
      const tag = unsigned(at, 2);
      const type = FIELD_TYPES[unsigned(at + 2, 2)];
      const count = unsigned(at + 4, wordBytes);
      if (!type || count === 0 || fields.has(tag)) continue;
      const [bytes, kind] = type;
      const valueAt = at + 4 + wordBytes;
      const isInline = count * bytes <= wordBytes;
      fields.set(tag, { bytes, kind, count, position: isInline ? start + valueAt : unsigned(valueAt, wordBytes) });
    }
    return fields;
  }
}

/** The fields of one page. */
export class Directory {
  constructor(
    readonly file: TiffFile,
    readonly position: number,
    private readonly fields: Map<number, Field>,
  ) {}

  has(tag: Tag): boolean {
    return this.fields.has(TAGS[tag]);
  }

  /** Up to `most` values of a field; none when it is absent. */
  numbers(tag: Tag, most: number): Float64Array {
    const field = this.fields.get(TAGS[tag]);
    if (!field) return new Float64Array(0);
    const count = Math.min(most, field.count);
    const buffer = bytesAt(this.file.source, field.position, count * field.bytes);
    const values = allocate(Float64Array, count);
    for (let i = 0; i < count; i++) {
      if (i % VALUES_BETWEEN_POLLS === 0) checkInterrupt();
      values[i] = this.file.valueIn(buffer, i * field.bytes, field.bytes, field.kind);
    }
    return values;
  }

  /** As `numbers`, for counts, codes and offsets. */
  integers(tag: Tag, most: number): Float64Array {
    const values = this.numbers(tag, most);
    const wrong = values.find((value) => !Number.isSafeInteger(value) || value < 0);
    if (wrong !== undefined) throw damaged(`its ${tag} is ${wrong}`);
    return values;
  }

  /** The first value of a field, which must be there unless it has a `fallback`. */
  integer(tag: Tag, fallback?: number): number {
    const value = this.integers(tag, 1).at(0) ?? fallback;
    if (value === undefined) throw damaged(`it has no ${tag}`);
    return value;
  }

  bytes(tag: Tag): Uint8Array | undefined {
    const field = this.fields.get(TAGS[tag]);
    return field && bytesAt(this.file.source, field.position, field.count * field.bytes);
  }

  /** Up to `most` characters of a field, or as many as the file holds. */
  text(tag: Tag, most: number): string {
    const field = this.fields.get(TAGS[tag]);
    const { source } = this.file;
    if (!field || field.position >= source.size) return "";
    return bytesAt(source, field.position, Math.min(most, field.count, source.size - field.position)).toString(
      "latin1",
    );
  }

  orientation(): number | undefined {
    const [value] = this.numbers("Orientation", 1);
    return Number.isInteger(value) && value >= 1 && value <= 8 ? value : undefined;
  }
}
