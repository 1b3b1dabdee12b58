// For each kind of compression, how a strip or tile becomes rows of samples.
import type { Elements } from "../../../core/element-type.ts";
import type { Chunks } from "../../../core/files/chunks.ts";
import { checkInterrupt } from "../../../core/host.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import { damaged, unsupported } from "../codec/codec.ts";
import { type FaxCoding, faxRows } from "../compression/fax.ts";
import { decodeLzw } from "../compression/lzw.ts";
import { decodePackBits } from "../compression/packbits.ts";
import { sgiLogRows } from "../compression/sgi-log.ts";
import { thunderScanRows } from "../compression/thunderscan.ts";
import { inflate } from "../compression/zlib.ts";
import { decodeZstd } from "../compression/zstd/frame.ts";
import { COMPRESSION, OTHER_COMPRESSIONS, PHOTOMETRIC, PREDICTOR } from "../tags/tags.ts";
import { type Block, contentOf } from "./blocks.ts";
import { jpegBlockRows } from "./jpeg.ts";
import { isFax, type Page } from "./page.ts";
import { checkPredictor, rowBytesOf, rowReader } from "./samples.ts";
import { expandedRows, subsampledBytes, subsamplingOf } from "./ycbcr.ts";

/** Rows `first` up to `end` of a block. A row may be changed, and is valid until the next one is asked for. */
export type BlockDecoder = (block: Block, first: number, end: number) => Iterable<Elements>;

interface Decompressor {
  /** The first `size` bytes of a block that has at most `most`. */
  expand(input: Chunks, size: number, most: number): Chunks;
  /** As in libtiff, the others ignore the field. */
  readonly hasPredictor?: boolean;
}

const DECOMPRESSORS: Readonly<Record<number, Decompressor>> = {
  [COMPRESSION.none]: { expand: (input) => input },
  [COMPRESSION.packBits]: { expand: decodePackBits },
  [COMPRESSION.lzw]: { expand: decodeLzw, hasPredictor: true },
  [COMPRESSION.deflate]: { expand: inflate, hasPredictor: true },
  [COMPRESSION.oldDeflate]: { expand: inflate, hasPredictor: true },
  [COMPRESSION.zstd]: { expand: (input, _size, most) => decodeZstd(input, most), hasPredictor: true },
};

const TWO_DIMENSIONAL = 1;

export function blockDecoder(page: Page): BlockDecoder {
  const { compression, blockWidth } = page;
  if (compression in DECOMPRESSORS) return byteDecoder(page, DECOMPRESSORS[compression]);
  if (compression === COMPRESSION.jpeg)
    return (block, first, end) => sliceRows(jpegBlockRows(page, block, first), first, end);
  const fromRows =
    (rowsOf: (input: Chunks) => Iterable<Elements>): BlockDecoder =>
    (block, first, end) =>
      sliceRows(rowsOf(contentOf(page, block)), first, end);
  if (isFax(compression)) {
    checkDepth(page, "fax", 1);
    const coding = faxCodingOf(page);
    return fromRows((input) => faxRows(input, blockWidth, coding));
  }
  if (compression === COMPRESSION.thunderScan) {
    checkDepth(page, "ThunderScan", 4);
    return fromRows((input) => thunderScanRows(input, blockWidth));
  }
  if (compression === COMPRESSION.sgiLog) {
    const isColor = page.photometric === PHOTOMETRIC.logLuv;
    if (page.blockSamples !== (isColor ? 3 : 1))
      throw unsupported("SGILog compression in planes or with extra samples");
    return fromRows((input) => sgiLogRows(input, blockWidth, isColor));
  }
  const name = OTHER_COMPRESSIONS[compression];
  throw unsupported(name ? `${name} compression` : `compression method ${compression}`);
}

export function* sliceRows(rows: Iterable<Elements>, first: number, end: number): Generator<Elements> {
  let y = 0;
  for (const row of rows) {
    checkInterrupt();
    if (y >= first) yield row;
    if (++y === end) return;
  }
  throw damaged(`a strip or tile has ${y} rows instead of ${end}`);
}

function byteDecoder(page: Page, { expand, hasPredictor }: Decompressor): BlockDecoder {
  const predictor = (hasPredictor && page.directory.integer("Predictor", 0)) || PREDICTOR.none;
  checkPredictor(page, predictor);
  const subsampling = subsamplingOf(page, predictor);
  const bytesOfRows = (rows: number): number =>
    subsampling ? subsampledBytes(page.blockWidth, rows, subsampling) : rows * rowBytesOf(page);
  const canSeek = page.compression === COMPRESSION.none && !subsampling;
  const readRow = rowReader(page, predictor);
  function* plainRows(input: ByteReader): Generator<Elements> {
    for (;;) yield readRow(input);
  }
  return function* (block, first, end) {
    const skipped = canSeek ? first : 0;
    const content = contentOf(page, block, bytesOfRows(skipped));
    const input = new ByteReader(expand(content, bytesOfRows(block.rows), bytesOfRows(page.blockHeight)));
    try {
      const rows = subsampling ? expandedRows(input, page.blockWidth, subsampling) : plainRows(input);
      yield* sliceRows(rows, first - skipped, end - skipped);
      // Lets a decompressor reach the checksum after its data.
      if (end === block.rows) input.peek();
    } finally {
      input.close();
    }
  };
}

function checkDepth({ bits, blockSamples }: Page, name: string, expected: number): void {
  if (bits !== expected || blockSamples !== 1)
    throw unsupported(`${name} compression of ${bits * blockSamples}-bit pixels`);
}

function faxCodingOf({ compression, directory }: Page): FaxCoding {
  if (compression === COMPRESSION.modifiedHuffman) return "byteRows";
  if (compression === COMPRESSION.modifiedHuffmanInWords) return "wordRows";
  if (compression === COMPRESSION.group4) return "group4";
  return directory.integer("T4Options", 0) & TWO_DIMENSIONAL ? "group3TwoDimensional" : "group3";
}
