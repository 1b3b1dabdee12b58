import type { Figure } from "../../stdlib/plot/figure.ts";
import { layOut, layOutGraphics } from "../../stdlib/plot/layout/index.ts";
import { paintPixels } from "../../stdlib/plot/paint/pixels.ts";
import { paintSvg } from "../../stdlib/plot/paint/svg.ts";
import type { DisplayTarget, Rendering } from "../api/events.ts";
import { withPng } from "./png-bundle.ts";
import { CELLS, paintCells, roomIn } from "./terminal/paint-cells.ts";

/** Beyond this, a plot of lines only gets flatter or pushes its cell off the screen. */
const LARGEST_PLOT = { columns: 120, rows: 26 };

export function renderFigure(figure: Figure, target: DisplayTarget): Rendering {
  const { description } = figure;
  if (target.kind === "notebook") {
    const drawing = layOutGraphics(description, "transparent");
    // Jupyter shows no SVG in a notebook that it has not yet been told to trust.
    const rendering = withPng(String(figure), paintPixels(drawing, "transparent", 1), drawing);
    rendering.data["image/svg+xml"] = paintSvg(drawing, "transparent", String(figure));
    return rendering;
  }
  const keepsShape = description.kind !== "chart" || description.equalAspect;
  const room = roomIn(target, keepsShape ? undefined : LARGEST_PLOT);
  const text = paintCells(layOut(description, room, CELLS, "transparent"), target);
  if (!target.graphics) return { data: { "text/plain": text }, metadata: {} };
  const drawing = layOutGraphics(description, "transparent");
  return withPng(text, paintPixels(drawing, "transparent", 1.5), drawing);
}
