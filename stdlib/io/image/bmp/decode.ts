import { allocateElements, type Elements } from "../../../core/element-type.ts";
import { chunksOf, sliceOf } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import type { Rect } from "../../../core/rectangle.ts";
import { CHANNEL_COUNTS } from "../../../image/pixels/color-model.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import { storedRows } from "../bytes/stored-rows.ts";
import { cutOff, type Decoder } from "../codec/codec.ts";
import { faxRows } from "../compression/fax.ts";
import { openJpeg } from "../jpeg/decode.ts";
import { unpackBits } from "../pixels/depth.ts";
import { identityPalette } from "../pixels/palette.ts";
import { openPng } from "../png/decode.ts";
import { type BmpHeader, readBmpHeader, rowStride } from "./header.ts";
import { pixelCodingOf } from "./pixels.ts";
import { runLengthRows } from "./runs.ts";

export function openBmp(source: ByteSource): Decoder {
  const header = readBmpHeader(source);
  const data = sliceOf(source, header.pixelsAt);
  if (header.coding === "jpeg") return openJpeg(data);
  if (header.coding === "png") return openPng(data);
  const indices = (): Decoder => decoderOf(data, { ...header, palette: identityPalette(header.pixelBits) });
  return { ...decoderOf(data, header), indices: header.palette && indices };
}

function decoderOf(data: ByteSource, header: BmpHeader): Decoder {
  const { width, height, coding, pixelBits } = header;
  const { model, type, bitsPerSample, convert } = pixelCodingOf(header);
  function* converted(rows: Iterable<Uint8Array>, rowWidth: number): Generator<Elements> {
    const samples = allocateElements(type, rowWidth * CHANNEL_COUNTS[model]);
    for (const row of rows) {
      convert(row, samples);
      yield samples;
    }
  }
  return {
    header: { width, height, model, type, bitsPerSample },
    rows(region: Rect): Iterable<Elements> {
      if (coding === "runs" || coding === "huffman")
        return converted(compressedRows(data, header, region), region.width);
      if ((height - 1) * rowStride(width, pixelBits) + (width * pixelBits) / 8 > data.size) throw cutOff();
      return converted(plainRows(data, header, region), region.width);
    },
  };
}

function* plainRows(data: ByteSource, header: BmpHeader, region: Rect): Generator<Uint8Array> {
  const { width, height, pixelBits, isTopDown } = header;
  const stride = rowStride(width, pixelBits);
  const firstBit = region.x * pixelBits;
  const rows = storedRows(data, {
    first: (isTopDown ? region.y : height - 1 - region.y) * stride + Math.floor(firstBit / 8),
    stride: isTopDown ? stride : -stride,
    length: Math.ceil(((firstBit % 8) + region.width * pixelBits) / 8),
    count: region.height,
  });
  const indices = pixelBits < 8 ? allocate(Uint8Array, region.width) : undefined;
  for (const bytes of rows) {
    if (indices) unpackBits(bytes, pixelBits, indices, firstBit % 8);
    yield indices ?? bytes;
  }
}

/** These can only be decoded in the stored order, which is usually from the bottom, so the region is held. */
function* compressedRows(data: ByteSource, header: BmpHeader, region: Rect): Generator<Uint8Array> {
  const { width, height, isTopDown, coding } = header;
  const pixelBytes = Math.ceil(header.pixelBits / 8);
  const rowBytes = region.width * pixelBytes;
  const held = allocate(Uint8Array, rowBytes * region.height);
  const chunks = chunksOf(data, 0);
  const rows = coding === "runs" ? runLengthRows(new ByteReader(chunks), header) : faxRows(chunks, width, "group3");
  const first = isTopDown ? region.y : height - region.y - region.height;
  for (let index = -first; index < region.height; index++) {
    checkInterrupt();
    const row: Uint8Array = rows.next().value;
    const y = isTopDown ? index : region.height - 1 - index;
    if (index >= 0) held.set(row.subarray(region.x * pixelBytes, region.x * pixelBytes + rowBytes), y * rowBytes);
  }
  for (let at = 0; at < held.length; at += rowBytes) yield held.subarray(at, at + rowBytes);
}
