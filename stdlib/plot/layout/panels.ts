import { checkInterrupt } from "../../core/host.ts";
import type { Size } from "../../core/rectangle.ts";
import { type Drawing, type Medium, moved, type Shape } from "../drawing/drawing.ts";
import type { Description, Panels } from "../scene/description.ts";
import { heading } from "./captions.ts";
import type { ChartPlan, Margins } from "./chart.ts";

type Planner = (panel: Description, limit: Size) => ChartPlan;

/** Rows of figures within `limit`. A row is as high as its highest panel, so that rows of pictures close up. */
export function layOutPanels(panels: Panels, limit: Size, medium: Medium, plan: Planner): Drawing {
  const { gap, lineHeight } = medium;
  const [stepX, stepY] = medium.kind === "cells" ? [gap, lineHeight] : [1, 1];
  const [betweenX, betweenY] = medium.kind === "cells" ? [2 * gap, 0] : [2 * gap, gap];
  const share = (length: number, count: number, between: number, step: number): number =>
    Math.max(1, Math.floor((length - (count - 1) * between) / count / step)) * step;
  const border = medium.kind === "cells" ? 0 : gap;
  const captions = heading(panels, 0, limit.width, medium);
  const height = share(limit.height - captions.height - border, panels.rows.length, betweenY, stepY);

  const planned = panels.rows.flatMap((row, rowIndex) => {
    const width = share(limit.width - 2 * border, row.length, betweenX, stepX);
    return row.flatMap((panel, col) => {
      if (!panel) return [];
      checkInterrupt();
      const { margins, draw } = plan({ ...panel, legend: panel.legend && panels.legend }, { width, height });
      const fills = panel.kind === "chart" && !panel.equalAspect;
      return [{ row: rowIndex, x: border + col * (width + betweenX), width, fills, margins, draw }];
    });
  });

  const shapes: Shape[] = captions.shapes;
  let y = captions.height;
  for (const row of panels.rows.keys()) {
    const inRow = planned.filter((panel) => panel.row === row);
    let tallest = inRow.length === 0 ? height : 0;
    for (const { x, width, fills, margins, draw } of inRow) {
      const inColumn = planned.filter((other) => other.fills && other.x === x && other.width === width);
      const widest = (others: typeof planned, side: keyof Margins): number =>
        Math.max(margins[side], ...others.map((other) => other.margins[side]));
      const [column, filling] = fills ? [inColumn, inRow.filter((other) => other.fills)] : [[], []];
      const drawing = draw({
        left: widest(column, "left"),
        right: widest(column, "right"),
        top: widest(inRow, "top"),
        bottom: widest(filling, "bottom"),
      });
      const left = x + Math.max(0, Math.floor((width - drawing.width) / 2 / stepX)) * stepX;
      for (const shape of drawing.shapes) shapes.push(moved(shape, left, y));
      tallest = Math.max(tallest, drawing.height);
    }
    y += tallest + betweenY;
  }
  return { width: limit.width, height: y - betweenY + border, shapes };
}
