import type { Elements, ElementType } from "../../../core/element-type.ts";
import { blockOf } from "../../../core/grid.ts";
import { checkInterrupt } from "../../../core/host.ts";
import { Image } from "../../../image/image.ts";
import { CHANNEL_COUNTS, type ColorModel } from "../../../image/pixels/color-model.ts";
import type { Raster } from "../codec/codec.ts";

const BAND_PIXELS = 65_536;

/** A view of up to `height` rows from `top`. */
export function bandOf(image: Image, top: number, height: number): Image {
  const rows = Math.min(height, image.height - top);
  return new Image(
    image.planes.map((plane) => blockOf(plane, top, 0, rows, plane.cols)),
    image.model,
  );
}

/** Converts a band at a time, so that writing a file never needs a second copy of the image. */
export function rasterOf(image: Image, model: ColorModel, type: ElementType): Raster {
  const { width, height } = image;
  const bandHeight = Math.ceil(BAND_PIXELS / width);
  const rowLength = width * CHANNEL_COUNTS[model];
  const format = { model, type, layout: "interleaved" } as const;
  let band: { top: number; samples: Elements } | undefined;
  const row = (y: number): Elements => {
    checkInterrupt();
    const top = y - (y % bandHeight);
    if (band?.top !== top) band = { top, samples: bandOf(image, top, bandHeight).convert(format).planes[0].data };
    return band.samples.subarray((y - top) * rowLength, (y - top + 1) * rowLength);
  };
  return { width, height, model, type, row };
}
