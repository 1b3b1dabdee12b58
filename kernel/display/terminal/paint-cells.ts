import { checkInterrupt } from "../../../stdlib/core/host.ts";
import type { Size } from "../../../stdlib/core/rectangle.ts";
import type {
  AxesShape,
  Drawing,
  Medium,
  Pairs,
  PathShape,
  RasterShape,
  Shape,
  TextShape,
} from "../../../stdlib/plot/drawing/drawing.ts";
import { dashed } from "../../../stdlib/plot/layout/trace.ts";
import type { Rgb } from "../../../stdlib/plot/scene/color.ts";
import type { DisplayTarget } from "../../api/events.ts";
import { CELL, CellGrid } from "./cell-grid.ts";
import { columnsOf } from "./text-width.ts";

/** Left for the input above a picture and the prompt under it. */
export const RESERVED_ROWS = 4;
/** From these sizes on, a point is four dots, and a whole cell. */
const [LARGE_DOT_RADIUS, HUGE_DOT_RADIUS] = [3, 7];
const LARGEST = { columns: 400, rows: 200 };

/** Units are braille dots. */
export const CELLS: Medium = {
  kind: "cells",
  lineHeight: CELL.height,
  gap: CELL.width,
  textWidth: (text: string): number => CELL.width * columnsOf(text),
};

/** The size, in dots, that a picture may take. */
export function roomIn({ columns, rows }: DisplayTarget, largest: typeof LARGEST = LARGEST): Size {
  return {
    width: CELL.width * Math.max(1, Math.min(columns, largest.columns)),
    height: CELL.height * Math.max(1, Math.min(rows - RESERVED_ROWS, largest.rows)),
  };
}

/** A drawing as lines of text, with no escape sequences but those for colour. */
export function paintCells(drawing: Drawing, target: DisplayTarget): string {
  const room = roomIn(target);
  const grid = new CellGrid(
    Math.ceil(Math.min(drawing.width, room.width) / CELL.width),
    Math.ceil(Math.min(drawing.height, room.height) / CELL.height),
  );
  for (const shape of drawing.shapes) paint(shape, grid);
  return grid.toText(target.colorLevel);
}

function paint(shape: Shape, grid: CellGrid): void {
  switch (shape.kind) {
    case "path":
      // A grid would be as heavy as the data.
      if (shape.paint !== "faint") paintPath(shape, grid);
      break;
    case "dots":
      for (let i = 0; i < shape.points.length; i += 2) paintDot(shape.points, i, shape.radius, shape.paint, grid);
      break;
    case "spots":
      shape.radii.forEach((radius, i) => {
        const { points, colors } = shape;
        if (radius > 0) paintDot(points, 2 * i, radius, [colors[3 * i], colors[3 * i + 1], colors[3 * i + 2]], grid);
      });
      break;
    case "area":
      // Filled, it would hide the line that runs through it.
      paintPath({ ...shape, points: dashed(Array.from(shape.points), 1.5) }, grid);
      break;
    case "bars":
      for (const { x, y, width, height } of shape.boxes) {
        checkInterrupt();
        for (let row = Math.min(Math.round(y), Math.ceil(y + height) - 1); row < y + height; row++) {
          for (let col = Math.floor(x); col === Math.floor(x) || col + 0.5 < x + width; col++)
            grid.dot(col, row, shape.paint);
        }
      }
      break;
    case "raster":
      paintRaster(shape, grid);
      break;
    case "text":
      paintText(shape, grid);
      break;
    case "axes":
      paintAxes(shape, grid);
  }
}

function paintPath({ points, paint }: Pick<PathShape, "points" | "paint">, grid: CellGrid): void {
  const color = typeof paint === "string" ? undefined : paint;
  for (let i = 2; i < points.length; i += 2) {
    checkInterrupt();
    const [x, y] = [points[i - 2], points[i - 1]];
    const [dx, dy] = [points[i] - x, points[i + 1] - y];
    // NaN at a gap, so that the loop does not run.
    const steps = Math.max(1, Math.ceil(Math.max(Math.abs(dx), Math.abs(dy))));
    for (let step = 0; step <= steps; step++) grid.dot(x + (dx * step) / steps, y + (dy * step) / steps, color);
  }
}

function paintDot(points: Pairs, at: number, radius: number, color: Rgb, grid: CellGrid): void {
  checkInterrupt();
  const [x, y] = [points[at], points[at + 1]];
  if (radius < LARGE_DOT_RADIUS) grid.dot(x, y, color);
  else
    for (let k = 0; k < (radius < HUGE_DOT_RADIUS ? 4 : 8); k++) {
      grid.dot((x & ~1) + (k & 1), (y & ~1) ^ (k >> 1), color);
    }
}

function paintRaster({ box, render, sparse }: RasterShape, grid: CellGrid): void {
  const unit = sparse ? 1 : CELL.width;
  const [left, top] = [Math.round(box.x / unit), Math.round(box.y / unit)];
  const width = Math.max(1, Math.round((box.x + box.width) / unit) - left);
  const height = Math.max(1, Math.round((box.y + box.height) / unit) - top);
  const { data } = render(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (data[4 * pixel + 3] < 128) continue;
    const color: Rgb = [data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2]];
    const [x, y] = [left + (pixel % width), top + Math.floor(pixel / width)];
    if (sparse) grid.dot(x, y, color);
    else grid.halfBlock(x, y, color);
  }
}

function paintText({ text, x, y, anchor }: TextShape, grid: CellGrid): void {
  let col = Math.ceil(x / CELL.width - columnsOf(text) * { start: 0, middle: 0.5, end: 1 }[anchor] - 0.5);
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    const width = columnsOf(segment);
    grid.character(col, Math.floor(y / CELL.height), segment, width);
    col += width;
  }
}

function paintAxes({ box, xTicks, yTicks }: AxesShape, grid: CellGrid): void {
  const [left, bottom] = [box.x / CELL.width - 1, (box.y + box.height) / CELL.height];
  for (const x of xTicks) grid.character(Math.floor(x / CELL.width), bottom, "┬");
  for (const y of yTicks) grid.character(left, Math.floor(y / CELL.height), "┤");
  grid.character(left, bottom, "└");
  for (let col = 1; col <= box.width / CELL.width; col++) grid.character(left + col, bottom, "─");
  for (let row = box.y / CELL.height; row < bottom; row++) grid.character(left, row, "│");
}
