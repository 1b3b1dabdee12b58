// A figure as shapes in the units of one medium: x to the right, y down. Shapes lie inside it, so nothing clips them.
import { allocate, pollAt } from "../../core/host.ts";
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

/** Dots that each have their own look. They are drawn in order, each over those before it. */
export interface SpotsShape {
  kind: "spots";
  points: Pairs;
  /** Red, green and blue for each. */
  colors: Uint8Array;
  radii: Float32Array;
  /** A thin line around each, which sets it off from its neighbours and from a page of its own colour. */
  rim?: Rgb;
}

/** The inside of closed outlines. */
interface AreaShape {
  kind: "area";
  points: Pairs;
  paint: Rgb;
  opacity: number;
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

export type Shape = PathShape | DotsShape | SpotsShape | AreaShape | BarsShape | RasterShape | TextShape | AxesShape;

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

/** The shape, moved right by `dx` and down by `dy`. */
export function moved(shape: Shape, dx: number, dy: number): Shape {
  const boxOf = (box: Rect): Rect => ({ ...box, x: box.x + dx, y: box.y + dy });
  switch (shape.kind) {
    case "text":
      return { ...shape, x: shape.x + dx, y: shape.y + dy };
    case "bars":
      return { ...shape, boxes: shape.boxes.map(boxOf) };
    case "raster":
      return { ...shape, box: boxOf(shape.box) };
    case "axes": {
      const [xTicks, yTicks] = [shape.xTicks.map((x) => x + dx), shape.yTicks.map((y) => y + dy)];
      return { ...shape, box: boxOf(shape.box), xTicks, yTicks };
    }
    default: {
      const points = allocate(Float32Array, shape.points.length);
      for (let i = 0; i < points.length; i++) {
        pollAt(i);
        points[i] = shape.points[i] + (i % 2 === 0 ? dx : dy);
      }
      return { ...shape, points };
    }
  }
}

export function inside(box: Rect, x: number, y: number): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}
