// A figure as shapes in the units of one medium: x to the right, y down. Shapes lie inside it, so nothing clips them.
import type { Rect, Size } from "../../core/rectangle.ts";
import type { Rgb } from "../scene/color.ts";
import type { Raster } from "./raster.ts";

/** A colour, or the medium's own for text and axes (`ink`) or for grid lines (`faint`). */
export type Paint = Rgb | "ink" | "faint";

/** x, y, x, y, … A pair of NaN lifts the pen. */
export type Pairs = readonly number[] | Float32Array;

export interface PathShape {
  kind: "path";
  points: Pairs;
  paint: Paint;
  width: number;
}

export interface DotsShape {
  kind: "dots";
  points: Pairs;
  paint: Rgb;
  radius: number;
}

interface BarsShape {
  kind: "bars";
  boxes: readonly Rect[];
  paint: Rgb;
  opacity: number;
}

export interface RasterShape {
  kind: "raster";
  box: Rect;
  /** The pixels, at the resolution that the medium wants. */
  render(width: number, height: number): Raster;
  /** The size beyond which there is no more detail. */
  native?: Size;
  /** It holds small marks on nothing, not areas. */
  sparse?: boolean;
}

/** `y` is the middle of the line. `upward` text is turned a quarter to the left, about (x, y). */
export interface TextShape {
  kind: "text";
  text: string;
  x: number;
  y: number;
  anchor: "start" | "middle" | "end";
  style?: "title" | "upward";
}

/** The axes to the left of `box` and under it, with ticks at these positions. */
export interface AxesShape {
  kind: "axes";
  box: Rect;
  xTicks: readonly number[];
  yTicks: readonly number[];
}

export type Shape = PathShape | DotsShape | BarsShape | RasterShape | TextShape | AxesShape;

export interface Drawing extends Size {
  shapes: readonly Shape[];
}

/** What the layout has to know of a medium. Its units are square. */
export interface Medium {
  /** Characters on a grid of cells, which cannot be turned; or free graphics. */
  kind: "cells" | "graphics";
  lineHeight: number;
  /** The space between neighbours on a line, and the width of a cell. */
  gap: number;
  textWidth(text: string): number;
}

export function inside(box: Rect, x: number, y: number): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}
