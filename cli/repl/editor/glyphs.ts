import stringWidth from "string-width";
import { literal } from "../../terminal/sanitize.ts";
import { graphemeEnd } from "./graphemes.ts";

/** A grapheme as it is drawn. */
export interface Glyph {
  /** Its offset in the text. */
  at: number;
  shown: string;
  width: number;
}

const TAB = "    ";
const widths = new Map<string, number>();

export function* glyphsOf(text: string, start: number, end: number): Generator<Glyph> {
  for (let at = start; at < end; ) {
    const next = graphemeEnd(text, at);
    const grapheme = text.slice(at, next);
    const isAscii = next === at + 1 && grapheme >= " " && grapheme <= "~";
    const shown = isAscii ? grapheme : grapheme === "\t" ? TAB : literal(grapheme);
    yield { at, shown, width: isAscii ? 1 : widthOf(shown) };
    at = next;
  }
}

function widthOf(shown: string): number {
  const width = widths.get(shown) ?? stringWidth(shown);
  widths.set(shown, width);
  return width;
}
