// An error as text, with the lines of the user's code that led to it.
import { columnsOf } from "../display/terminal/text-width.ts";

const MOST_FRAMES = 12;
const LINES_BEFORE = 2;
const LONGEST_LINE = 160;
const STYLES = { red: [31, 39], dim: [2, 22] };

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

/** What went wrong, and where. The innermost frame is first. */
export interface Fault {
  name: string;
  message: string;
  frames: Frame[];
  cause?: Fault;
}

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** An error's `stack` as Node would have it. */
export function stackText({ name, message, frames }: Fault): string {
  return [headingOf(name, message), ...frameLines(frames)].join("\n");
}

export function tracebackOf({ name, message, frames, cause }: Fault, hasColor: boolean): string[] {
  const paint: Paint = (style, text) => (hasColor ? `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m` : text);
  // The frames of packages have no text.
  const shown = frames.find(({ text }) => text !== undefined);
  const causeLines = cause ? tracebackOf(cause, hasColor) : [];
  return [
    ...headingOf(paint("red", name), message).split("\n"),
    ...(shown ? codeFrame(shown, paint) : []),
    ...frameLines(frames).map((line) => paint("dim", line)),
    ...causeLines.map((line, index) => (index === 0 ? `Caused by ${line}` : line)),
  ];
}

function headingOf(name: string, message: string): string {
  return message ? `${name}: ${message}` : name;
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

/** A language that knows no columns gets no caret. */
function codeFrame({ text, line, column }: Frame, paint: Paint): string[] {
  if (text === undefined) return [];
  const first = Math.max(1, line - LINES_BEFORE);
  const from = column && column > LONGEST_LINE ? column - LONGEST_LINE / 2 : 0;
  const shown = (source: string): string => source.replaceAll("\t", "  ").replace(/\p{Control}/gu, "\ufffd");
  const gutter = (label: number | string): string => paint("dim", `${String(label).padStart(String(line).length)} |`);
  const sources = text.split("\n", line).slice(first - 1);
  const rows = sources.map((source, index) => {
    const part = shown(source.slice(from, from + LONGEST_LINE)) + (source.length > from + LONGEST_LINE ? "…" : "");
    return `${first + index === line ? paint("red", ">") : " "} ${gutter(first + index)} ${part}`.trimEnd();
  });
  if (column === undefined) return rows;
  const indent = " ".repeat(columnsOf(shown(sources[sources.length - 1].slice(from, column - 1))));
  return [...rows, `  ${gutter("")} ${indent}${paint("red", "^")}`];
}
