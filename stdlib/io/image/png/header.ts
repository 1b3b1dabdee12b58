import { FormatError } from "../../../core/errors.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import type { ColorModel } from "../../../image/pixels/color-model.ts";
import { bytesAt } from "../bytes/byte-reader.ts";
import { checkSize, damaged, type Header, unsupported } from "../codec/codec.ts";
import { unsignedType } from "../pixels/depth.ts";
import type { Palette } from "../pixels/palette.ts";
import { exifOrientation } from "../tags/exif.ts";
import { checkedContent, type PngChunk, pngChunks } from "./chunks.ts";

export interface PngHeader extends Header {
  readonly storedChannels: number;
  readonly isInterlaced: boolean;
  readonly palette?: Palette;
  /** The stored samples of the one colour that is transparent. */
  readonly colorKey?: number[];
}

const INDEXED = 3;

export const COLOR_TYPES: Readonly<Record<number, { model: ColorModel; channels: number; depths: number[] }>> = {
  0: { model: "gray", channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { model: "rgb", channels: 3, depths: [8, 16] },
  [INDEXED]: { model: "rgb", channels: 1, depths: [1, 2, 4, 8] },
  4: { model: "grayAlpha", channels: 2, depths: [8, 16] },
  6: { model: "rgba", channels: 4, depths: [8, 16] },
};

const HEADER_CHUNKS = ["IHDR", "PLTE", "tRNS", "eXIf"];

export function readPngHeader(source: ByteSource): PngHeader {
  const { IHDR, PLTE, tRNS, eXIf } = readHeaderChunks(source);
  if (!IHDR || IHDR.length < 13) throw damaged("it has no IHDR chunk");
  const [width, height] = [IHDR.readUInt32BE(0), IHDR.readUInt32BE(4)];
  const [depth, colorType, compression, filtering, interlacing] = IHDR.subarray(8);
  checkSize(width, height);
  if (!(colorType in COLOR_TYPES)) throw damaged(`there is no colour type ${colorType}`);
  const { model, channels, depths } = COLOR_TYPES[colorType];
  if (!depths.includes(depth)) throw damaged(`colour type ${colorType} has no bit depth of ${depth}`);
  if (compression !== 0) throw unsupported(`compression method ${compression}`);
  if (filtering !== 0) throw unsupported(`filter method ${filtering}`);
  if (interlacing > 1) throw unsupported(`interlace method ${interlacing}`);

  const header: PngHeader = {
    width,
    height,
    model,
    type: unsignedType(depth),
    bitsPerSample: depth,
    orientation: eXIf && exifOrientation(eXIf),
    storedChannels: channels,
    isInterlaced: interlacing === 1,
  };
  if (colorType === INDEXED) return { ...header, model: tRNS ? "rgba" : "rgb", palette: paletteOf(PLTE, tRNS) };
  if (tRNS?.length !== 2 * channels || (model !== "gray" && model !== "rgb")) return header;
  const colorKey = Array.from({ length: channels }, (_, k) => tRNS.readUInt16BE(2 * k) & (2 ** depth - 1));
  return { ...header, model: model === "gray" ? "grayAlpha" : "rgba", colorKey };
}

function readHeaderChunks(source: ByteSource): Record<string, Buffer | undefined> {
  const contents: Record<string, Buffer | undefined> = {};
  for (const chunk of pngChunks(source)) {
    if (chunk.name === "IDAT") return { ...contents, eXIf: contents.eXIf ?? lateExif(source) };
    if (chunk.name === "CgBI") throw unsupported("Apple's CgBI variant");
    if (HEADER_CHUNKS.includes(chunk.name)) contents[chunk.name] ??= wholeContent(source, chunk);
    else if (/^[A-Z]/.test(chunk.name)) throw unsupported(`the critical chunk ${chunk.name}`);
  }
  throw damaged("it has no IDAT chunk");
}

/** ImageMagick puts this chunk after the pixels. Damage on the way there is left for their decoding to report. */
function lateExif(source: ByteSource): Buffer | undefined {
  let found: PngChunk | undefined;
  try {
    for (const chunk of pngChunks(source)) if (chunk.name === "eXIf") found ??= chunk;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  return found && wholeContent(source, found);
}

function wholeContent(source: ByteSource, chunk: PngChunk): Buffer {
  for (const _ of checkedContent(source, chunk));
  return bytesAt(source, chunk.position, chunk.length);
}

function paletteOf(rgb: Buffer | undefined, alphas: Buffer | undefined): Palette {
  if (!rgb) throw damaged("it has no PLTE chunk");
  const count = Math.min(256, Math.floor(rgb.length / 3));
  const channels = alphas ? 4 : 3;
  const colors = new Uint8Array(count * channels);
  for (let index = 0; index < count; index++) {
    colors.set(rgb.subarray(3 * index, 3 * index + 3), channels * index);
    if (alphas) colors[4 * index + 3] = alphas.at(index) ?? 255;
  }
  return { colors, channels };
}
