export type { BinOptions } from "./bins.ts";
export type { Colormap } from "./scene/color.ts";
export { Figure, type FigureOptions, type PixelOptions, type ThemeOptions } from "./figure.ts";
export { type HeatmapOptions, heatmap } from "./heatmap.ts";
export { Latex, latex } from "./latex.ts";
export {
  Overlay,
  type OverlayLineOptions,
  type OverlayMatchOptions,
  type OverlayPointOptions,
  overlay,
} from "./overlay.ts";
export type { FigureTheme } from "./drawing/theme.ts";
export {
  type AxesOptions,
  type HistogramPlotOptions,
  histogram,
  Plot,
  type PlotOptions,
  plot,
  type ScatterOptions,
  scatter,
} from "./plot.ts";
export {
  type CloudOptions,
  Plot3D,
  type Scatter3DOptions,
  type Surface3DOptions,
  type SurfaceOptions,
  scatter3d,
  surface3d,
  type ViewOptions,
} from "./plot-3d.ts";
export type { LineOptions, PointOptions } from "./series.ts";
