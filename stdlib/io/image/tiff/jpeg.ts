// JPEG as in TIFF Technical Note 2: each block is a stream of its own, which may leave its tables to a field.
import type { Elements } from "../../../core/element-type.ts";
import { type Chunks, chunksOf } from "../../../core/files/chunks.ts";
import { damaged, unsupported } from "../codec/codec.ts";
import { jpegRows } from "../jpeg/decode.ts";
import { MARKER } from "../jpeg/markers.ts";
import type { ColorTransform } from "../jpeg/reconstruction.ts";
import { JpegStream } from "../jpeg/stream.ts";
import { COMPRESSION, PHOTOMETRIC } from "../tags/tags.ts";
import type { Block } from "./blocks.ts";
import type { Page } from "./page.ts";
import { statedSubsampling } from "./ycbcr.ts";

/** Whether the JPEG decoder turns the page's YCbCr into RGB itself. */
export function isConvertedByJpeg({ compression, photometric, blockSamples }: Page): boolean {
  return compression === COMPRESSION.jpeg && photometric === PHOTOMETRIC.yCbCr && blockSamples >= 3;
}

/** Rows above `firstWanted` may hold anything. */
export function jpegBlockRows(page: Page, { position, length }: Block, firstWanted: number): Iterable<Elements> {
  const { directory, photometric, blockSamples } = page;
  const isYccInPlanes = photometric === PHOTOMETRIC.yCbCr && blockSamples < page.samplesPerPixel;
  if (isYccInPlanes && statedSubsampling(page).some((factor) => factor > 1))
    throw unsupported("subsampled YCbCr in planes");
  const stream = new JpegStream(function* (): Chunks {
    const tables = directory.bytes("JPEGTables");
    if (tables) yield tables.subarray(0, Buffer.from(tables).lastIndexOf(Uint8Array.of(0xff, MARKER.endOfImage)));
    yield* chunksOf(directory.file.source, position, length);
  });
  // JFIF is always YCbCr, whatever the page says.
  const isYcc = isConvertedByJpeg(page) || (photometric === PHOTOMETRIC.rgb && blockSamples === 3 && stream.hasJfif);
  return checkedJpegRows(page, stream, { isYcc, firstInverted: blockSamples }, firstWanted);
}

export function checkedJpegRows(
  page: Page,
  stream: JpegStream,
  transform: ColorTransform,
  firstWanted: number,
): Iterable<Elements> {
  const { width, components, precision } = stream.frame;
  if (page.format !== "unsigned") throw unsupported(`JPEG compression of ${page.format} samples`);
  if (
    width < Math.min(page.width, page.blockWidth) ||
    components.length !== page.blockSamples ||
    precision !== page.bits
  ) {
    throw damaged(`its JPEG data has rows of ${width} × ${components.length} × ${precision} bits, unlike the page`);
  }
  return jpegRows(stream, transform, firstWanted);
}
