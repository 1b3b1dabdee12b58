import { allocate, pollAt } from "../../core/host.ts";
import type { Rect } from "../../core/rectangle.ts";
import { ClippedPath } from "../drawing/clipped-path.ts";
import { inside, type Medium, type Shape } from "../drawing/drawing.ts";
import type { Raster } from "../drawing/raster.ts";
import { resample } from "../drawing/resample.ts";
import { GREY } from "../scene/color.ts";
import { colorAt } from "../scene/color-scale.ts";
import type { ArrowsLayer, BarsLayer, Chart, DotsLayer, Layer, PictureLayer } from "../scene/description.ts";
import { type Cells, cellsOf } from "./cells.ts";
import type { Area, Scale } from "./scale.ts";
import { bandShape, errorBarsShape } from "./spread-shapes.ts";
import { dashed, lonePoints, traceLine } from "./trace.ts";

/** The rims of smaller dots would hide their colours. */
const SMALLEST_WITH_RIM = 4;

export function layerShapes({ layers, x, y }: Chart, area: Area, medium: Medium): Shape[] {
  const histograms = layers.filter((layer) => layer.kind === "histogram").length;
  const depthOf = ({ kind }: Layer): number => (kind === "picture" ? 0 : kind === "band" ? 1 : 2);
  return layers
    .toSorted((a, b) => depthOf(a) - depthOf(b))
    .flatMap((layer): Shape[] => {
      switch (layer.kind) {
        case "line": {
          const line = traceLine(layer, area.toX, area.toY, area.box);
          const points = layer.dashed ? dashed(line, dashLength(layer.width, medium)) : line;
          const path: Shape = { kind: "path", points, paint: layer.color, width: layer.width };
          const lone = lonePoints(line);
          const radius = Math.max(layer.width, automaticDiameter(lone.length / 2)) / 2;
          return lone.length > 0 ? [path, { kind: "dots", points: lone, paint: layer.color, radius }] : [path];
        }
        case "dots":
          return [dotsShape(layer, area)];
        case "bars":
        case "histogram": {
          const opacity = layer.kind === "histogram" && histograms > 1 ? 0.6 : 0.9;
          return [{ kind: "bars", boxes: barBoxes(layer, area), paint: layer.color, opacity }];
        }
        case "errors":
          return [errorBarsShape(layer, area, medium)];
        case "band":
          return [bandShape(layer, area)];
        case "arrows":
          return [arrowsShape(layer, area, medium)];
        case "contours":
          return layer.levels.map(({ value, segments }) => ({
            kind: "path",
            points: traceLine(segments, area.toX, area.toY, area.box),
            paint: layer.scale ? colorAt(layer.scale, value) : layer.color,
            width: layer.width,
          }));
        default:
          return pictureShapes(layer, cellsOf(layer, "x", Boolean(x.log)), cellsOf(layer, "y", Boolean(y.log)), area);
      }
    });
}

export function dashLength(lineWidth: number, medium: Medium): number {
  return medium.kind === "cells" ? 3 : 2 + 2 * lineWidth;
}

export function automaticDiameter(count: number): number {
  return Math.max(1.5, Math.min(6, 20 / count ** 0.22));
}

function dotsShape(layer: DotsLayer, { box, toX, toY }: Area): Shape {
  const { xs, ys, color, diameter = automaticDiameter(xs.length) } = layer;
  const isUniform = typeof diameter === "number" && !layer.colors;
  const points = allocate(Float32Array, 2 * xs.length);
  const radii = allocate(Float32Array, isUniform ? 0 : xs.length);
  const colors = allocate(Uint8Array, 3 * radii.length);
  let [count, total] = [0, 0];
  for (let i = 0; i < xs.length; i++) {
    pollAt(i);
    const x = toX(xs[i]);
    const y = toY(ys[i]);
    if (!inside(box, x, y)) continue;
    points[2 * count] = x;
    points[2 * count + 1] = y;
    if (!isUniform) {
      radii[count] = (typeof diameter === "number" ? diameter : diameter[i]) / 2;
      total += 2 * radii[count];
      for (let k = 0; k < 3; k++) colors[3 * count + k] = layer.colors?.[3 * i + k] ?? color[k];
    }
    count++;
  }
  const shown = points.subarray(0, 2 * count);
  if (isUniform) return { kind: "dots", points: shown, paint: color, radius: diameter / 2 };
  const rim = total >= SMALLEST_WITH_RIM * count ? GREY : undefined;
  return { kind: "spots", points: shown, colors, radii: radii.subarray(0, count), rim };
}

