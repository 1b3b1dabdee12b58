import { checkIndex, checkInteger } from "../../core/checks.ts";
import { allocateElements, ELEMENT_TRAITS, type Elements, type ElementType } from "../../core/element-type.ts";
import { FormatError } from "../../core/errors.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { type Grid, packedGrid } from "../../core/grid.ts";
import { checkInterrupt, warn } from "../../core/host.ts";
import type { Rect } from "../../core/rectangle.ts";
import { Image } from "../../image/image.ts";
import { CHANNEL_COUNTS } from "../../image/pixels/color-model.ts";
import { convertInto } from "../../image/pixels/convert.ts";
import { allocatePlanes } from "../../image/pixels/raster.ts";
import { copyInto } from "../../linalg/arrays/copy.ts";
import type { Decoder } from "./codec/codec.ts";
import { detectFormat, type ImageFileFormat } from "./formats.ts";
import { bandOf } from "./pixels/bands.ts";
import { countChannels, oneChannelOf } from "./pixels/channels.ts";
import { storedRegion, storedView, type Turn, turnFor } from "./pixels/orientation.ts";

/** Which picture of a file is meant, and which way up. */
export interface ImagePageOptions {
  /** The page of a TIFF file or the frame of a GIF or WebP animation, from 0, which is the default. */
  page?: number;
  /** Gives the pixels as they are stored, not turned upright by the file's orientation. False by default. */
  ignoreOrientation?: boolean;
  /** One channel, from 0, to read as a grey image. It also reaches the further bands of a multispectral TIFF file. */
  channel?: number;
  /** `"indices"` gives the values that a palette image stores, such as class labels, as grey. `"colors"` by default. */
  palette?: "colors" | "indices";
}

const SLAB_PIXELS = 2 ** 22;

/** One page of an image file, seen upright. Errors that leave it name the file. */
export class ImageFile {
  readonly format: ImageFileFormat;
  readonly decoder: Decoder;
  readonly width: number;
  readonly height: number;
  /** Those of the file, which may be more than an image has. */
  readonly channelCount: number;
  private readonly whole: Decoder;
  private readonly givesIndices: boolean;
  private readonly turn: Turn;
  private subject: string;

  constructor(source: ByteSource, name: string | Uint8Array, options: ImagePageOptions) {
    const { page = 0, ignoreOrientation, channel, palette } = options;
    checkInteger("page", page);
    this.subject = typeof name === "string" ? `"${name}"` : "the bytes";
    const format = this.explained(() => detectFormat(source));
    this.format = format.name;
    this.subject += ` as ${format.name.toUpperCase()}`;
    this.whole = this.explained(() => format.open(source, page));
    if (!this.whole.countPages) checkIndex("page", page, 1);
    this.givesIndices = palette === "indices";
    const pixels = this.givesIndices ? this.whole.indices?.() : this.whole;
    if (!pixels)
      throw new RangeError(`Cannot read the indices of ${this.subject}: it has no palette, so leave that option out`);
    this.decoder = channel === undefined ? pixels : oneChannelOf(pixels, channel);
    this.channelCount = countChannels(pixels);
    const { width, height, orientation = 1 } = this.decoder.header;
    this.turn = turnFor(ignoreOrientation ? 1 : orientation);
    [this.width, this.height] = this.turn.transposes ? [height, width] : [width, height];
  }

  countPages(): number {
    return this.explained(() => this.whole.countPages?.() ?? 1);
  }

  /** The whole picture where `region` is absent. */
  checkedRegion(region: Rect | undefined): Rect {
    if (!region) return { x: 0, y: 0, width: this.width, height: this.height };
    const { x, y, width, height } = region;
    checkInteger("region.x", x);
    checkInteger("region.y", y);
    checkInteger("region.width", width, 1);
    checkInteger("region.height", height, 1);
    if (x + width > this.width || y + height > this.height) {
      const size = `${this.width}×${this.height}`;
      throw new RangeError(`The region of ${width}×${height} at (${x}, ${y}) does not fit in the image of ${size}`);
    }
    return { x, y, width, height };
  }

