// Turns the engine's stack, which counts in compiled code, into the user's own lines.
import { columnsOf } from "../../display/terminal/text-width.ts";
import { titleIn, type Unit } from "./units.ts";

const LONGEST_STACK = 20_000;
const MOST_FRAMES = 12;
const LINES_BEFORE = 2;
const LONGEST_LINE = 160;

export interface Frame {
  /** The same for the same place of the same unit, and for no other. */
  id: string;
  /** Empty at the top level and in a function without a name. */
  caller: string;
  title: string;
  /** Both count from 1. */
  line: number;
  column?: number;
  text?: string;
  /** In `text`. */
  offset?: number;
}

export type Paint = (style: "red" | "dim", text: string) => string;

/** Native frames, ours and those inside `eval` are left out. */
export function framesIn(stack: string, unitNamed: (name: string) => Unit | undefined): Frame[] {
  const frames: Frame[] = [];
  for (const entry of stack.slice(0, LONGEST_STACK).split("\n")) {
    const [, place = "", line, column] = /^ {4}at (.*):(\d+):(\d+)\)?$/.exec(entry) ?? [];
    const opening = entry.endsWith(")") ? place.indexOf(" (") : -1;
    const name = opening < 0 ? place : place.slice(opening + 2);
    const caller = place.slice(0, Math.max(0, opening)).replace(/^<(eval|anonymous)>$/, "");
    const unit = unitNamed(name);
    const id = `${name}:${line}:${column}`;
    if (unit) frames.push({ id, caller, title: unit.title, text: unit.text, ...positionIn(unit, +line, +column) });
    else if (/^In\[\d+\]|#\d+$/.test(name)) frames.push({ id, caller, title: titleIn(name), line: +line });
  }
  return frames;
}

/** The engine's columns count bytes. */
function positionIn(
  { code, text, sourceOffset }: Unit,
  line: number,
  column: number,
): { line: number; column: number; offset: number } {
  let start = 0;
  for (let skipped = 1; skipped < line && code.includes("\n", start); skipped++) start = code.indexOf("\n", start) + 1;
  const bytes = Math.max(0, line === 1 ? column : column - 1);
  const before = Buffer.from(code.slice(start, start + bytes)).toString("utf8", 0, bytes);
  const offset = Math.max(0, sourceOffset(start + before.length));
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: lines[lines.length - 1].length + 1, offset };
}

/** The source near a frame's place. `owner` is what stands before a member there, such as `a.b.`. */
export function textAround(frame: Frame | undefined): { before: string; owner: string; after: string } {
  const { text = "", offset = 0 } = frame ?? {};
  const before = text.slice(Math.max(0, offset - LONGEST_LINE), offset);
  const owner = /(?<![.\p{ID_Continue}$])(?:[\p{ID_Continue}$]+\.)*$/u.exec(before)?.[0] ?? "";
  return { before, owner, after: text.slice(offset, offset + LONGEST_LINE) };
}

/** A recursion's frames are shown once. */
export function frameLines(frames: Frame[]): string[] {
  const lines = frames.map(({ caller, title, line, column }) => {
    const place = `${title}:${line}${column === undefined ? "" : `:${column}`}`;
    return `    at ${caller ? `${caller} (${place})` : place}`;
  });
  return lines
    .map((line, index) => (index > 0 && line === lines[index - 1] ? "    … and again" : line))
    .filter((line, index, all) => line !== all[index - 1])
    .slice(0, MOST_FRAMES);
}

export function codeFrame({ text, line, column }: Frame, paint: Paint): string[] {
  if (text === undefined || column === undefined) return [];
  const first = Math.max(1, line - LINES_BEFORE);
  const from = column > LONGEST_LINE ? column - LONGEST_LINE / 2 : 0;
  const shown = (source: string): string => source.replaceAll("\t", "  ").replace(/\p{Control}/gu, "\ufffd");
  const gutter = (label: number | string): string => paint("dim", `${String(label).padStart(String(line).length)} |`);
  const sources = text.split("\n", line).slice(first - 1);
  const rows = sources.map((source, index) => {
    const part = shown(source.slice(from, from + LONGEST_LINE)) + (source.length > from + LONGEST_LINE ? "…" : "");
    return `${first + index === line ? paint("red", ">") : " "} ${gutter(first + index)} ${part}`.trimEnd();
  });
  const indent = " ".repeat(columnsOf(shown(sources[sources.length - 1].slice(from, column - 1))));
  return [...rows, `  ${gutter("")} ${indent}${paint("red", "^")}`];
}