function barBoxes({ lefts, rights, heights }: BarsLayer, { box, toX, toY }: Area): Rect[] {
  // Zero has no place on a log axis: such bars rise from its end.
  const base = Number.isNaN(toY(0)) ? toY(Number.MIN_VALUE) : toY(0);
  const boxes: Rect[] = [];
  heights.forEach((height, index) => {
    pollAt(index);
    const bar = boxWithin(box, toX(lefts[index]), toX(rights[index]), base, toY(height));
    if (bar) boxes.push(bar);
  });
  return boxes;
}

/** An arrow of no length is a dot. */
function arrowsShape({ from, to, color, width }: ArrowsLayer, { box, toX, toY }: Area, medium: Medium): Shape {
  const path = new ClippedPath(box);
  const longestHead = medium.kind === "cells" ? 2 : 3 + 2 * width;
  for (let i = 0; i < from.xs.length; i++) {
    pollAt(i);
    const [tailX, tailY, x, y] = [toX(from.xs[i]), toY(from.ys[i]), toX(to.xs[i]), toY(to.ys[i])];
    const length = Math.hypot(x - tailX, y - tailY);
    if (Number.isNaN(length)) continue;
    const share = Math.min(0.4, longestHead / length);
    const [backX, backY] = [share * (tailX - x), share * (tailY - y)];
    path.segment(tailX, tailY, x, y);
    path.segment(x + backX - backY / 2, y + backY + backX / 2, x, y);
    path.lineTo(x + backX + backY / 2, y + backY - backX / 2);
  }
  return { kind: "path", points: path.points, paint: color, width };
}

function pictureShapes(layer: PictureLayer, cols: Cells, rows: Cells, { box, toX, toY }: Area): Shape[] {
  const [x0, x1] = [cols.first, cols.end].map((index) => toX(cols.edgeAt(index)));
  const [y0, y1] = [rows.first, rows.end].map((index) => toY(rows.edgeAt(index)));
  const shown = boxWithin(box, x0, x1, y0, y1);
  if (!shown) return [];
  const colAt = (fraction: number): number => cellAt(cols, toX, shown.x + fraction * shown.width);
  const rowAt = (fraction: number): number => cellAt(rows, toY, shown.y + fraction * shown.height);
  const ends = [colAt(0), colAt(1), rowAt(0), rowAt(1)];
  const isGrid = !layer.xs && !layer.ys && ends.every((end) => Math.abs(end - Math.round(end)) < 1e-3);
  const [width, height] = [ends[1] - ends[0], ends[3] - ends[2]].map((count) => Math.round(Math.abs(count)));
  const render = (across: number, down: number): Raster => resample(layer.picture, across, down, colAt, rowAt);
  return [{ kind: "raster", box: shown, render, native: isGrid ? { width, height } : undefined }];
}

/** The index of the cell at a position, plus how far into it that is. */
function cellAt({ first, end, edgeAt }: Cells, scale: Scale, position: number): number {
  const partTo = (from: number, to: number): number =>
    (position - scale(edgeAt(from))) / (scale(edgeAt(to)) - scale(edgeAt(from)));
  let [low, high] = [first, end];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (partTo(low, middle) < 1) high = middle;
    else low = middle;
  }
  return low + Math.max(0, Math.min(1, partTo(low, high) || 0));
}

/** The part in `box` of the rectangle with these edges, unless it has no area. */
function boxWithin(box: Rect, x0: number, x1: number, y0: number, y1: number): Rect | undefined {
  const [x, y] = [Math.max(box.x, Math.min(x0, x1)), Math.max(box.y, Math.min(y0, y1))];
  const width = Math.min(box.x + box.width, Math.max(x0, x1)) - x;
  const height = Math.min(box.y + box.height, Math.max(y0, y1)) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}
