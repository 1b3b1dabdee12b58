// What a figure shows, in the data's own units. Plain data: `layout/` turns it into shapes for any medium.
import type { Colormap, Rgb } from "./color.ts";
import type { Picture } from "./picture.ts";

export type Interval = readonly [low: number, high: number];

/** Points as two arrays of one length. A point with a coordinate that is not finite is a gap. */
export interface Coordinates {
  xs: Float64Array;
  ys: Float64Array;
}

export interface LineLayer extends Coordinates {
  kind: "line";
  label?: string;
  color: Rgb;
  width: number;
  dashed: boolean;
}

export interface DotsLayer extends Coordinates {
  kind: "dots";
  label?: string;
  color: Rgb;
  /** Absent: it shrinks as the points get more. */
  diameter?: number;
}

/** Bar `i` stands on zero, from `edges[i]` to `edges[i + 1]`. */
export interface BarsLayer {
  kind: "bars";
  label?: string;
  color: Rgb;
  edges: Float64Array;
  heights: Float64Array;
}

/** Pixel (col, row) is centred on the point (left + col, row). */
export interface PictureLayer {
  kind: "picture";
  picture: Picture;
  left: number;
}

export type Layer = LineLayer | DotsLayer | BarsLayer | PictureLayer;

export interface Axis {
  label?: string;
  log?: boolean;
  /** Absent: all of the data. */
  range?: Interval;
}

interface Frame {
  title?: string;
  width?: number;
  height?: number;
  legend: boolean;
  equalAspect: boolean;
}

/** Layers over two axes. With a picture among them, y runs down. */
export interface Chart extends Frame {
  kind: "chart";
  x: Axis;
  y: Axis;
  showAxes: boolean;
  layers: readonly Layer[];
  /** An overlay's sets of marks in words, since layers do not tell an ellipse from a track. */
  marks?: readonly string[];
}

interface Solid extends Coordinates {
  zs: Float64Array;
  label?: string;
  /** One colour, or a map from height to colour. */
  paint: Rgb | Colormap;
}

export interface CloudLayer extends Solid {
  kind: "cloud";
  diameter?: number;
}

/** `zs` holds one row of `xs.length` heights for each of `ys`. */
export interface SurfaceLayer extends Solid {
  kind: "surface";
}

export type SpaceLayer = CloudLayer | SurfaceLayer;

/** Layers in three dimensions, with z up, and where they are seen from. */
export interface Space extends Frame {
  kind: "space";
  labels: readonly [x: string, y: string, z: string];
  azimuth: number;
  elevation: number;
  zoom: number;
  layers: readonly SpaceLayer[];
}

export type Description = Chart | Space;
