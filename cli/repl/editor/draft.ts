import { glyphsOf } from "./glyphs.ts";

/** The input so far. The cursor is an offset in UTF-16 units. */
export interface Draft {
  text: string;
  cursor: number;
}

const WORD = /[\p{L}\p{N}\p{M}_$]/u;
const NOT_SPACE = /\S/;

export function draftOf(text: string): Draft {
  return { text, cursor: text.length };
}

/** Leaves the cursor after what was put in. */
export function splice({ text }: Draft, start: number, end: number, inserted: string): Draft {
  return { text: text.slice(0, start) + inserted + text.slice(end), cursor: start + inserted.length };
}

export function lineStart({ text, cursor }: Draft): number {
  return cursor === 0 ? 0 : text.lastIndexOf("\n", cursor - 1) + 1;
}

export function lineEnd({ text, cursor }: Draft): number {
  const end = text.indexOf("\n", cursor);
  return end < 0 ? text.length : end;
}

/** Whether the line has only white space before the cursor. */
export function inIndentation(draft: Draft): boolean {
  return !NOT_SPACE.test(draft.text.slice(lineStart(draft), draft.cursor));
}

export function wordStart(draft: Draft): number {
  return draft.cursor - runLength([...draft.text.slice(0, draft.cursor)].reverse(), WORD);
}

export function wordEnd(draft: Draft): number {
  return draft.cursor + runLength(draft.text.slice(draft.cursor), WORD);
}

/** The start of the word before the cursor, where only white space separates words. */
export function spacedWordStart(draft: Draft): number {
  return draft.cursor - runLength([...draft.text.slice(0, draft.cursor)].reverse(), NOT_SPACE);
}

/** The offset straight above or below the cursor, or nothing if there is no line there. */
export function onNextLine(draft: Draft, direction: -1 | 1): number | undefined {
  const { text, cursor } = draft;
  const neighbour = { text, cursor: direction < 0 ? lineStart(draft) - 1 : lineEnd(draft) + 1 };
  if (neighbour.cursor < 0 || neighbour.cursor > text.length) return undefined;
  let columns = 0;
  for (const { width } of glyphsOf(text, lineStart(draft), cursor)) columns += width;
  for (const { at, width } of glyphsOf(text, lineStart(neighbour), lineEnd(neighbour))) {
    columns -= width;
    if (columns < 0) return at;
  }
  return lineEnd(neighbour);
}

/** The length of everything up to the end of the first run of characters that match. */
function runLength(characters: Iterable<string>, pattern: RegExp): number {
  let length = 0;
  let inRun = false;
  for (const character of characters) {
    const matches = pattern.test(character);
    if (inRun && !matches) break;
    inRun = matches;
    length += character.length;
  }
  return length;
}
