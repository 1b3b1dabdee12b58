// The medium of SVG, PNG and a page's canvas.
import type { Medium, TextShape } from "./drawing.ts";

export const FONT_FAMILY = "Helvetica, Arial, sans-serif";
const FONT_SIZE = 12;
/** Titles are set larger. */
export const TITLE_SCALE = 1.17;
/** From the middle of a line of text down to its baseline, in ems. */
export const BASELINE_DROP = 0.35;

/** Units are CSS pixels. An SVG's font is the viewer's choice, so widths are those of a wide one. */
export const GRAPHICS: Medium = {
  kind: "graphics",
  lineHeight: 18,
  gap: 6,
  textWidth: (text: string): number => FONT_SIZE * [...text].reduce((sum, character) => sum + emsOf(character), 0),
};

export function fontSizeOf({ style }: TextShape): number {
  return Math.round(FONT_SIZE * (style === "title" ? TITLE_SCALE : 1));
}

function emsOf(character: string): number {
  if (character >= "\u2e80" || "MWmw%@…".includes(character)) return 1;
  return " .,:;'|!()-ijlftr".includes(character) ? 0.37 : 0.64;
}
