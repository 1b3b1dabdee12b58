import { dialect } from "./dialect.ts";
import { type Draft, lineStart, splice } from "./draft.ts";
import { scan } from "./syntax.ts";

export const INDENT = "  ";

/** Starts a line as deep as this one, or deeper if this one opens a bracket. */
export function breakLine(draft: Draft): Draft {
  const { text, cursor } = draft;
  const { tokens, open } = scan(text.slice(0, cursor));
  const last = tokens.at(-1);
  // Indentation would become part of the string.
  if (last?.type.includes("Template") && !last.closed) return splice(draft, cursor, cursor, "\n");
  const opensBracket = (open.at(-1) ?? -1) >= lineStart(draft);
  const indentation = indentationAt(text.slice(0, cursor), cursor);
  const broken = splice(draft, cursor, cursor, `\n${indentation}${opensBracket ? INDENT : ""}`);
  if (!opensBracket || !/^([)\]}]|end\b)/.test(text.slice(cursor, cursor + 4))) return broken;
  return { ...splice(broken, broken.cursor, broken.cursor, `\n${indentation}`), cursor: broken.cursor };
}

/** Inserts typed text. A closing bracket or word that starts a line goes under the line that opened it. */
export function typeText(draft: Draft, typed: string): Draft {
  const { text, cursor } = draft;
  const start = lineStart(draft);
  const [, indentation, written] = /^([ \t]*)(.*)$/s.exec(text.slice(start, cursor)) as string[];
  const first = /^(\w+|.?)/.exec(written + typed)?.[0] ?? "";
  const closes = first.length > written.length && dialect.openersOf.has(first);
  const at = start + indentation.length;
  const opener = closes ? scan(text.slice(0, at) + first).partners.get(at) : undefined;
  if (opener === undefined) return splice(draft, cursor, cursor, typed);
  return splice(draft, start, cursor, indentationAt(text, opener) + written + typed);
}

function indentationAt(text: string, cursor: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart({ text, cursor })))?.[0] ?? "";
}
