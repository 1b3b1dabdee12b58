// The ticks under a chart, and their labels: numbers, or the names of bars.

import { checkInterrupt } from "../../core/host.ts";
import type { Size } from "../../core/rectangle.ts";
import type { Medium, TextShape } from "../drawing/drawing.ts";
import { fitted, printable } from "./captions.ts";
import { type Area, type Domain, spanOf, ticksOf } from "./scale.ts";
import { type Tick, widest } from "./ticks.ts";

/** Names that stand upright take at most this share of the figure's height. */
const TALLEST_NAME = 0.35;
/** In cells. Shorter names say nothing, so some are left out instead. */
const SHORTEST_NAME = 4;

export interface ScaleMarks {
  ticks: number[];
  labels: TextShape[];
}

export interface XScale {
  height: number;
  /** The labels stay left of `right`. Those that would touch the one before are left out. */
  along(area: Area, right: number): ScaleMarks;
}

/** `room` is about the width of the data, and the height of the figure. */
export function xScaleOf(domain: Domain, room: Size, medium: Medium): XScale {
  const { lineHeight, gap } = medium;
  const inCells = medium.kind === "cells";
  const names = domain.names && namesIn(domain, domain.names);
  const pitch = room.width / spanOf(domain);
  const nameWidth = widest(names ?? [], medium);
  const isUpright = !inCells && names !== undefined && nameWidth + gap > pitch;
  const labelHeight = isUpright ? Math.ceil(Math.min(nameWidth, TALLEST_NAME * room.height)) + gap : lineHeight;
  const longest = isUpright ? labelHeight - gap : Math.max(pitch - gap, SHORTEST_NAME * gap);
  const tickHeight = inCells ? lineHeight : gap;

  const along = ({ box, toX }: Area, right: number): ScaleMarks => {
    const marks: ScaleMarks = { ticks: [], labels: [] };
    const top = box.y + box.height + tickHeight;
    let freeFrom = 0;
    for (const { value, label } of names ?? numbersIn(domain, box.width, medium)) {
      checkInterrupt();
      if (toX(value) < freeFrom) continue;
      const text = names ? fitted(label, longest, medium) : label;
      const half = isUpright ? lineHeight / 2 - gap / 1.5 : medium.textWidth(text) / 2;
      const x = Math.max(half, Math.min(toX(value), right - half));
      if (x - half < freeFrom) continue;
      freeFrom = x + half + (names ? gap / 2 : gap);
      marks.ticks.push(toX(value));
      marks.labels.push(
        isUpright
          ? { kind: "text", text, x, y: top + gap / 2, anchor: "end", style: "upward" }
          : { kind: "text", text, x, y: top + lineHeight / 2, anchor: "middle" },
      );
    }
    return marks;
  };
  return { height: tickHeight + labelHeight, along };
}

function namesIn({ interval: [low, high] }: Domain, names: readonly string[]): Tick[] {
  const ticks = names.map((name, value) => ({ value, label: printable(name) }));
  return ticks.filter(({ value }) => value >= low && value <= high);
}

function numbersIn(domain: Domain, width: number, medium: Medium): Tick[] {
  const pitch = Math.max(widest(ticksOf(domain, 6), medium) + 6 * medium.gap, 11 * medium.gap);
  return ticksOf(domain, Math.min(10, Math.floor(width / pitch)));
}
