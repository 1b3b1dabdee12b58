// The segments of a JPEG stream, and the tables that they define for the scans between them.

import type { Chunks } from "../../../core/files/chunks.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import { damaged, unsupported } from "../codec/codec.ts";
import { exifOrientation } from "../tags/exif.ts";
import { EntropyReader } from "./entropy-reader.ts";
import { type Component, type Frame, parseFrame } from "./frame.ts";
import { findMarker, hasSegment, isFrame, MARKER, readSegment } from "./markers.ts";
import { AC_CODES, DC_CODES, type HuffmanCode, ZIGZAG } from "./standard-tables.ts";

export interface ScanComponent {
  readonly component: Component;
  readonly dcTable: number;
  readonly acTable: number;
}

/** One pass over some components. In a lossless frame `first` picks the predictor. */
export interface Scan {
  readonly parts: readonly ScanComponent[];
  /** The range of coefficients, inclusive and in the coded order. */
  readonly first: number;
  readonly last: number;
  /** Whether an earlier scan gave the bits above `lowBit`. */
  readonly refines: boolean;
  readonly lowBit: number;
}

const EXIF_PREFIX = "Exif\0\0";

export class JpegStream {
  readonly frame: Frame;
  readonly firstScan: Scan;
  readonly entropy: EntropyReader;
  /** Steps for a block stored row after row. */
  readonly quantization: (Int16Array | undefined)[] = [];
  readonly dcCodes: (HuffmanCode | undefined)[] = [...DC_CODES];
  readonly acCodes: (HuffmanCode | undefined)[] = [...AC_CODES];
  /** For arithmetic coding, by the byte that holds a table's class and number. */
  readonly conditioning: Map<number, number> = new Map();
  restartInterval: number = 0;
  hasJfif: boolean = false;
  adobeTransform: number | undefined;
  orientation: number | undefined;
  private readonly input: ByteReader;
  private frameSoFar: Frame | undefined;

  /** Reads up to the data of the first scan. `content` is called again if the height comes after that scan. */
  constructor(private readonly content: () => Chunks) {
    this.input = new ByteReader(content());
    this.entropy = new EntropyReader(this.input);
    const scan = this.readUpToScan(findMarker(this.input));
    if (!scan || !this.frameSoFar) throw damaged("it has no picture data");
    this.firstScan = scan;
    this.frame = this.frameSoFar;
  }

  /** Goes from the end of one scan to the data of the next, if there is one. */
  nextScan(): Scan | undefined {
    return this.readUpToScan(this.entropy.finish());
  }

  private readUpToScan(firstMarker: number): Scan | undefined {
    for (let marker = firstMarker; marker !== MARKER.endOfImage; marker = findMarker(this.input)) {
      if (!hasSegment(marker)) continue;
      const segment = readSegment(this.input);
      if (marker === MARKER.startOfScan) return this.parseScan(segment);
      this.apply(marker, segment);
    }
    return undefined;
  }

  private apply(marker: number, segment: Buffer): void {
    const startsWith = (text: string): boolean => segment.toString("latin1", 0, text.length) === text;
    if (isFrame(marker)) {
      if (this.frameSoFar) throw damaged("it has a second frame header");
      this.frameSoFar = parseFrame(marker, segment, () => findLateHeight(new ByteReader(this.content())));
    } else if (marker === MARKER.quantizationTables) this.defineQuantization(segment);
    else if (marker === MARKER.huffmanTables) this.defineCodes(segment);
    else if (marker === MARKER.arithmeticConditioning) this.defineConditioning(segment);
    else if (marker === MARKER.restartInterval) this.restartInterval = (segment[0] << 8) | segment[1];
    else if (marker === MARKER.jfif) this.hasJfif ||= startsWith("JFIF\0");
    else if (marker === MARKER.adobe && startsWith("Adobe")) this.adobeTransform = segment[11];
    else if (marker === MARKER.exif && startsWith(EXIF_PREFIX)) {
      this.orientation ??= exifOrientation(segment.subarray(EXIF_PREFIX.length));
    } else if (marker === MARKER.hierarchy) throw unsupported("hierarchical coding");
    else if (marker === MARKER.jpegLsFrame) throw unsupported("JPEG-LS");
  }

  private defineQuantization(segment: Buffer): void {
    for (let at = 0; at < segment.length; ) {
      const [stepBytes, table] = [segment[at] >> 4 ? 2 : 1, segment[at] & 15];
      at++;
      if (at + 64 * stepBytes > segment.length) throw damaged("a quantisation table is incomplete");
      const steps = new Int16Array(64);
      for (let k = 0; k < 64; k++, at += stepBytes) steps[ZIGZAG[k]] = segment.readUIntBE(at, stepBytes);
      this.quantization[table] = steps;
    }
  }

  private defineCodes(segment: Buffer): void {
    for (let at = 0; at + 17 <= segment.length; ) {
      const counts = segment.subarray(at + 1, at + 17);
      const end = counts.reduce((sum, count) => sum + count, at + 17);
      if (end > segment.length) throw damaged("a Huffman table is incomplete");
      const codes = segment[at] >> 4 ? this.acCodes : this.dcCodes;
      codes[segment[at] & 15] = { counts, symbols: segment.subarray(at + 17, end) };
      at = end;
    }
  }

  private defineConditioning(segment: Buffer): void {
    for (let at = 0; at + 1 < segment.length; at += 2) this.conditioning.set(segment[at], segment[at + 1]);
  }

  private parseScan(segment: Buffer): Scan {
    const frame = this.frameSoFar;
    if (!frame) throw damaged("a scan comes before the frame header");
    const count = segment[0];
    if (!(count > 0) || segment.length !== 4 + 2 * count) throw damaged("a scan header has the wrong length");
    const parts: ScanComponent[] = [];
    for (let at = 1; parts.length < count; at += 2) {
      // Some programs give every component the same identifier.
      const component = frame.components.find(
        (each) => each.id === segment[at] && !parts.some((part) => part.component === each),
      );
      if (!component) throw damaged(`a scan names the unknown component ${segment[at]}`);
      parts.push({ component, dcTable: segment[at + 1] >> 4, acTable: segment[at + 1] & 15 });
    }
    // A sequential scan has everything, whatever its last three bytes say.
    if (frame.process === "sequential") return { parts, first: 0, last: 63, refines: false, lowBit: 0 };
    const [first, last, bits] = segment.subarray(-3);
    const scan = { parts, first, last, refines: bits >> 4 !== 0, lowBit: bits & 15 };
    const hasValidRange = first === 0 ? last === 0 : first <= last && last < 64 && count === 1;
    if (frame.process === "progressive" && !(hasValidRange && scan.lowBit <= 13)) {
      throw damaged(`a progressive scan has coefficients ${first} to ${last} from bit ${scan.lowBit}`);
    }
    return scan;
  }
}

/** The height in the DNL segment, which a scanner writes once it knows. */
function findLateHeight(input: ByteReader): number {
  for (let marker = findMarker(input); marker !== MARKER.endOfImage; marker = findMarker(input)) {
    const segment = hasSegment(marker) ? readSegment(input) : undefined;
    if (marker === MARKER.numberOfLines && segment?.length === 2) return segment.readUInt16BE();
  }
  return 0;
}
