import type { Size } from "../../core/rectangle.ts";
import type { Drawing, Medium } from "../drawing/drawing.ts";
import { GRAPHICS } from "../drawing/graphics.ts";
import { withLegibleColors } from "../drawing/legible.ts";
import type { FigureTheme } from "../drawing/theme.ts";
import type { Description } from "../scene/description.ts";
import { sensibleSize } from "../scene/picture.ts";
import { type ChartPlan, planChart } from "./chart.ts";
import { colorBars } from "./color-bar.ts";
import { layOutPanels } from "./panels.ts";
import { domainOf, spanOf } from "./scale.ts";
import { layOutSpace } from "./space.ts";

/** Marks need more room than the bare picture does. */
const OVERLAY_SIDE = 512;
const LONGEST_SIDE = 4096;

export function layOut(description: Description, limit: Size, medium: Medium, theme: FigureTheme): Drawing {
  const plan = (part: Description, room: Size): ChartPlan => {
    if (part.kind === "chart") return planChart(withLegibleColors(part, theme), room, medium);
    const draw = (): Drawing =>
      part.kind === "space"
        ? layOutSpace(withLegibleColors(part, theme), room, medium)
        : layOutPanels(part, room, medium, plan);
    return { margins: { left: 0, right: 0, top: 0, bottom: 0 }, draw };
  };
  const { margins, draw } = plan(description, limit);
  return draw(margins);
}

/** For SVG and PNG. */
export function layOutGraphics(description: Description, theme: FigureTheme): Drawing {
  return layOut(description, graphicsLimit(description), GRAPHICS, theme);
}

/** The size that was asked for, or one that suits the figure. */
export function graphicsLimit(description: Description): Size {
  const { width, height } = description;
  // With equal units, one given side decides the other.
  const follows = description.kind === "chart" && description.equalAspect && (width ?? height) !== undefined;
  const other = follows ? { width: LONGEST_SIDE, height: LONGEST_SIDE } : usualSize(description);
  return { width: width ?? other.width, height: height ?? other.height };
}

function usualSize(description: Description): Size {
  if (description.kind === "panels") {
    const cols = Math.max(...description.rows.map((row) => row.length));
    const width = description.width ?? Math.min(LONGEST_SIDE, Math.max(160 * cols, Math.min(960, 360 + 240 * cols)));
    const rowHeight = cols === 1 ? 240 : Math.max(160, Math.min(300, width / cols));
    return { width, height: Math.min(LONGEST_SIDE, Math.round(rowHeight * description.rows.length)) };
  }
  if (description.kind === "space") return { width: 600, height: 440 };
  if (description.showAxes) return { width: 600, height: description.equalAspect ? 420 : 360 };
  const [width, height] = (["x", "y"] as const).map((name) => spanOf(domainOf(description, name)));
  const panels = description.layers.filter((layer) => layer.kind === "picture").length;
  const size = sensibleSize({ width, height }, OVERLAY_SIDE * panels);
  return { width: size.width + colorBars(description.layers, size.height, GRAPHICS).width, height: LONGEST_SIDE };
}
