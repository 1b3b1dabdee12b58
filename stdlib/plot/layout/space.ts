import { allocate, pollAt } from "../../core/host.ts";
import type { Rect, Size } from "../../core/rectangle.ts";
import type { Drawing, Medium } from "../drawing/drawing.ts";
import { colorTable, withoutEnds } from "../scene/color.ts";
import type { Interval, Space, SpaceLayer, Triple } from "../scene/description.ts";
import { fractionOf } from "../scene/fraction.ts";
import { extentOf, widened } from "../scene/values.ts";
import { drawStage } from "../stage/draw.ts";
import type { Mesh, Stage } from "../stage/stage.ts";
import { fitted, heading } from "./captions.ts";
import { colorBars } from "./color-bar.ts";
import { automaticDiameter } from "./layers.ts";
import { linearTicks } from "./ticks.ts";

/** The box around the data is lower than it is wide, unless its units are equal. */
const PROPORTIONS: Triple = [1, 1, 0.7];

export function layOutSpace(space: Space, size: Size, medium: Medium): Drawing {
  const { captions, stage, box } = planSpace(space, size, medium);
  return { ...captions, shapes: [...captions.shapes, ...drawStage(stage, space, box, medium)] };
}

/** The parts of a 3-D figure that are the same from every side: its captions, and a stage that is to fill `box`. */
export function planSpace(space: Space, size: Size, medium: Medium): { captions: Drawing; stage: Stage; box: Rect } {
  const { lineHeight, gap } = medium;
  const { shapes, height: top } = heading(space, 0, size.width, medium);
  const height = Math.max(lineHeight, size.height - top);
  const bars = colorBars(space.layers, height, medium);
  const box: Rect = { x: 0, y: top, width: Math.max(gap, size.width - bars.width), height };
  const inset = lineHeight * Math.floor(height / 8 / lineHeight);
  shapes.push(...bars.beside({ ...box, y: top + inset, height: height - 2 * inset }));
  return { captions: { width: size.width, height: top + height, shapes }, stage: stageOf(space, medium), box };
}

function stageOf({ layers, labels, equalAspect }: Space, medium: Medium): Stage {
  const extents = (["xs", "ys", "zs"] as const).map((name) => extentOf(layers.map((layer) => layer[name])));
  const halfSpans = (all: (Interval | undefined)[]): number[] => all.map(([low, high] = [0, 0]) => high / 2 - low / 2);
  const margin = equalAspect ? Math.max(...halfSpans(extents)) / 10 : 0;
  // With equal units, flat data gets a depth in proportion to its other sides.
  const intervals = extents.map((ends) =>
    widened(ends && ends[0] === ends[1] ? [ends[0] - margin, ends[1] + margin] : ends),
  );
  const spans = halfSpans(intervals);
  return {
    intervals,
    sides: equalAspect ? (spans.map((span) => span / Math.max(...spans)) as Triple) : PROPORTIONS,
    axes: intervals.map((interval, axis) => ({
      name: fitted(labels[axis], 24 * medium.gap, medium),
      ticks: linearTicks(interval, medium.kind === "cells" ? 3 : 5),
    })),
    meshes: layers.map((layer) => meshOf(layer, intervals, medium)),
  };
}

function meshOf(layer: SpaceLayer, intervals: Interval[], medium: Medium): Mesh {
  const { kind, xs, ys, zs, color, byHeight } = layer;
  const positions = allocate(Float32Array, 3 * zs.length);
  const place = (axis: number, value: number): number =>
    Number.isFinite(value) ? fractionOf(value, intervals[axis][0], intervals[axis][1]) - 0.5 : Number.NaN;
  for (let i = 0; i < zs.length; i++) {
    pollAt(i);
    positions[3 * i] = place(0, xs[i % xs.length]);
    positions[3 * i + 1] = place(1, ys[kind === "surface" ? Math.floor(i / xs.length) : i]);
    positions[3 * i + 2] = place(2, zs[i]);
  }
  const table = byHeight ? withoutEnds(colorTable(byHeight), byHeight) : [color];
  const colors = (kind === "cloud" && layer.colors) || Uint8Array.from(table.flat());
  const given = kind === "cloud" ? (layer.diameter ?? automaticDiameter(xs.length)) : kind === "wire" ? layer.width : 1;
  // In a terminal, a point is one dot.
  const size = medium.kind === "cells" ? [1] : typeof given === "number" ? [given] : given;
  const sizes = allocate(Float32Array, size.length);
  sizes.set(size);
  return { kind, cols: xs.length, positions, colors, byHeight: byHeight !== undefined, sizes };
}
