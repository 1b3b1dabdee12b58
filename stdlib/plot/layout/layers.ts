import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Rect } from "../../core/rectangle.ts";
import { inside, type Medium, type Shape } from "../drawing/drawing.ts";
import { type Raster, resample } from "../drawing/raster.ts";
import type { BarsLayer, DotsLayer, Layer, PictureLayer } from "../scene/description.ts";
import { cropped } from "../scene/picture.ts";
import type { Scale } from "./scale.ts";
import { dashed, lonePoints, traceLine } from "./trace.ts";

/** Where a chart's data goes. */
export interface Area {
  box: Rect;
  toX: Scale;
  toY: Scale;
}

export function layerShapes(layers: readonly Layer[], area: Area, medium: Medium): Shape[] {
  const barsOverlap = layers.filter((layer) => layer.kind === "bars").length > 1;
  return layers.flatMap((layer): Shape[] => {
    switch (layer.kind) {
      case "line": {
        const line = traceLine(layer, area.toX, area.toY, area.box);
        const points = layer.dashed ? dashed(line, dashLength(layer.width, medium)) : line;
        const path: Shape = { kind: "path", points, paint: layer.color, width: layer.width };
        const lone = lonePoints(line);
        const radius = Math.max(layer.width, automaticDiameter(lone.length / 2)) / 2;
        return lone.length > 0 ? [path, { kind: "dots", points: lone, paint: layer.color, radius }] : [path];
      }
      case "dots": {
        const radius = (layer.diameter ?? automaticDiameter(layer.xs.length)) / 2;
        return [{ kind: "dots", points: visibleDots(layer, area), paint: layer.color, radius }];
      }
      case "bars":
        return [{ kind: "bars", boxes: barBoxes(layer, area), paint: layer.color, opacity: barsOverlap ? 0.6 : 0.9 }];
      default:
        return pictureShapes(layer, area);
    }
  });
}

export function dashLength(lineWidth: number, medium: Medium): number {
  return medium.kind === "cells" ? 3 : 2 + 2 * lineWidth;
}

export function automaticDiameter(count: number): number {
  return Math.max(1.5, Math.min(6, 20 / count ** 0.22));
}

function visibleDots({ xs, ys }: DotsLayer, { box, toX, toY }: Area): Float32Array {
  const points = allocate(Float32Array, 2 * xs.length);
  let length = 0;
  for (let i = 0; i < xs.length; i++) {
    if ((i & 0xffff) === 0) checkInterrupt();
    const x = toX(xs[i]);
    const y = toY(ys[i]);
    if (!inside(box, x, y)) continue;
    points[length++] = x;
    points[length++] = y;
  }
  return points.subarray(0, length);
}

function barBoxes({ edges, heights }: BarsLayer, { box, toX, toY }: Area): Rect[] {
  // Zero has no place on a log axis: such bars rise from its end.
  const base = Number.isNaN(toY(0)) ? box.y + box.height : toY(0);
  const boxes: Rect[] = [];
  heights.forEach((height, index) => {
    const bar = boxWithin(box, toX(edges[index]), toX(edges[index + 1]), base, toY(height));
    if (bar) boxes.push(bar);
  });
  return boxes;
}

function pictureShapes({ picture, left }: PictureLayer, { box, toX, toY }: Area): Shape[] {
  const [x0, y0] = [toX(left - 0.5), toY(-0.5)];
  const [x1, y1] = [toX(left + picture.width - 0.5), toY(picture.height - 0.5)];
  const shown = boxWithin(box, x0, x1, y0, y1);
  if (!shown) return [];
  const [colsPerUnit, rowsPerUnit] = [picture.width / (x1 - x0), picture.height / (y1 - y0)];
  const { part, window } = cropped(picture, {
    x: (shown.x - x0) * colsPerUnit,
    y: (shown.y - y0) * rowsPerUnit,
    width: shown.width * colsPerUnit,
    height: shown.height * rowsPerUnit,
  });
  const onPixelEdges = part.width - window.width + part.height - window.height < 1e-3;
  const render = (width: number, height: number): Raster => resample(part, width, height, window);
  return [{ kind: "raster", box: shown, render, native: onPixelEdges ? part : undefined }];
}

/** The part in `box` of the rectangle with these edges, unless it has no area. */
function boxWithin(box: Rect, x0: number, x1: number, y0: number, y1: number): Rect | undefined {
  const [x, y] = [Math.max(box.x, Math.min(x0, x1)), Math.max(box.y, Math.min(y0, y1))];
  const width = Math.min(box.x + box.width, Math.max(x0, x1)) - x;
  const height = Math.min(box.y + box.height, Math.max(y0, y1)) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}
