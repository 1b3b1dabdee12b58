import { checkInteger } from "../../core/checks.ts";
import type { ElementType } from "../../core/element-type.ts";
import { openBytes } from "../../core/files/files.ts";
import type { Rect } from "../../core/rectangle.ts";
import type { Image } from "../../image/image.ts";
import type { ColorModel } from "../../image/pixels/color-model.ts";
import { ReopeningSource } from "./bytes/reopening-source.ts";
import type { ImageFileFormat } from "./formats.ts";
import { ImageFile, type ImagePageOptions } from "./image-file.ts";

/** What part of a file to read, and as what. */
export interface ReadImageOptions extends ImagePageOptions {
  /** The part to read, in the coordinates of the upright picture. It must lie inside. The whole by default. */
  region?: Rect;
  /**
   * The type of the samples, converted range to range; a palette's indices keep their values. By default the narrowest
   * that keeps the file's precision.
   */
  type?: ElementType;
}

/** As for `readImage`, with the height of each band. */
export interface ReadImageRowsOptions extends ReadImageOptions {
  /** How many rows each image has; the last may have fewer. 1 by default. */
  rows?: number;
}

/** What the headers of an image file say. */
export interface ImageInfo {
  /** The format, as the content shows it. */
  format: ImageFileFormat;
  /** The width of the image that `readImage` gives. */
  width: number;
  /** The height of the image that `readImage` gives. */
  height: number;
  /** The channels that `readImage` gives. */
  model: ColorModel;
  /** The number of channels in the file. A TIFF file may have more than `model`, which the option `channel` reads. */
  channelCount: number;
  /** The type of samples that `readImage` gives by default. */
  type: ElementType;
  /** The size of a stored sample or palette index. */
  bitsPerSample: number;
  /** The EXIF orientation, from 1 (stored upright) to 8. */
  orientation: number;
  /** The number of pages: those of a TIFF file, the frames of a GIF or WebP file, or else 1. */
  pages: number;
}

/**
 * Reads a PNG, JPEG, TIFF, BMP, PNM, GIF or WebP file from a path or from bytes. The content tells the format. The
 * picture is turned upright by its EXIF orientation; alpha is straight, and no gamma or colour profile is applied.
 * Throws a `FormatError` for a file that is damaged or cut off, or that uses a feature which cannot be read.
 * @example
 * writeImage("ramp.png", Channel.from([[0, 0.5, 1], [1, 0.5, 0]]))
 * readImage("ramp.png", { region: { x: 1, y: 0, width: 2, height: 2 }, type: "f32" })
 */
export function readImage(source: string | Uint8Array, options: ReadImageOptions = {}): Image {
  return withFile(source, options, (file) => {
    file.warnOfExtraChannels();
    return file.read(file.checkedRegion(options.region), options.type);
  });
}

/**
 * The size and kind of the picture in a file, from its headers alone.
 * @example
 * writeImage("ramp.png", Channel.from([[0, 0.5, 1]]))
 * readImageInfo("ramp.png").width
 */
export function readImageInfo(source: string | Uint8Array, options: ImagePageOptions = {}): ImageInfo {
  return withFile(source, options, (file) => {
    const { format, width, height, channelCount } = file;
    const { model, type, bitsPerSample, orientation = 1 } = file.decoder.header;
    return { format, width, height, model, channelCount, type, bitsPerSample, orientation, pages: file.countPages() };
  });
}

/**
 * Reads a picture from the top, one row or band of rows at a time, so that it may be larger than the memory limit.
 * Each band is an image of its own. Damage is reported when the reading reaches it.
 * @example
 * writeImage("ramp.pgm", Channel.from([[0, 0.5, 1], [1, 1, 1]]))
 * for (const row of readImageRows("ramp.pgm")) console.log(row.gray().mean())
 */
export function readImageRows(
  source: string | Uint8Array,
  options: ReadImageRowsOptions = {},
): IterableIterator<Image> {
  const { rows = 1 } = options;
  checkInteger("rows", rows, 1);
  const bytes = new ReopeningSource(source);
  try {
    const file = new ImageFile(bytes, source, options);
    file.warnOfExtraChannels();
    return closingBetween(file.bands(file.checkedRegion(options.region), rows, options.type), bytes);
  } finally {
    bytes.close();
  }
}

/** A script may drop the iterator at any point, so the file is open only while a band is read. */
function* closingBetween(bands: Iterable<Image>, bytes: ReopeningSource): Generator<Image> {
  try {
    for (const band of bands) {
      bytes.close();
      yield band;
    }
  } finally {
    bytes.close();
  }
}

function withFile<T>(source: string | Uint8Array, options: ImagePageOptions, use: (file: ImageFile) => T): T {
  const bytes = openBytes(source);
  try {
    return use(new ImageFile(bytes, source, options));
  } finally {
    bytes.close();
  }
}
