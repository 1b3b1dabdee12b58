// Tells a file's format by its first bytes.
import { FormatError } from "../../core/errors.ts";
import { bytesOf } from "../../core/files/chunks.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { openBmp } from "./bmp/decode.ts";
import type { Decoder } from "./codec/codec.ts";
import { openGif } from "./gif/decode.ts";
import { openJpeg } from "./jpeg/decode.ts";
import { openPng } from "./png/decode.ts";
import { openPnm } from "./pnm/decode.ts";
import { openTiff } from "./tiff/decode.ts";
import { openWebp } from "./webp/decode.ts";

/** A family of image files. `"pnm"` covers PBM, PGM, PPM, PAM and PFM. */
export type ImageFileFormat = "png" | "jpeg" | "tiff" | "bmp" | "pnm" | "gif" | "webp";

export interface ReadableFormat {
  readonly name: ImageFileFormat;
  /** Matches the first bytes, in hexadecimal. */
  readonly signature: RegExp;
  open(source: ByteSource, page: number): Decoder;
}

const READABLE: readonly ReadableFormat[] = [
  // Only "PNG" of the signature, so that damage to the rest is reported as such.
  { name: "png", signature: /^..504e47/, open: openPng },
  { name: "jpeg", signature: /^ffd8ff/, open: openJpeg },
  { name: "tiff", signature: /^(49492[ab]00|4d4d002[ab])/, open: openTiff },
  { name: "bmp", signature: /^42(4d|41)/, open: openBmp },
  { name: "pnm", signature: /^(efbbbf)?50(3[1-7]|46|66)(09|0[a-d]|20|23)/, open: openPnm },
  { name: "gif", signature: /^47494638/, open: openGif },
  { name: "webp", signature: /^52494646.{8}57454250/, open: openWebp },
];

/** Formats that are only recognised, to name them in the error. */
const OTHERS: Readonly<Record<string, RegExp>> = {
  AVIF: /^.{8}6674797061766966/,
  "HEIF or video": /^.{8}66747970/,
  "JPEG 2000": /^(0000000c6a502020|ff4fff51)/,
  "JPEG XL": /^(0000000c4a584c20|ff0a)/,
  OpenEXR: /^762f3101/,
  Photoshop: /^38425053/,
  PDF: /^25504446/,
  "SVG, XML or HTML": /^(efbbbf)?3c/,
  "UTF-16 text": /^(fffe|feff|50003.00|0050003.)/,
  "gzip-compressed": /^1f8b/,
};

export function detectFormat(source: ByteSource): ReadableFormat {
  if (source.size === 0) throw new FormatError("it is empty");
  const start = bytesOf(source.read(0, 12)).toString("hex");
  const format = READABLE.find(({ signature }) => signature.test(start));
  if (format) return format;
  const other = Object.keys(OTHERS).find((name) => OTHERS[name].test(start));
  throw new FormatError(`it is ${other ? `${other} data, ` : ""}not a PNG, JPEG, TIFF, BMP, PNM, GIF or WebP file`);
}
