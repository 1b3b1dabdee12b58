import "./mask-methods.ts";

export type { AlphaOptions } from "./pixels/alpha.ts";
export type { Border, BorderOptions } from "./rows/border.ts";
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
export { ChannelC } from "./channel-c.ts";
export type { Paint } from "./color/paint.ts";
export type { ColorSpace } from "./color/spaces.ts";
export type { ColorModel } from "./pixels/color-model.ts";
export type { ConvertOptions } from "./pixels/convert.ts";
export { DataSegment } from "./data-segment.ts";
export type { EllipseLike } from "./drawing/ellipses.ts";
export type { PenOptions, ShapeOptions } from "./drawing/pen.ts";
export type { CannyOptions } from "./filters/canny.ts";
export type { ConvolveOptions, GradientOptions, KernelLike } from "./filters/linear.ts";
export type { MorphologyOptions } from "./filters/morphology.ts";
export type { ResizeOptions } from "./filters/resize.ts";
export type { AdaptiveThresholdOptions, ThresholdOptions } from "./filters/threshold.ts";
export type { RemapOptions, WarpOptions } from "./filters/warp.ts";
export type { FourierOptions } from "./fourier/fourier.ts";
export { BinMapper, type BinRange, type Bins } from "./histograms/bin-mapper.ts";
export { Histogram1D } from "./histograms/histogram-1d.ts";
export { Histogram2D } from "./histograms/histogram-2d.ts";
export type { ChannelHistogramOptions } from "./histograms/levels.ts";
export { Image, type ImageOperand } from "./image.ts";
export { Kernel1D } from "./kernels/kernel-1d.ts";
export { Kernel2D } from "./kernels/kernel-2d.ts";
export type { GaussianOptions } from "./kernels/weights.ts";
export type { PixelFormat, PixelLayout } from "./pixels/raster.ts";
export { colorLabels } from "./color-labels.ts";
export type { MaximaOptions } from "./regions/local-maxima.ts";
export type { ConnectivityOptions, HoleOptions } from "./regions/objects.ts";
export type { WatershedOptions } from "./regions/watershed.ts";
export { type MeasureOptions, measureRegions } from "./regions/measure-regions.ts";
