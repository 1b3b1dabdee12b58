// The headers of Windows (versions 2 to 5) and OS/2 bitmaps. Each version adds fields to the end of the one before.
import type { ByteSource } from "../../../core/files/files.ts";
import { bytesAt } from "../bytes/byte-reader.ts";
import { checkSize, damaged, unsupported } from "../codec/codec.ts";
import type { Palette } from "../pixels/palette.ts";

type BmpCoding = "plain" | "masks" | "masksWithAlpha" | "runs" | "huffman" | "jpeg" | "png";

export interface BmpHeader {
  readonly width: number;
  readonly height: number;
  readonly isTopDown: boolean;
  readonly pixelBits: number;
  readonly coding: BmpCoding;
  readonly pixelsAt: number;
  /** For up to 8 bits. */
  readonly palette?: Palette;
  /** For 16 and 32 bits: those of red, green, blue and, if there is one, alpha. */
  readonly masks?: readonly number[];
}

export const FILE_HEADER_BYTES = 14;
export const INFO_BYTES = { core: 12, version3: 40, version4: 108, version5: 124 } as const;
/** Where each field lies in the second header, unless that is a core header. */
export const AT = {
  width: 4,
  height: 8,
  planes: 12,
  pixelBits: 14,
  coding: 16,
  dataBytes: 20,
  colors: 32,
  masks: 40,
  colorSpace: 56,
} as const;

/** By the value of the compression field, with the depths that each allows. An embedded file has its own. */
const WINDOWS_CODINGS: readonly (readonly [BmpCoding, number[]?])[] = [
  ["plain", [1, 2, 4, 8, 16, 24, 32, 64]],
  ["runs", [8]],
  ["runs", [4]],
  ["masks", [16, 32]],
  ["jpeg"],
  ["png"],
  ["masksWithAlpha", [16, 32]],
];

export function readBmpHeader(source: ByteSource): BmpHeader {
  // An OS/2 bitmap array puts a header of its own before each bitmap. The first is read.
  const start = bytesAt(source, 0, 2).toString("latin1") === "BA" ? FILE_HEADER_BYTES : 0;
  const fileHeader = bytesAt(source, start, FILE_HEADER_BYTES + 4);
  if (fileHeader.toString("latin1", 0, 2) !== "BM") throw unsupported("an OS/2 icon or pointer");
  const [pixelsAt, infoBytes] = [fileHeader.readUInt32LE(10), fileHeader.readUInt32LE(FILE_HEADER_BYTES)];
  const infoAt = start + FILE_HEADER_BYTES;
  const info = readInfo(source, infoAt, infoBytes);
  const [width, signedHeight] = [info.readInt32LE(AT.width), info.readInt32LE(AT.height)];
  const [planes, pixelBits] = [info.readUInt16LE(AT.planes), info.readUInt16LE(AT.pixelBits)];
  checkSize(width, Math.abs(signedHeight));
  if (planes > 1) throw damaged(`it has ${planes} planes`);
  const coding = codingOf(info.readUInt32LE(AT.coding), pixelBits);
  const header = { width, height: Math.abs(signedHeight), isTopDown: signedHeight < 0, pixelBits, coding, pixelsAt };
  const infoEnd = infoAt + infoBytes;
  if (pixelsAt < infoEnd) throw damaged(`its pixels start at byte ${pixelsAt}, inside its header`);

  if (coding === "jpeg" || coding === "png") return header;
  if (pixelBits <= 8) {
    const entryBytes = infoBytes === INFO_BYTES.core ? 3 : 4;
    const room = Math.floor((pixelsAt - infoEnd) / entryBytes);
    const count = Math.min(info.readUInt32LE(AT.colors) || Infinity, 2 ** pixelBits, room);
    return { ...header, palette: paletteOf(bytesAt(source, infoEnd, count * entryBytes), entryBytes) };
  }
  if (coding === "masks" || coding === "masksWithAlpha") {
    // Where the header ends before the masks, they follow it, so their place is the same.
    const count = coding === "masksWithAlpha" || infoBytes >= AT.colorSpace ? 4 : 3;
    const bytes = bytesAt(source, infoAt + AT.masks, 4 * count);
    const masks = Array.from({ length: count }, (_, k) => bytes.readUInt32LE(4 * k));
    return { ...header, masks: masks[3] ? masks : masks.slice(0, 3) };
  }
  if (pixelBits === 16) return { ...header, masks: [0x7c00, 0x03e0, 0x001f] };
  return pixelBits === 32 ? { ...header, masks: [0xff0000, 0xff00, 0xff] } : header;
}

/** Any version's fields in the places of version 3, with 0 for those that it lacks. */
function readInfo(source: ByteSource, position: number, length: number): Buffer {
  const { core, version3, version4, version5 } = INFO_BYTES;
  const isOs2 = length >= core && length <= 64 && length % 4 === 0;
  if (!isOs2 && length !== version4 && length !== version5) throw damaged(`its header has ${length} bytes`);
  const stored = bytesAt(source, position, length);
  const info = Buffer.alloc(version3);
  if (length > core) stored.copy(info);
  else
    for (const [k, at] of [AT.width, AT.height, AT.planes, AT.pixelBits].entries())
      stored.copy(info, at, 4 + 2 * k, 6 + 2 * k);
  return info;
}

function codingOf(code: number, pixelBits: number): BmpCoding {
  // OS/2 gives two codes another meaning, at depths where Windows has none.
  if (code === 3 && pixelBits === 1) return "huffman";
  if (code === 4 && pixelBits === 24) return "runs";
  if (code >= WINDOWS_CODINGS.length) throw unsupported(`compression method ${code}`);
  const [coding, depths] = WINDOWS_CODINGS[code];
  if (depths && !depths.includes(pixelBits))
    throw damaged(`compression method ${code} has no depth of ${pixelBits} bits`);
  return coding;
}

/** A palette of greys gives a grey image. */
function paletteOf(entries: Buffer, entryBytes: number): Palette {
  const colors = Array.from({ length: entries.length / entryBytes }, (_, index) =>
    [2, 1, 0].map((k) => entries[index * entryBytes + k]),
  );
  const channels = colors.every(([red, green, blue]) => red === green && green === blue) ? 1 : 3;
  return { colors: Uint8Array.from(colors.flatMap((color) => color.slice(0, channels))), channels };
}

/** Rows are padded to four bytes. */
export function rowStride(width: number, pixelBits: number): number {
  return 4 * Math.ceil((width * pixelBits) / 32);
}
