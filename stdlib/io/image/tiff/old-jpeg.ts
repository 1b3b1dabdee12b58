// JPEG as in section 22 of TIFF 6.0, which was withdrawn. The whole page is one stream, in pieces: the headers, in
// JPEGInterchangeFormat or the first block or else spread over fields, and the blocks, which are restart intervals.
import type { Elements } from "../../../core/element-type.ts";
import { type Chunks, chunksOf } from "../../../core/files/chunks.ts";
import { bytesAt } from "../bytes/byte-reader.ts";
import { damaged, unsupported } from "../codec/codec.ts";
import { baselineHeaders } from "../jpeg/headers.ts";
import { encodeSegment, MARKER, wordBytes } from "../jpeg/markers.ts";
import { JpegStream } from "../jpeg/stream.ts";
import type { Tag } from "../tags/tags.ts";
import { BlockTable } from "./blocks.ts";
import { checkedJpegRows } from "./jpeg.ts";
import type { Page } from "./page.ts";
import { type Subsampling, statedSubsampling } from "./ycbcr.ts";

const BASELINE_PROCESS = 1;

/** The stored samples of every row. Those above `firstWanted` may hold anything. */
export function oldJpegRows(page: Page, firstWanted: number): Iterable<Elements> {
  if (page.blockSamples !== page.samplesPerPixel) throw unsupported("old-style JPEG compression in planes");
  if (page.blockWidth < page.width) throw unsupported("old-style JPEG compression with several tiles across");
  const stream = new JpegStream(() => wholeStream(page));
  return checkedJpegRows(
    page,
    stream,
    { isYcc: false, firstInverted: page.blockSamples, repeatsSamples: true },
    firstWanted,
  );
}

function* wholeStream(page: Page): Chunks {
  const { directory, blockWidth, blockHeight, height } = page;
  const { source } = directory.file;
  const sampling: Subsampling = page.samplesPerPixel === 3 ? statedSubsampling(page) : [1, 1];
  const mcusInBlock = Math.ceil(blockWidth / (8 * sampling[0])) * Math.ceil(blockHeight / (8 * sampling[1]));
  const restartInterval = blockHeight < height ? mcusInBlock : directory.integer("JPEGRestartInterval", 0);
  // A stream's own headers come later, so they overrule this.
  yield encodeSegment(MARKER.restartInterval, wordBytes(restartInterval));

  const start = directory.integer("JPEGInterchangeFormat", 0);
  const hasInterchange = start > 0 && start < source.size;
  if (hasInterchange) yield* chunksOf(source, start, directory.integer("JPEGInterchangeFormatLength", 0) || Infinity);
  const blocks = new BlockTable(page);
  for (let row = 0; row < blocks.down; row++) {
    const { position, length } = blocks.at(0, row, 0);
    if (row > 0) yield Uint8Array.of(0xff, MARKER.firstRestart + ((row - 1) % 8));
    else if (!hasInterchange && bytesAt(source, position, 2).readUInt16BE() !== (0xff00 | MARKER.startOfImage)) {
      yield* headersFromFields(page, sampling);
    }
    yield* chunksOf(source, position, length);
  }
  yield Uint8Array.of(0xff, MARKER.endOfImage);
}

function headersFromFields(
  { directory, blockWidth, height, samplesPerPixel }: Page,
  [across, down]: Subsampling,
): Chunks {
  if (directory.integer("JPEGProc", BASELINE_PROCESS) !== BASELINE_PROCESS)
    throw unsupported("old-style lossless JPEG compression");
  if (samplesPerPixel > 4) throw unsupported(`JPEG compression of ${samplesPerPixel} components`);
  const { source } = directory.file;
  const positionOf = (tag: Tag, component: number): number => {
    const position = directory.integers(tag, component + 1).findLast((each) => each > 0);
    if (position === undefined) throw damaged(`it has no ${tag}`);
    return position;
  };
  const codeAt = (position: number): { counts: Buffer; symbols: Buffer } => {
    const counts = bytesAt(source, position, 16);
    return {
      counts,
      symbols: bytesAt(
        source,
        position + 16,
        counts.reduce((sum, count) => sum + count, 0),
      ),
    };
  };
  const tables = Array.from({ length: samplesPerPixel }, (_, index) => ({
    steps: [...bytesAt(source, positionOf("JPEGQTables", index), 64)],
    dcCode: codeAt(positionOf("JPEGDCTables", index)),
    acCode: codeAt(positionOf("JPEGACTables", index)),
  }));
  const components = tables.map((_, table) => (table === 0 ? { across, down, table } : { across: 1, down: 1, table }));
  return baselineHeaders(blockWidth, height, tables, components);
}
