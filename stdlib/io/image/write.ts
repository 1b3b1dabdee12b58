import { extname } from "node:path";
import { ELEMENT_TRAITS, type ElementType } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import { type Chunks, joinChunks } from "../../core/files/chunks.ts";
import { writeFile } from "../../core/files/files.ts";
import { warn } from "../../core/host.ts";
import type { AnyChannel } from "../../image/channel.ts";
import { type Image, imageOver } from "../../image/image.ts";
import { type ColorModel, hasAlpha } from "../../image/pixels/color-model.ts";
import type { Mask } from "../../linalg/mask.ts";
import { FILE_KINDS, type FileKind, type KindName } from "./file-kinds.ts";
import type { ImageFileFormat } from "./formats.ts";
import { rasterOf } from "./pixels/bands.ts";
import { bytesPerSample } from "./pixels/depth.ts";

/** How an image is stored. An option that the kind of file does not have is an error. */
export interface WriteImageOptions {
  /**
   * The kind of file; `"pnm"` is PGM for grey and PPM for colour. By default `writeImage` goes by the path's extension,
   * and `encodeImage` makes a PNG. GIF and WebP can only be read.
   */
  format?: ImageFileFormat | "pbm" | "pgm" | "ppm" | "pam" | "pfm";
  /**
   * The type of the stored samples, converted range to range. By default the image's own where the file can hold it;
   * otherwise 16 bits for wide integers where it can hold those, and 8 bits for the rest.
   */
  type?: ElementType;
  /** For JPEG: from 1 to 100, as libjpeg counts it. 90 by default. */
  quality?: number;
  /** For TIFF: `"none"` by default. `"deflate"` is lossless. */
  compression?: "none" | "deflate";
  /** For PNG and TIFF: stores one bit for each pixel. The darker half of the range becomes black, and the rest white. */
  bilevel?: boolean;
}

/** For each model, the others that lose the least, best first. */
const SUBSTITUTES: Readonly<Record<ColorModel, readonly ColorModel[]>> = {
  gray: ["rgb"],
  grayAlpha: ["rgba", "gray", "rgb"],
  rgb: ["gray"],
  rgba: ["rgb", "gray"],
  cmyk: ["rgb", "gray"],
};

/**
 * Writes a PNG, JPEG, TIFF, BMP or PNM file, whole or not at all. The extension picks the format. Floats are stored as
 * they are in TIFF and PFM; elsewhere 0 is black, 1 is white, and values beyond them are clipped.
 * @example
 * const ramp = Channel.from([[0, 0.25, 0.5, 1]])
 * writeImage("ramp.png", ramp, { type: "u16" })
 */
export function writeImage(path: string, image: Image | AnyChannel | Mask, options: WriteImageOptions = {}): void {
  writeFile(path, encode(image, options.format ?? kindByExtension(path), options));
}

/**
 * The bytes of the file that `writeImage` would write: a PNG, unless `format` says otherwise.
 * @example
 * readImage(encodeImage(Channel.from([[0, 0.5, 1]]))).width
 */
export function encodeImage(image: Image | AnyChannel | Mask, options: WriteImageOptions = {}): Uint8Array {
  return joinChunks(encode(image, options.format ?? "png", options));
}

function kindByExtension(path: string): KindName {
  const extension = extname(path).slice(1).toLowerCase();
  const names = Object.keys(FILE_KINDS) as KindName[];
  const name = names.find((candidate) => FILE_KINDS[candidate].extensions.includes(extension));
  if (name) return name;
  const known = names.map((candidate) => `.${FILE_KINDS[candidate].extensions[0]}`).join(", ");
  throw new RangeError(`Cannot tell a format from "${path}": end it in one of ${known}, or give the option format`);
}

function encode(
  picture: Image | AnyChannel | Mask,
  name: KindName | ImageFileFormat,
  options: WriteImageOptions,
): Chunks {
  if (name === "gif" || name === "webp") throw new RangeError(`${name} files can be read but not written: use "png"`);
  const image = imageOver(picture);
  const kind: FileKind = options.bilevel ? { ...FILE_KINDS[name], models: ["gray"], types: ["u8"] } : FILE_KINDS[name];
  const label = name.toUpperCase();
  const files = `${options.bilevel ? "Bilevel " : ""}${label} files`;
  if (image.width === 0 || image.height === 0) {
    throw new ShapeError(`An image of ${image.width}×${image.height} has no pixels to write`);
  }
  for (const setting of ["quality", "compression", "bilevel"] as const) {
    if (options[setting] !== undefined && !kind.settings?.includes(setting)) {
      throw new RangeError(`${label} files have no option ${setting}`);
    }
  }
  const { type = defaultType(image.type, kind) } = options;
  if (!kind.types.includes(type)) {
    throw new RangeError(`${files} hold samples of type ${kind.types.join(" or ")}, not ${type}`);
  }
  const model = [image.model, ...SUBSTITUTES[image.model]].find((each) => kind.models.includes(each)) as ColorModel;
  if (hasAlpha(image.model) && !hasAlpha(model)) warn(`${files} have no alpha channel, so it is left out`);
  return kind.encode(rasterOf(image, model, type), options);
}

function defaultType(own: ElementType, { types }: FileKind): ElementType {
  if (types.includes(own)) return own;
  const isWideInteger = ELEMENT_TRAITS[own].isInteger && bytesPerSample(own) > 1;
  return isWideInteger && types.includes("u16") ? "u16" : types[0];
}
