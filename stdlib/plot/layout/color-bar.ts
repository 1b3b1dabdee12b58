import type { Rect } from "../../core/rectangle.ts";
import type { Medium, Shape } from "../drawing/drawing.ts";
import { blankRaster, type Raster } from "../drawing/raster.ts";
import { colorAt, colorScalesOf } from "../scene/color-scale.ts";
import type { ColorScale } from "../scene/description.ts";
import { fractionOf } from "../scene/fraction.ts";
import { fitted, printable } from "./captions.ts";
import { labelled, linearTicks, type Tick, widest } from "./ticks.ts";

/** The key to colours that stand for numbers. */
interface ColorBar {
  width: number;
  /** It stands to the right of `box`, and is as high. */
  beside(box: Rect): Shape[];
}

/** The bars that the layers need, side by side. Without any, the width is 0. */
export function colorBars(layers: readonly { scale?: ColorScale }[], height: number, medium: Medium): ColorBar {
  const bars = colorScalesOf(layers).map((scale) => colorBar(scale, height, medium));
  const widthOf = (some: ColorBar[]): number => some.reduce((sum, bar) => sum + bar.width, 0);
  return {
    width: widthOf(bars),
    beside: (box) => bars.flatMap((bar, index) => bar.beside({ ...box, x: box.x + widthOf(bars.slice(0, index)) })),
  };
}

function colorBar(scale: ColorScale, height: number, medium: Medium): ColorBar {
  const { gap, lineHeight } = medium;
  const inCells = medium.kind === "cells";
  const { range, table, label, levels } = scale;
  const ticks = levels
    ? levelTicks(scale, levels)
    : linearTicks(range, Math.min(6, Math.floor(height / (3 * lineHeight))));
  const scaleWidth = Math.ceil((inCells ? 5 : 6) * gap + widest(ticks, medium));
  return {
    width: scaleWidth + (label ? (inCells ? 3 * gap : lineHeight) : 0),
    beside: (box: Rect): Shape[] => {
      const x = box.x + box.width + 2 * gap;
      const yOf = (value: number): number => box.y + (box.height - 0.01) * (1 - fractionOf(value, ...range));
      const render = (cols: number, rows: number): Raster => ramp(scale, cols, rows);
      const shapes: Shape[] = levels
        ? ticks.map(({ value }) => {
            const points = [x, yOf(value), x + 2 * gap - 1, yOf(value)];
            return { kind: "path", points, paint: colorAt(scale, value), width: 3 };
          })
        : [{ kind: "raster", box: { ...box, x, width: 2 * gap }, render, native: { width: 1, height: table.length } }];
      let lastY = Infinity;
      for (const { value, label } of ticks) {
        if (lastY - yOf(value) < 0.7 * lineHeight) continue;
        lastY = yOf(value);
        shapes.push({ kind: "text", text: label, x: x + 3 * gap, y: lastY, anchor: "start" });
      }
      return [...shapes, ...(label ? nameShapes(label, { ...box, x: x - 2 * gap + scaleWidth }, medium) : [])];
    },
  };
}

function levelTicks({ range: [low, high] }: ColorScale, levels: readonly number[]): Tick[] {
  const shown = levels.filter((value) => value >= low && value <= high);
  const rounded = shown.map((value) =>
    Number(value.toPrecision(Math.ceil(4 - Math.log10((high - low) / Math.max(high, -low))))),
  );
  return labelled(rounded).map(({ label }, index) => ({ value: shown[index], label }));
}

function ramp({ table }: ColorScale, width: number, height: number): Raster {
  const raster = blankRaster(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const fromTop = (Math.floor(pixel / width) + 0.5) / height;
    raster.data.set([...table[Math.floor((1 - fromTop) * table.length)], 255], 4 * pixel);
  }
  return raster;
}

/** A terminal cannot turn text, so there the letters stand under each other. */
function nameShapes(name: string, { x, y, height }: Rect, medium: Medium): Shape[] {
  const { lineHeight, gap } = medium;
  if (medium.kind === "graphics") {
    const text = fitted(name, height, medium);
    return [{ kind: "text", text, x: x + gap, y: y + height / 2, anchor: "middle", style: "upward" }];
  }
  const letters = Array.from(new Intl.Segmenter().segment(printable(name)), ({ segment }) => segment);
  const rows = Math.floor(height / lineHeight);
  const shown = letters.length > rows ? [...letters.slice(0, rows - 1), "…"] : letters;
  const top = y + ((rows - shown.length) >> 1) * lineHeight;
  return shown.map((text, row) => ({
    kind: "text",
    text,
    x: x + gap,
    y: top + (row + 0.5) * lineHeight,
    anchor: "start",
  }));
}
