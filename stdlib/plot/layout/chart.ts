import { checkInterrupt } from "../../core/host.ts";
import type { Rect, Size } from "../../core/rectangle.ts";
import type { Drawing, Medium, Shape } from "../drawing/drawing.ts";
import type { Chart } from "../scene/description.ts";
import { fitted, heading } from "./captions.ts";
import { colorBar } from "./color-bar.ts";
import { type Area, layerShapes } from "./layers.ts";
import { type Domain, domainOf, scaleOf, spanOf, ticksOf } from "./scale.ts";
import type { Tick } from "./ticks.ts";

/** The chart within `limit`. With equal units on both axes it comes out smaller in one direction. */
export function layOutChart(chart: Chart, limit: Size, medium: Medium): Drawing {
  const { lineHeight, gap } = medium;
  const inCells = medium.kind === "cells";
  const [xDomain, yDomain] = [domainOf(chart, "x"), domainOf(chart, "y")];
  const aspect = chart.equalAspect ? spanOf(xDomain) / spanOf(yDomain) : undefined;
  const notes = notesOn(chart);
  const field = chart.layers.find((layer) => layer.kind === "picture" && layer.picture.colormap);
  const likelyHeight = Math.min(limit.height, limit.width / (aspect ?? 0));
  const bar = field?.kind === "picture" ? colorBar(field.picture, likelyHeight, medium) : undefined;

  const yTicks = chart.showAxes ? ticksOf(yDomain, Math.min(8, Math.floor(likelyHeight / (3.5 * lineHeight)))) : [];
  const yLabelWidth = chart.y.label && !inCells ? lineHeight + gap : 0;
  const left = chart.showAxes ? Math.ceil(yLabelWidth + widest(yTicks, medium) + 2 * gap) : 0;
  const right = Math.ceil(bar?.width ?? (chart.showAxes ? 3 * gap : 0));
  const axisHeight = chart.showAxes ? (inCells ? lineHeight : gap) + lineHeight * (chart.x.label ? 2 : 1) : 0;
  const bottom = axisHeight + notes.length * lineHeight + (inCells || !chart.showAxes ? 0 : gap / 2);

  const place = (width: number): { box: Rect; shapes: Shape[] } => {
    const { shapes, height } = heading(chart, left, left + width, medium);
    const bare = !chart.showAxes && shapes.length === 0;
    const top = bare ? 0 : height + (inCells ? (chart.y.label ? lineHeight : 0) : gap);
    return { box: { x: left, y: top, ...boxSize(width, limit.height - top - bottom, aspect, medium) }, shapes };
  };
  // The heading is laid out again over the width that the data turned out to need, unless that is too narrow for it.
  const room = limit.width - left - right;
  const headingWidth = Math.max(place(room).box.width, chart.showAxes || chart.title ? Math.min(room, 40 * gap) : 0);
  const { box, shapes } = place(headingWidth);
  const width = left + Math.max(headingWidth, box.width, notes.length > 0 ? Math.min(room, 60 * gap) : 0) + right;

  // A cell's far edges belong to its neighbours.
  const inset = inCells ? 0.01 : 0;
  const [yStart, yEnd] = yDomain.whole ? [box.y, box.y + box.height - inset] : [box.y + box.height - inset, box.y];
  const area: Area = {
    box,
    toX: scaleOf(xDomain, box.x, box.x + box.width - inset),
    toY: scaleOf(yDomain, yStart, yEnd),
  };
  const axes = chart.showAxes ? axisShapes(chart, area, xTicksFor(xDomain, box, medium), yTicks, width, medium) : [];
  const noteShapes = notes.map((note, index): Shape => {
    const y = box.y + box.height + axisHeight + (index + 0.5) * lineHeight;
    return { kind: "text", text: fitted(note, width - left, medium), x: left, y, anchor: "start" };
  });
  return {
    width: Math.ceil(width),
    height: Math.ceil(box.y + box.height + bottom),
    shapes: [
      ...shapes,
      ...axes,
      ...layerShapes(chart.layers, area, medium),
      ...(bar?.beside(box) ?? []),
      ...noteShapes,
    ],
  };
}

