export type { BinOptions } from "./bins.ts";
export type { Colormap } from "./scene/color.ts";
export { Figure, type FigureOptions, type PixelOptions, type ThemeOptions } from "./figure.ts";
export type { ArrowOptions } from "./arrows.ts";
export { type BarPlotOptions, barPlot } from "./bar-plot.ts";
export type { ContourOptions } from "./contours.ts";
export {
  type ContourPlotOptions,
  contourPlot,
  type FlowPlotOptions,
  flowPlot,
  type HeatmapOptions,
  heatmap,
} from "./field-plots.ts";
export { inspectPixels, PixelInspector } from "./inspector.ts";
export { Latex, latex } from "./latex.ts";
export {
  Overlay,
  type OverlayArrowOptions,
  type OverlayFlowOptions,
  type OverlayLineOptions,
  type OverlayMatchOptions,
  type OverlayOptions,
  type OverlayPointOptions,
  overlay,
} from "./overlay.ts";
export type { FigureTheme } from "./drawing/theme.ts";
export {
  type AxesOptions,
  type HistogramPlotOptions,
  histogram,
  Plot,
  type PlotFlowOptions,
  type PlotLineOptions,
  type PlotOptions,
  type PlotPointOptions,
  plot,
  type ScatterOptions,
  scatter,
} from "./plot.ts";
export {
  type CloudOptions,
  Plot3D,
  type Plot3DOptions,
  plot3d,
  type Scatter3DOptions,
  type Surface3DOptions,
  type SurfaceOptions,
  scatter3d,
  surface3d,
  type ViewOptions,
} from "./plot-3d.ts";
export type { PointOptions } from "./dots.ts";
export type { LineOptions, SeriesOptions, StrokeOptions } from "./series.ts";
export type { ErrorSize } from "./spread.ts";
export { Subplots, type SubplotsOptions, subplots } from "./subplots.ts";
export type { CameraViewOptions, FrameOptions } from "./wires.ts";
