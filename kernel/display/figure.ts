import type { Figure } from "../../stdlib/plot/figure.ts";
import { PixelInspector } from "../../stdlib/plot/inspector.ts";
import { layOut, layOutGraphics } from "../../stdlib/plot/layout/index.ts";
import { paintPixels } from "../../stdlib/plot/paint/pixels.ts";
import { paintSvg } from "../../stdlib/plot/paint/svg.ts";
import { Plot3D } from "../../stdlib/plot/plot-3d.ts";
import type { DisplayTarget, Rendering } from "../api/events.ts";
import { SCRIPT } from "../api/mime.ts";
import { withPng } from "./png-bundle.ts";
import { CELLS, paintCells, RESERVED_ROWS, roomIn } from "./terminal/paint-cells.ts";
import { pixelsViewer } from "./viewers/pixels.ts";
import { spaceViewer } from "./viewers/space.ts";

/** Beyond this, a plot of lines only gets flatter or pushes its cell off the screen. */
const LARGEST_PLOT = { columns: 120, rows: 26 };
/** In rows, with its title, legend and axes. */
const LOWEST_PANEL = 10;

/** The 3-D figures behind what a terminal was sent, for a front end whose keys can turn them. */
export const turnable: WeakMap<Rendering, Plot3D> = new WeakMap();

export function renderFigure(figure: Figure, target: DisplayTarget): Rendering {
  if (target.kind === "notebook") return forNotebook(figure);
  const rendering = forTerminal(figure, target);
  if (figure instanceof Plot3D) turnable.set(rendering, figure);
  return rendering;
}

function forNotebook(figure: Figure): Rendering {
  const summary = String(figure);
  const drawing = layOutGraphics(figure.description, "transparent");
  // Jupyter shows no SVG, and runs no script, in a notebook that it has not yet been told to trust.
  const { data, metadata } = withPng(summary, paintPixels(drawing, "transparent", 1), drawing);
  if (figure instanceof PixelInspector) {
    const script = pixelsViewer(figure, drawing);
    return { data: script ? { ...data, [SCRIPT]: script } : data, metadata };
  }
  data["image/svg+xml"] = paintSvg(drawing, "transparent", summary);
  if (!(figure instanceof Plot3D)) return { data, metadata };
  const { script, notice } = spaceViewer(figure.description, summary);
  return { data: { ...data, "text/plain": notice ? `${summary}\n${notice}` : summary, [SCRIPT]: script }, metadata };
}

function forTerminal({ description }: Figure, window: DisplayTarget): Rendering {
  // Subplots that the window is too low for scroll, since the last of them would be cut off.
  const leastRows = description.kind === "panels" ? LOWEST_PANEL * description.rows.length + RESERVED_ROWS : 0;
  const target = { ...window, rows: Math.max(window.rows, leastRows) };
  const keepsShape = description.kind !== "chart" || description.equalAspect;
  const room = roomIn(target, keepsShape ? undefined : LARGEST_PLOT);
  const text = paintCells(layOut(description, room, CELLS, "transparent"), target);
  if (!target.graphics) return { data: { "text/plain": text }, metadata: {} };
  const drawing = layOutGraphics(description, "transparent");
  return withPng(text, paintPixels(drawing, "transparent", 1.5), drawing);
}
