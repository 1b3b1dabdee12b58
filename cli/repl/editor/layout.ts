import type { Position } from "../../terminal/live-region.ts";
import type { Draft } from "./draft.ts";
import { glyphsOf } from "./glyphs.ts";
import type { Style, Styles } from "./highlight.ts";

/** The part of the text that one row of the window shows. */
export interface Row {
  start: number;
  end: number;
}

export interface Span {
  text: string;
  style?: Style;
}

/** Breaks the text into rows of `width` columns, and finds the cursor among them. */
export function layOut({ text, cursor }: Draft, width: number): { rows: Row[]; cursor: Position } {
  const rows: Row[] = [];
  let position: Position = { row: 0, column: 0 };
  let start = 0;
  let column = 0;
  const endRow = (end: number, next: number): void => {
    rows.push({ start, end });
    start = next;
    column = 0;
  };
  // The end of a line takes a column when the cursor is there, so the cursor never sits beyond the edge.
  for (const { at, width: glyphWidth } of glyphsOf(`${text}\n`, 0, text.length + 1)) {
    const endsLine = at === text.length || text[at] === "\n";
    const needed = endsLine ? Number(at === cursor) : Math.max(1, glyphWidth);
    if (column > 0 && column + needed > width) endRow(at, at);
    if (at <= cursor) position = { row: rows.length, column };
    if (endsLine) endRow(at, at + 1);
    else column += glyphWidth;
  }
  return { rows, cursor: position };
}

/** The first row to show so that the cursor's row is in view, moving as little as possible from `top`. */
export function scroll(top: number, cursorRow: number, rowCount: number, height: number): number {
  return Math.max(0, cursorRow - height + 1, Math.min(top, cursorRow, rowCount - height));
}

export function spansOf(text: string, { start, end }: Row, styles: Styles): Span[] {
  const spans: Span[] = [];
  for (const { at, shown } of glyphsOf(text, start, end)) {
    const style = styles(at);
    const last = spans.at(-1);
    if (last && last.style === style) last.text += shown;
    else spans.push({ text: shown, style });
  }
  return spans;
}
