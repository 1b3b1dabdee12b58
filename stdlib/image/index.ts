export type { Border, BorderOptions } from "./border.ts";
export {
  AnyChannel,
  Channel,
  Channel8,
  Channel8S,
  Channel16,
  Channel16S,
  Channel32,
  Channel32S,
  Channel64F,
} from "./channel.ts";
export type { ColorModel } from "./color-model.ts";
export { Image } from "./image.ts";
export type { PixelLayout } from "./raster.ts";