  warnOfExtraChannels(): void {
    const left = this.decoder.extraChannels?.length;
    if (!left) return;
    const counts = `${this.channelCount - left} of its ${this.channelCount} channels`;
    warn(`Reading ${this.subject} gives ${counts}. The option channel reads any one of them`);
  }

  read(region: Rect, type: ElementType = this.decoder.header.type): Image {
    const [image] = this.decodeBands(region, region.height, type);
    return image;
  }

  /** The region as images of `bandHeight` rows, from the top. */
  *bands(region: Rect, bandHeight: number, type: ElementType = this.decoder.header.type): Generator<Image> {
    if (!this.turn.transposes && !this.turn.mirrorsY) {
      yield* this.decodeBands(region, bandHeight, type);
      return;
    }
    // The upright rows are not in the stored order, so each part is decoded on its own: better few and large.
    const slabHeight = bandHeight * Math.ceil(SLAB_PIXELS / (region.width * bandHeight));
    for (let top = 0; top < region.height; top += slabHeight) {
      const slab = this.read({ ...region, y: region.y + top, height: Math.min(slabHeight, region.height - top) }, type);
      for (let y = 0; y < slab.height; y += bandHeight) yield bandOf(slab, y, bandHeight).convert({});
    }
  }

  private *decodeBands(region: Rect, bandHeight: number, type: ElementType): Generator<Image> {
    const { header } = this.decoder;
    const rows = this.convertedRows(storedRegion(region, this.turn, header), type);
    try {
      for (let left = region.height; left > 0; left -= bandHeight) {
        const height = Math.min(bandHeight, left);
        const planes = allocatePlanes({
          width: region.width,
          height,
          model: header.model,
          type,
          layout: "interleaved",
        });
        this.explained(() => copyRows(rows, storedView(planes[0], this.turn), planes.length));
        // Decoders check what follows the last row when they are asked for one more.
        if (height === left) this.explained(() => rows.next());
        yield new Image(planes, header.model);
      }
    } finally {
      rows.return?.();
    }
  }

  private convertedRows(region: Rect, type: ElementType): Iterator<Elements> {
    const { header } = this.decoder;
    const rows = this.explained(() => this.decoder.rows(region));
    if (type === header.type) return rows[Symbol.iterator]();
    if (this.givesIndices && ELEMENT_TRAITS[type].max < 2 ** header.bitsPerSample - 1) {
      throw new RangeError(`The type "${type}" cannot hold the ${header.bitsPerSample}-bit indices of ${this.subject}`);
    }
    const convert = this.givesIndices ? (source: Grid, target: Grid): Grid => copyInto(target, source) : convertInto;
    return convertRows(rows, header.type, type, region.width * CHANNEL_COUNTS[header.model], convert);
  }

  private explained<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof FormatError ? new FormatError(`Cannot read ${this.subject}: ${error.message}`) : error;
    }
  }
}

function* convertRows(
  rows: Iterable<Elements>,
  from: ElementType,
  to: ElementType,
  length: number,
  convert: (source: Grid, target: Grid) => Grid,
): Generator<Elements> {
  const converted = packedGrid(to, allocateElements(to, length), 1, length);
  for (const row of rows) {
    convert(packedGrid(from, row, 1, length), converted);
    yield converted.data;
  }
}

/** Fills an interleaved image, given as a view of its first plane. */
function copyRows(rows: Iterator<Elements>, target: Grid, channels: number): void {
  const { data, offset, rowStride, colStride } = target;
  for (let y = 0; y < target.rows; y++) {
    checkInterrupt();
    const row: Elements = rows.next().value;
    const start = offset + y * rowStride;
    if (colStride === channels) {
      data.set(row, start);
      continue;
    }
    for (let from = 0, to = start; from < row.length; from += channels, to += colStride) {
      for (let k = 0; k < channels; k++) data[to + k] = row[from + k];
    }
  }
}
