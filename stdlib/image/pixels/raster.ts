import { checkInteger } from "../../core/checks.ts";
import { allocateElements, ELEMENT_TRAITS, type Elements, type ElementType } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import type { Grid } from "../../core/grid.ts";
import { precisionFor } from "../rows/row-memory.ts";
import { checkSameSize } from "./checks.ts";
import { CHANNEL_COUNTS, type ColorModel, USUAL_MODELS } from "./color-model.ts";

/** `"interleaved"` keeps the samples of a pixel together (RGBRGB…), `"planar"` those of a channel (RR…GG…BB…). */
export type PixelLayout = "interleaved" | "planar";

/** How an image is stored. */
export type PixelFormat = {
  /** What the channels mean. */
  model?: ColorModel;
  /** The element type of the samples. */
  type?: ElementType;
  /** How the samples are ordered in memory. */
  layout?: PixelLayout;
};

/** The size and storage of an image. */
export interface RasterFormat {
  readonly width: number;
  readonly height: number;
  readonly type: ElementType;
  readonly model: ColorModel;
  readonly layout: PixelLayout;
}

/** One view for each channel of `data`, which has no gaps. */
export function planesOver(data: Elements, { width, height, type, model, layout }: RasterFormat): Grid[] {
  const count = CHANNEL_COUNTS[model];
  const colStride = layout === "interleaved" ? count : 1;
  const planeStride = layout === "interleaved" ? 1 : width * height;
  return Array.from({ length: count }, (_, index) => {
    const offset = index * planeStride;
    return { type, data, offset, rows: height, cols: width, rowStride: width * colStride, colStride };
  });
}

export function allocatePlanes(format: RasterFormat): Grid[] {
  checkInteger("The width", format.width);
  checkInteger("The height", format.height);
  return planesOver(allocateElements(format.type, format.width * format.height * CHANNEL_COUNTS[format.model]), format);
}

/** All the samples as one grid with a row for each row of pixels, where they are interleaved without a gap. */
export function joinedPlanes(planes: readonly Grid[]): Grid | undefined {
  const [first] = planes;
  const isJoined =
    (first.cols <= 1 || first.colStride === planes.length) &&
    planes.every(({ data, offset }, index) => data === first.data && offset === first.offset + index);
  return isJoined ? { ...first, cols: first.cols * planes.length, colStride: 1 } : undefined;
}

/** The format of an image made of these channels, where the options do not say otherwise. */
export function commonFormat(channels: readonly Grid[], options: PixelFormat): RasterFormat {
  const model = modelWith(channels.length, options.model);
  const [{ cols: width, rows: height, type }] = channels;
  for (const { cols, rows } of channels) checkSameSize("merge", { width, height }, { width: cols, height: rows });
  const types = channels.map((channel) => channel.type);
  const commonType = types.every((other) => other === type) ? type : precisionFor(...types);
  return { width, height, model, type: options.type ?? commonType, layout: options.layout ?? "interleaved" };
}

export function formatOfData(width: number, height: number, data: Elements, options: PixelFormat): RasterFormat {
  checkInteger("The width", width, 1);
  checkInteger("The height", height, 1);
  if (data.length % (width * height) !== 0) {
    throw new ShapeError(`${data.length} samples do not divide evenly among ${width}×${height} pixels`);
  }
  const model = modelWith(data.length / (width * height), options.model);
  return { width, height, model, type: typeOfData(data), layout: options.layout ?? "interleaved" };
}

function typeOfData(data: Elements): ElementType {
  const type = (Object.keys(ELEMENT_TRAITS) as ElementType[]).find(
    (name) => data instanceof ELEMENT_TRAITS[name].array,
  );
  if (!type)
    throw new TypeError(`Samples must be in a typed array such as Uint8Array, not in a ${data.constructor.name}`);
  return type;
}

function modelWith(channelCount: number, wanted: ColorModel | undefined): ColorModel {
  const model = wanted ?? USUAL_MODELS[channelCount - 1];
  if (!model) throw new ShapeError(`An image has 1 to 4 channels, not ${channelCount}`);
  if (CHANNEL_COUNTS[model] !== channelCount) {
    throw new ShapeError(`An image in ${model} has ${CHANNEL_COUNTS[model]} channels, not ${channelCount}`);
  }
  return model;
}
