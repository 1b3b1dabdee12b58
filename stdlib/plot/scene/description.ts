// What a figure shows, in the data's own units. Plain data: `layout/` turns it into shapes for any medium.
import type { Colormap, Rgb } from "./color.ts";
import type { Picture } from "./picture.ts";

export type Interval = readonly [low: number, high: number];

export type Triple = [number, number, number];

/** Points as two arrays of one length. A point with a coordinate that is not finite is a gap. */
export interface Coordinates {
  xs: Float64Array;
  ys: Float64Array;
}

/** What a colour bar tells: `table` is spread evenly over `range`. */
export interface ColorScale {
  table: readonly Rgb[];
  range: Interval;
  label?: string;
  /** The only values that are drawn, where those are few. */
  levels?: readonly number[];
}

interface AnyLayer {
  label?: string;
  scale?: ColorScale;
  /** What the reader could not tell from the picture. */
  note?: string;
}

interface Series extends AnyLayer {
  color: Rgb;
}

export interface LineLayer extends Series, Coordinates {
  kind: "line";
  width: number;
  dashed: boolean;
}

/** The look of a set of points. */
export interface Dots extends Series {
  /** Red, green and blue for each point, in place of `color`. */
  colors?: Uint8Array;
  /** For all points, or for each. Absent: it shrinks as the points get more. */
  diameter?: number | Float64Array;
}

export interface DotsLayer extends Dots, Coordinates {
  kind: "dots";
}

/** Bar `i` stands on zero, from `lefts[i]` to `rights[i]`. Those of a histogram may lie over those of another. */
export interface BarsLayer extends Series {
  kind: "bars" | "histogram";
  lefts: Float64Array;
  rights: Float64Array;
  heights: Float64Array;
}

/** At each of `places`, an interval along the other axis: as error bars, or joined into a band. */
export interface SpreadLayer extends Series {
  kind: "errors" | "band";
  along: "x" | "y";
  places: Float64Array;
  lows: Float64Array;
  highs: Float64Array;
}

export interface ArrowsLayer extends Series {
  kind: "arrows";
  from: Coordinates;
  to: Coordinates;
  width: number;
}

/** `xs` and `ys` are the places of the columns and rows that the lines run through. */
export interface ContoursLayer extends Series, Coordinates {
  kind: "contours";
  levels: readonly { value: number; segments: Coordinates }[];
  width: number;
}

/** Pixel (col, row) is centred on the point (xs[col], ys[row]), or without those on (left + col, row). */
export interface PictureLayer extends AnyLayer, Partial<Coordinates> {
  kind: "picture";
  picture: Picture;
  left: number;
}

export type Layer = LineLayer | DotsLayer | BarsLayer | SpreadLayer | ArrowsLayer | ContoursLayer | PictureLayer;

export interface Axis {
  label?: string;
  log?: boolean;
  /** Absent: all of the data. */
  range?: Interval;
  /** Only whole numbers get ticks. */
  whole?: boolean;
  /** They stand at 0, 1, 2, … in place of numbers. */
  names?: readonly string[];
}

export interface Frame {
  title?: string;
  width?: number;
  height?: number;
  legend: boolean;
  equalAspect: boolean;
}

/** Layers over two axes. */
export interface Chart extends Frame {
  kind: "chart";
  x: Axis;
  y: Axis;
  yDown: boolean;
  showAxes: boolean;
  layers: readonly Layer[];
  /** An overlay's sets of marks in words, since layers do not tell an ellipse from a track. */
  marks?: readonly string[];
}

interface Solid extends Series, Coordinates {
  zs: Float64Array;
  /** Colours it by height, in place of `color`. */
  byHeight?: Colormap;
}

export interface CloudLayer extends Solid, Dots {
  kind: "cloud";
}

export interface WireLayer extends Solid {
  kind: "wire";
  width: number;
  /** What it shows, for a summary. Empty where another layer speaks for it. */
  words: string;
}

/** `zs` holds one row of `xs.length` heights for each of `ys`. */
export interface SurfaceLayer extends Solid {
  kind: "surface";
}

export type SpaceLayer = CloudLayer | WireLayer | SurfaceLayer;

/** Where a space is seen from. */
export interface View {
  azimuth: number;
  elevation: number;
  zoom: number;
  /** The point in the middle of the picture. Absent: the middle of the data. */
  center?: Triple;
}

/** Layers in three dimensions, with z up. */
export interface Space extends Frame, View {
  kind: "space";
  labels: readonly [x: string, y: string, z: string];
  layers: readonly SpaceLayer[];
}

/** Figures in rows. `null` leaves a place empty. */
export interface Panels extends Frame {
  kind: "panels";
  rows: readonly (readonly (Description | null)[])[];
}

export type Description = Chart | Space | Panels;
