import { allocateElements, type Elements, type ElementType } from "../linalg/element-type.ts";
import type { Grid } from "../linalg/grid.ts";
import { checkInteger } from "../runtime/checks.ts";
import { CHANNEL_COUNTS, type ColorModel } from "./color-model.ts";

/** `"interleaved"` keeps the samples of a pixel together (RGBRGB…), `"planar"` those of a channel (RR…GG…BB…). */
export type PixelLayout = "interleaved" | "planar";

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
