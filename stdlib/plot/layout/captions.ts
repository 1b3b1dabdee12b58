// The text around a figure: title, legend and notes.

import type { Medium, Shape } from "../drawing/drawing.ts";
import { TITLE_SCALE } from "../drawing/graphics.ts";
import type { Frame, Layer, SpaceLayer } from "../scene/description.ts";
import { dashLength } from "./layers.ts";
import { BAND_OPACITY } from "./spread-shapes.ts";
import { dashed } from "./trace.ts";

const MAX_LEGEND_LINES = 3;
const MAX_CHARACTERS = 500;

/** One line of printable characters. Neither XML nor a terminal would take the others as text. */
export function printable(text: string): string {
  return text.slice(0, MAX_CHARACTERS).replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\uFFFE\uFFFF]/gu, " ");
}

/** Printable text, cut short with an ellipsis where it is wider than `room`. */
export function fitted(text: string, room: number, medium: Medium): string {
  const characters = [...printable(text)];
  if (medium.textWidth(characters.join("")) <= room) return characters.join("");
  while (characters.length > 0 && medium.textWidth(`${characters.join("")}…`) > room) characters.pop();
  return `${characters.join("")}…`;
}

/** The title and the legend from `left` to `right`. They stand above the data, where they can hide none of it. */
export function heading(
  { title, legend, layers = [] }: Frame & { layers?: readonly (Layer | SpaceLayer)[] },
  left: number,
  right: number,
  medium: Medium,
): { shapes: Shape[]; height: number } {
  const { lineHeight, gap } = medium;
  const shapes: Shape[] = [];
  let y = medium.kind === "cells" ? 0 : gap;
  if (title) {
    const text = fitted(title, (right - left) / (medium.kind === "cells" ? 1 : TITLE_SCALE), medium);
    shapes.push({ kind: "text", text, x: (left + right) / 2, y: y + lineHeight / 2, anchor: "middle", style: "title" });
    y += lineHeight + (medium.kind === "cells" ? 0 : gap / 2);
  }
  const entries = legend ? layers.filter(isLabelled) : [];
  const keyWidth = 4 * gap;
  let [x, line] = [left, 0];
  for (const [index, entry] of entries.entries()) {
    const text = fitted(entry.label, right - left - keyWidth, medium);
    const width = keyWidth + medium.textWidth(text);
    const more = `+${entries.length - index}`;
    const onLastLine = line === MAX_LEGEND_LINES - 1;
    const kept = onLastLine && index < entries.length - 1 ? medium.textWidth(more) + 2 * gap : 0;
    if (x > left && x + width + kept > right) {
      if (onLastLine) {
        shapes.push({ kind: "text", text: more, x, y: y + (line + 0.5) * lineHeight, anchor: "start" });
        break;
      }
      [x, line] = [left, line + 1];
    }
    const middle = y + (line + 0.5) * lineHeight;
    shapes.push(keyOf(entry, x, middle, medium), { kind: "text", text, x: x + keyWidth, y: middle, anchor: "start" });
    x += width + 2 * gap;
  }
  if (entries.length > 0) y += (line + 1) * lineHeight;
  return { shapes, height: y };
}

type Labelled = Exclude<Layer | SpaceLayer, { kind: "picture" }> & { label: string };

function isLabelled(layer: Layer | SpaceLayer): layer is Labelled {
  return layer.kind !== "picture" && Boolean(layer.label);
}

function keyOf(layer: Labelled, x: number, y: number, medium: Medium): Shape {
  const { gap } = medium;
  const paint = layer.color;
  if ("width" in layer) {
    const line = [x, y, x + 3 * gap - 1, y];
    const width = Math.min(layer.width, 4);
    const isDashed = layer.kind === "line" && layer.dashed;
    return { kind: "path", points: isDashed ? dashed(line, dashLength(width, medium) * 0.6) : line, paint, width };
  }
  if (layer.kind === "dots" || layer.kind === "cloud") {
    if (medium.kind === "graphics") return { kind: "dots", points: [x + 2 * gap, y], paint, radius: 3.5 };
    return { kind: "bars", boxes: [{ x: x + 2 * gap, y: y - 1, width: 2, height: 2 }], paint, opacity: 1 };
  }
  const height = medium.lineHeight / 2;
  const opacity = layer.kind === "band" ? BAND_OPACITY : 0.9;
  return { kind: "bars", boxes: [{ x: x + gap, y: y - height / 2, width: 2 * gap, height }], paint, opacity };
}
