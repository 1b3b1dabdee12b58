import type { Elements, ElementType } from "../../../core/element-type.ts";
import { FormatError } from "../../../core/errors.ts";
import type { Rect } from "../../../core/rectangle.ts";
import type { ColorModel } from "../../../image/pixels/color-model.ts";

/** The picture in a file as it is stored, before any orientation is applied. */
export interface Header {
  readonly width: number;
  readonly height: number;
  readonly model: ColorModel;
  /** The type of the decoded samples, whose whole range they span. */
  readonly type: ElementType;
  readonly bitsPerSample: number;
  /** As EXIF numbers it, from 1 to 8. */
  readonly orientation?: number;
}

/** A file whose headers have been read. */
export interface Decoder {
  readonly header: Header;
  /** Absent where the format holds one picture. */
  countPages?(): number;
  /** One for each channel that the file has beyond those of the header's model. Each reads it as grey. */
  readonly extraChannels?: readonly (() => Decoder)[];
  /** Reads the indices into the palette, as grey that is not scaled. Absent where the picture has no palette. */
  indices?(): Decoder;
  /** The interleaved samples of each row of `region`, from the top. A row is valid until the next one is asked for. */
  rows(region: Rect): Iterable<Elements>;
}

/** What an encoder writes. It may change a row, which is valid until the next one is asked for. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly model: ColorModel;
  readonly type: ElementType;
  row(y: number): Elements;
}

/** How many elements a SIMD kernel may touch beyond the ends of a buffer. */
export const SLACK = 32;

/** A row is decoded between two polls of the interrupt, so its length has a limit. */
const MOST_COLUMNS = 2 ** 22;

export function checkSize(width: number, height: number): void {
  if (!(width > 0 && height > 0)) throw damaged(`its size is given as ${width}×${height}`);
  if (width > MOST_COLUMNS) throw unsupported(`a width of ${width} pixels (the limit is ${MOST_COLUMNS})`);
}

export function damaged(cause: string): FormatError {
  return new FormatError(`the file is damaged: ${cause}`);
}

export function cutOff(): FormatError {
  return new FormatError("the file is cut off or damaged: its data ends too early");
}

export function unsupported(feature: string): FormatError {
  return new FormatError(`${feature} is not supported`);
}

/** The part of `region` in whole rows that start at the top. Stops early unless the region reaches the last row. */
export function* cropRows(rows: Iterable<Elements>, { width, height }: Header, region: Rect): Generator<Elements> {
  const bottom = region.y + region.height;
  let y = 0;
  for (const row of rows) {
    const channels = row.length / width;
    if (y++ >= region.y) yield row.subarray(region.x * channels, (region.x + region.width) * channels);
    if (y === bottom && bottom < height) return;
  }
}

/** For formats whose offsets have 32 bits. */
export function checkFileSize(format: string, bytes: number): void {
  if (bytes >= 2 ** 32) throw new RangeError(`The image is too large for a ${format} file, which holds 4 GB`);
}
