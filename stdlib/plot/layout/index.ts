import type { Size } from "../../core/rectangle.ts";
import type { Drawing, Medium } from "../drawing/drawing.ts";
import { withLegibleColors } from "../drawing/legible.ts";
import type { FigureTheme } from "../drawing/theme.ts";
import type { Description } from "../scene/description.ts";
import { sensibleSize } from "../scene/picture.ts";
import { layOutChart } from "./chart.ts";
import { domainOf, spanOf } from "./scale.ts";
import { layOutSpace } from "./space.ts";

export const FONT_SIZE = 12;
/** Marks need more room than the bare picture does. */
const OVERLAY_SIDE = 512;

/** Units are CSS pixels. An SVG's font is the viewer's choice, so widths are those of a wide one. */
const GRAPHICS: Medium = {
  kind: "graphics",
  lineHeight: 18,
  gap: 6,
  textWidth: (text: string): number => FONT_SIZE * [...text].reduce((sum, character) => sum + emsOf(character), 0),
};

export function layOut(description: Description, limit: Size, medium: Medium, theme: FigureTheme): Drawing {
  const legible = withLegibleColors(description, theme);
  return legible.kind === "chart" ? layOutChart(legible, limit, medium) : layOutSpace(legible, limit, medium);
}

/** For SVG and PNG: at the size that was asked for, or one that suits the figure. */
export function layOutGraphics(description: Description, theme: FigureTheme): Drawing {
  const { width, height } = description;
  const usual = usualSize(description);
  // With equal units, one given side decides the other.
  const follows = description.kind === "chart" && description.equalAspect && (width ?? height) !== undefined;
  const other = follows ? { width: 4096, height: 4096 } : usual;
  return layOut(description, { width: width ?? other.width, height: height ?? other.height }, GRAPHICS, theme);
}

function usualSize(description: Description): Size {
  if (description.kind === "space") return { width: 600, height: 440 };
  if (description.showAxes) return { width: 600, height: description.equalAspect ? 420 : 360 };
  const [width, height] = (["x", "y"] as const).map((name) => spanOf(domainOf(description, name)));
  const panels = description.layers.filter((layer) => layer.kind === "picture").length;
  return { width: sensibleSize({ width, height }, OVERLAY_SIDE * panels).width, height: 4096 };
}

function emsOf(character: string): number {
  if (character >= "\u2e80" || "MWmw%@…".includes(character)) return 1;
  return " .,:;'|!()-ijlftr".includes(character) ? 0.37 : 0.64;
}
