// WebP's container, as in RFC 9649. libwebp decodes each picture in it.
import { checkIndex } from "../../../core/checks.ts";
import { bytesOf } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { checkInterrupt, reserve } from "../../../core/host.ts";
import type { Rect } from "../../../core/rectangle.ts";
import { cutOff, type Decoder, damaged, type Header } from "../codec/codec.ts";
import { covers, FRAME_BYTES, type Frame, shownRows } from "../pixels/animation.ts";
import { exifOrientation } from "../tags/exif.ts";
import { decodeStill } from "./libwebp.ts";

interface Chunk {
  readonly name: string;
  readonly content: Buffer;
}

/** The chunks of one picture, and what their first bytes say. */
interface Still {
  readonly chunks: readonly Chunk[];
  readonly width: number;
  readonly height: number;
  readonly hasAlpha: boolean;
}

const [RIFF_HEADER_BYTES, CHUNK_HEADER_BYTES, FEATURES_BYTES, FRAME_HEADER_BYTES] = [12, 8, 10, 16];
const [HAS_ALPHA, IS_ANIMATED] = [0x10, 0x02];
const [CLEARS, REPLACES] = [0x01, 0x02];

export function openWebp(source: ByteSource, page: number): Decoder {
  const size = CHUNK_HEADER_BYTES + bytesOf(source.read(0, RIFF_HEADER_BYTES)).readUInt32LE(4);
  if (size > source.size) throw cutOff();
  reserve(size);
  const chunks = chunksOf(bytesOf(source.read(0, size)).subarray(RIFF_HEADER_BYTES));
  const features = chunks[0]?.name === "VP8X" ? atLeast(FEATURES_BYTES, chunks[0]) : undefined;
  const isAnimated = features !== undefined && (features[0] & IS_ANIMATED) !== 0;
  const { frames, ...picture } = isAnimated ? animationOf(features, chunks) : singleFrameOf(stillOf(chunks));
  checkIndex("page", page, frames.length);
  const exif = chunks.find(({ name }) => name === "EXIF")?.content;
  const header: Header = {
    width: picture.width,
    height: picture.height,
    model: picture.hasAlpha ? "rgba" : "rgb",
    type: "u8",
    bitsPerSample: 8,
    // Some writers keep the prefix that the block has in JPEG.
    orientation: exif && exifOrientation(exif.subarray(exif.toString("latin1", 0, 4) === "Exif" ? 6 : 0)),
  };
  return { header, countPages: () => frames.length, rows: (region) => shownRows(frames, page, header, region) };
}

type Pictures = Omit<Still, "chunks"> & { readonly frames: Frame[] };

function singleFrameOf(still: Still): Pictures {
  const place = { x: 0, y: 0, width: still.width, height: still.height };
  return { ...still, frames: [{ place, blends: false, disposal: "keep", rows: () => rowsOf(still) }] };
}

function animationOf(features: Buffer, chunks: Chunk[]): Pictures {
  const [width, height] = [4, 7].map((at) => 1 + features.readUIntLE(at, 3));
  const frames = chunks.filter(({ name }) => name === "ANMF").map(frameOf);
  if (frames.length === 0) throw damaged("its animation has no frame");
  const isOutside = ({ x, y, ...size }: Rect): boolean => x + size.width > width || y + size.height > height;
  if (frames.some(({ place }) => isOutside(place))) throw damaged("a frame lies outside the picture");
  const hasAlpha = (features[0] & HAS_ALPHA) !== 0 || !covers(frames[0].place, { width, height });
  return { width, height, hasAlpha, frames };
}

function frameOf(chunk: Chunk): Frame {
  const content = atLeast(FRAME_HEADER_BYTES, chunk);
  const still = stillOf(chunksOf(content.subarray(FRAME_HEADER_BYTES)));
  const [x, y] = [0, 3].map((at) => 2 * content.readUIntLE(at, 3));
  const flags = content[FRAME_HEADER_BYTES - 1];
  return {
    place: { x, y, width: still.width, height: still.height },
    blends: still.hasAlpha && !(flags & REPLACES),
    disposal: flags & CLEARS ? "clear" : "keep",
    rows: () => rowsOf(still),
  };
}

function chunksOf(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = 0; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    checkInterrupt();
    reserve(FRAME_BYTES);
    const [start, length] = [at + CHUNK_HEADER_BYTES, bytes.readUInt32LE(at + 4)];
    if (start + length > bytes.length) throw cutOff();
    chunks.push({ name: bytes.toString("latin1", at, at + 4), content: bytes.subarray(start, start + length) });
    at = start + length + (length % 2);
  }
  return chunks;
}

function atLeast(length: number, { name, content }: Chunk): Buffer {
  if (content.length < length) throw damaged(`its ${name.trim()} chunk is too short`);
  return content;
}

function stillOf(chunks: Chunk[]): Still {
  const data = chunks.find(({ name }) => name === "VP8 " || name === "VP8L");
  if (!data) throw damaged("it holds no picture");
  if (data.name === "VP8L") {
    const bits = atLeast(5, data).readUInt32LE(1);
    const [width, height] = [0, 14].map((shift) => 1 + ((bits >>> shift) & 0x3fff));
    return { chunks: [data], width, height, hasAlpha: ((bits >>> 28) & 1) === 1 };
  }
  const [width, height] = [6, 8].map((at) => atLeast(10, data).readUInt16LE(at) & 0x3fff);
  if (width === 0 || height === 0) throw damaged(`its size is given as ${width}×${height}`);
  const alpha = chunks.find(({ name }) => name === "ALPH");
  return { chunks: alpha ? [alpha, data] : [data], width, height, hasAlpha: alpha !== undefined };
}

function* rowsOf(still: Still): Generator<[number, Uint8Array]> {
  const { width, height } = still;
  const samples = decodeStill(fileOf(still), width * height);
  for (let y = 0; y < height; y++) yield [y, samples.subarray(4 * y * width, 4 * (y + 1) * width)];
}

/** A file of this picture alone, since the decoder takes no animation. */
function fileOf({ chunks, width, height, hasAlpha }: Still): Uint8Array {
  const features = Buffer.alloc(FEATURES_BYTES);
  features[0] = hasAlpha ? HAS_ALPHA : 0;
  features.writeUIntLE(width - 1, 4, 3);
  features.writeUIntLE(height - 1, 7, 3);
  const all = [{ name: "VP8X", content: features }, ...chunks];
  const lengths = all.map(({ content }) => CHUNK_HEADER_BYTES + content.length + (content.length % 2));
  const size = lengths.reduce((sum, length) => sum + length, RIFF_HEADER_BYTES);
  reserve(size);
  const file = Buffer.alloc(size);
  file.write("RIFF....WEBP");
  file.writeUInt32LE(size - CHUNK_HEADER_BYTES, 4);
  let at = RIFF_HEADER_BYTES;
  for (const [i, { name, content }] of all.entries()) {
    file.write(name, at);
    file.writeUInt32LE(content.length, at + 4);
    file.set(content, at + CHUNK_HEADER_BYTES);
    at += lengths[i];
  }
  return file;
}
