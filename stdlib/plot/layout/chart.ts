import { pollAt } from "../../core/host.ts";
import type { Rect, Size } from "../../core/rectangle.ts";
import type { Drawing, Medium, Shape } from "../drawing/drawing.ts";
import type { Chart, Layer } from "../scene/description.ts";
import { fitted, heading } from "./captions.ts";
import { colorBars } from "./color-bar.ts";
import { layerShapes } from "./layers.ts";
import { type Area, domainOf, scaleOf, spanOf, ticksOf } from "./scale.ts";
import { type Tick, widest } from "./ticks.ts";
import { type ScaleMarks, xScaleOf } from "./x-scale.ts";

/** The room around the data. */
export type Margins = Record<"left" | "right" | "top" | "bottom", number>;

/** A chart that knows the margins it needs, and can be drawn with wider ones, so that neighbours line up. */
export interface ChartPlan {
  margins: Margins;
  draw(margins: Margins): Drawing;
}

/** The chart within `limit`. With equal units on both axes it comes out smaller in one direction. */
export function planChart(chart: Chart, limit: Size, medium: Medium): ChartPlan {
  const { lineHeight, gap } = medium;
  const inCells = medium.kind === "cells";
  const [xDomain, yDomain] = [domainOf(chart, "x"), domainOf(chart, "y")];
  const aspect = chart.equalAspect ? spanOf(xDomain) / spanOf(yDomain) : undefined;
  const notes = notesOn(chart);
  const likelyHeight = Math.min(limit.height, limit.width / (aspect ?? 0));
  const bars = colorBars(chart.layers, likelyHeight, medium);

  const yTicks = chart.showAxes ? ticksOf(yDomain, Math.min(8, Math.floor(likelyHeight / (3.5 * lineHeight)))) : [];
  const yLabelWidth = chart.y.label && !inCells ? lineHeight + gap : 0;
  const left = chart.showAxes ? Math.ceil(yLabelWidth + widest(yTicks, medium) + 2 * gap) : 0;
  const right = bars.width || (chart.showAxes ? 3 * gap : 0);
  const xScale = xScaleOf(xDomain, { width: limit.width - left - right, height: limit.height }, medium);
  const axisHeight = chart.showAxes ? xScale.height + (chart.x.label ? lineHeight : 0) : 0;
  // The labels at the ends of a colour bar reach past the data.
  const overhang = inCells || !(chart.showAxes || bars.width) ? 0 : gap;
  const bottom = axisHeight + notes.length * lineHeight + (chart.showAxes ? overhang / 2 : overhang);
  const headingOver = (from: number, width: number): { shapes: Shape[]; top: number } => {
    const { shapes, height } = heading(chart, from, from + width, medium);
    const isBare = !chart.showAxes && shapes.length === 0;
    return { shapes, top: isBare ? overhang : height + (inCells ? (chart.y.label ? lineHeight : 0) : gap) };
  };

  const draw = ({ left, right, top, bottom }: Margins): Drawing => {
    const room = limit.width - left - right;
    const boxUnder = (y: number): Rect => ({ x: left, y, ...boxSize(room, limit.height - y - bottom, aspect, medium) });
    // The captions span the width that the data turns out to need, unless that is too narrow for them.
    const wanted = [chart.showAxes || chart.title ? 40 * gap : 0, ...notes.map((note) => medium.textWidth(note))];
    const span = Math.max(boxUnder(top).width, Math.min(room, gap * Math.ceil(Math.max(...wanted) / gap)));
    const captions = headingOver(left, span);
    const box = boxUnder(Math.max(top, captions.top));
    if (!chart.showAxes) box.x += gap * Math.max(0, Math.floor((span - box.width) / 2 / gap));
    const width = left + span + right;

    // A cell's far edges belong to its neighbours.
    const inset = inCells ? 0.01 : 0;
    const [yStart, yEnd] = chart.yDown ? [box.y, box.y + box.height - inset] : [box.y + box.height - inset, box.y];
    const area: Area = {
      box,
      toX: scaleOf(xDomain, box.x, box.x + box.width - inset),
      toY: scaleOf(yDomain, yStart, yEnd),
    };
    const under = box.y + box.height + axisHeight;
    const axes = chart.showAxes
      ? axisShapes(chart, area, xScale.along(area, width), yTicks, { width, height: under }, medium)
      : [];
    const noteShapes = notes.map((note, index): Shape => {
      const y = under + (index + 0.5) * lineHeight;
      return { kind: "text", text: fitted(note, width - left, medium), x: left, y, anchor: "start" };
    });
    return {
      width: Math.ceil(width),
      height: Math.ceil(box.y + box.height + bottom),
      shapes: [...captions.shapes, ...axes, ...layerShapes(chart, area, medium), ...bars.beside(box), ...noteShapes],
    };
  };
  return { margins: { left, right, top: headingOver(left, limit.width - left - right).top, bottom }, draw };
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

/** The axes end at `reach`. */
function axisShapes(
  chart: Chart,
  { box, toY }: Area,
  xMarks: ScaleMarks,
  yTicks: Tick[],
  reach: Size,
  medium: Medium,
): Shape[] {
  const { lineHeight, gap } = medium;
  const { width } = reach;
  const inCells = medium.kind === "cells";
  const ys: number[] = [];
  const shapes: Shape[] = [{ kind: "axes", box, xTicks: xMarks.ticks, yTicks: ys }, ...xMarks.labels];
  for (const { value, label } of yTicks) {
    const y = toY(value);
    if (ys.some((other) => Math.abs(other - y) < (inCells ? 1 : 0.7) * lineHeight)) continue;
    ys.push(y);
    shapes.push({ kind: "text", text: label, x: box.x - (inCells ? 2 : 1.3) * gap, y, anchor: "end" });
  }
  if (chart.x.label) {
    const text = fitted(chart.x.label, width - box.x, medium);
    const x = box.x + Math.max(box.width, medium.textWidth(text)) / 2;
    shapes.push({ kind: "text", text, x, y: reach.height - lineHeight / 2, anchor: "middle" });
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
  const notes = layers.flatMap(({ note }) => note ?? []);
  let hidden = 0;
  for (const layer of x.log || y.log ? layers : []) {
    const [xs = [], ys = []] = ownValuesOf(layer);
    const isPaired = layer.kind !== "picture" && layer.kind !== "contours";
    for (let i = 0; i < Math.max(xs.length, ys.length); i++) {
      pollAt(i);
      const [offX, offY] = [x.log && xs[i] <= 0, y.log && ys[i] <= 0];
      if (offX || offY) hidden += !isPaired && offX && offY ? 2 : 1;
    }
  }
  if (hidden > 0) notes.push(`${hidden} ${hidden === 1 ? "value" : "values"} ≤ 0 left off the log axis`);
  return notes;
}

/** The x and y that a log axis may have to leave out. Error bars and bands run to its end instead. */
function ownValuesOf(layer: Layer): (ArrayLike<number> | undefined)[] {
  if ("places" in layer) return [];
  if ("heights" in layer) return [layer.lefts, layer.kind === "bars" ? layer.heights : undefined];
  return layer.kind === "arrows" ? [layer.to.xs, layer.to.ys] : [layer.xs, layer.ys];
}