function boxSize(maxWidth: number, maxHeight: number, aspect: number | undefined, medium: Medium): Size {
  const [stepX, stepY] = medium.kind === "cells" ? [medium.gap, medium.lineHeight] : [1, 1];
  const width = aspect ? Math.min(maxWidth, maxHeight * aspect) : maxWidth;
  const height = aspect ? width / aspect : maxHeight;
  return {
    width: Math.max(1, Math.round(width / stepX)) * stepX,
    height: Math.max(1, Math.round(height / stepY)) * stepY,
  };
}

function widest(ticks: readonly Tick[], medium: Medium): number {
  return Math.max(0, ...ticks.map(({ label }) => medium.textWidth(label)));
}

function xTicksFor(domain: Domain, box: Rect, medium: Medium): Tick[] {
  const pitch = Math.max(widest(ticksOf(domain, 6), medium) + 6 * medium.gap, 11 * medium.gap);
  return ticksOf(domain, Math.min(10, Math.floor(box.width / pitch)));
}

function axisShapes(chart: Chart, area: Area, xTicks: Tick[], yTicks: Tick[], width: number, medium: Medium): Shape[] {
  const { box, toX, toY } = area;
  const { lineHeight, gap } = medium;
  const inCells = medium.kind === "cells";
  const labelsY = box.y + box.height + (inCells ? lineHeight : gap) + lineHeight / 2;
  const [xs, ys]: number[][] = [[], []];
  const shapes: Shape[] = [{ kind: "axes", box, xTicks: xs, yTicks: ys }];
  let freeFrom = 0;
  for (const { value, label } of xTicks) {
    const half = medium.textWidth(label) / 2;
    const x = Math.max(half, Math.min(toX(value), width - half));
    if (x - half < freeFrom) continue;
    freeFrom = x + half + gap;
    xs.push(toX(value));
    shapes.push({ kind: "text", text: label, x, y: labelsY, anchor: "middle" });
  }
  for (const { value, label } of yTicks) {
    const y = toY(value);
    if (ys.some((other) => Math.abs(other - y) < (inCells ? 1 : 0.7) * lineHeight)) continue;
    ys.push(y);
    shapes.push({ kind: "text", text: label, x: box.x - (inCells ? 2 : 1.3) * gap, y, anchor: "end" });
  }
  if (chart.x.label) {
    const text = fitted(chart.x.label, width - box.x, medium);
    const x = box.x + Math.max(box.width, medium.textWidth(text)) / 2;
    shapes.push({ kind: "text", text, x, y: labelsY + lineHeight, anchor: "middle" });
  }
  if (chart.y.label && inCells) {
    const text = fitted(chart.y.label, width, medium);
    shapes.push({ kind: "text", text, x: 0, y: box.y - lineHeight / 2, anchor: "start" });
  } else if (chart.y.label) {
    const text = fitted(chart.y.label, box.height + 2 * lineHeight, medium);
    shapes.push({
      kind: "text",
      text,
      x: 0.7 * lineHeight,
      y: box.y + box.height / 2,
      anchor: "middle",
      style: "upward",
    });
  }
  return shapes;
}

/** What the reader could not tell from the picture. */
function notesOn({ layers, x, y }: Chart): string[] {
  const pictures = layers.filter((layer) => layer.kind === "picture");
  const notes = pictures.flatMap(({ picture: { note } }, panel) =>
    note ? [pictures.length > 1 ? `panel ${panel}: ${note}` : note] : [],
  );
  let hidden = 0;
  for (const layer of layers) {
    if (layer.kind === "picture" || !(x.log || y.log)) continue;
    const [xs, ys] = layer.kind === "bars" ? [layer.edges, undefined] : [layer.xs, layer.ys];
    for (let i = 0; i < xs.length; i++) {
      if ((i & 0xffff) === 0) checkInterrupt();
      if ((x.log && xs[i] <= 0) || (y.log && ys && ys[i] <= 0)) hidden++;
    }
  }
  if (hidden > 0) notes.push(`${hidden} ${hidden === 1 ? "value" : "values"} ≤ 0 left off the log axis`);
  return notes;
}
