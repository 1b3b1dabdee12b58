import { packedGrid } from "../../core/grid.ts";
import type { Rect } from "../../core/rectangle.ts";
import type { Medium, Shape } from "../drawing/drawing.ts";
import { type Raster, resample } from "../drawing/raster.ts";
import type { Picture } from "../scene/picture.ts";
import { fractionOf, indices } from "../scene/values.ts";
import { linearTicks } from "./ticks.ts";

/** The key to a heatmap's colours. */
export interface ColorBar {
  width: number;
  /** It stands to the right of `box`, and is as high. */
  beside(box: Rect): Shape[];
}

export function colorBar({ range, colormap }: Picture, height: number, medium: Medium): ColorBar {
  const { gap, lineHeight } = medium;
  const ticks = linearTicks(range, Math.min(6, Math.floor(height / (3 * lineHeight))));
  const ramp: Picture = {
    width: 1,
    height: 256,
    planes: [packedGrid("f64", indices(256).reverse(), 256, 1)],
    range: [0, 255],
    colormap,
  };
  const render = (cols: number, rows: number): Raster => resample(ramp, cols, rows);
  return {
    width: (medium.kind === "cells" ? 5 : 6) * gap + Math.max(0, ...ticks.map(({ label }) => medium.textWidth(label))),
    beside: (box: Rect): Shape[] => {
      const x = box.x + box.width + 2 * gap;
      const shapes: Shape[] = [{ kind: "raster", box: { ...box, x, width: 2 * gap }, render, native: ramp }];
      let lastY = Infinity;
      for (const { value, label } of ticks) {
        const y = box.y + (box.height - 0.01) * (1 - fractionOf(value, ...range));
        if (lastY - y < 0.7 * lineHeight) continue;
        shapes.push({ kind: "text", text: label, x: x + 3 * gap, y, anchor: "start" });
        lastY = y;
      }
      return shapes;
    },
  };
}
