// Lines to rows of cells: RFC 4180 quoting, and runs of white space as a delimiter.
import { FormatError } from "../../core/errors.ts";
import { reserve } from "../../core/host.ts";
import { type DecimalMark, isNumeral, isPlaceholder } from "./numerals.ts";

export const WHITE_SPACE = " ";
/** How CSV writers keep an empty cell of a single column from looking like a blank line. */
const QUOTED_BLANK = '""';

/** Without the no-break spaces, which group thousands. */
const BLANKS = /[ \t\f\v]+/;
/** Left over from pasting out of Markdown. */
const CODE_FENCE = "```";
const DEFAULT_COMMENT = /^(?:#|%|\/\/)/;

export interface Row {
  /** Where the row starts, counted from 1. */
  line: number;
  /** Trimmed, and without their quotes. */
  cells: string[];
  /** The first line as it stands, trimmed; for a comment, without the marker. */
  text: string;
  isComment: boolean;
  /** Since the last row that was no comment: the lines of nothing but delimiters, and those of nothing at all. */
  emptyAbove: number;
  blankAbove: number;
}

export interface Dialect {
  delimiter: string;
  comment: string | undefined;
  skipRows: number;
}

/** Is offered each line with no empty one above it, and gives true if it has taken it as a row of data. */
export type Shortcut = (raw: string, line: number) => boolean;

/** A file's rows, which can be read several times. */
export interface RowSource {
  delimiter: string;
  /** Where the format settles it. */
  decimal?: DecimalMark;
  rows(shortcut?: Shortcut): Iterable<Row>;
}

export function cellError(path: string, line: number, column: number, message: string): FormatError {
  return new FormatError(`"${path}", line ${line}, column ${column + 1}: ${message}`);
}

/** The rows that are not blank. Comments are among them, because the last may hold the names of the columns. */
export function* rowsOf(
  lines: IterableIterator<string>,
  dialect: Dialect,
  path: string,
  shortcut?: Shortcut,
): Generator<Row> {
  const { delimiter, comment, skipRows } = dialect;
  const trailingMarker = comment ?? "#";
  let [lineCount, emptyAbove, blankAbove] = [0, 0, 0];
  for (const raw of lines) {
    const line = ++lineCount;
    if (emptyAbove + blankAbove === 0 && !(comment && raw.includes(comment)) && shortcut?.(raw, line)) continue;
    const text = raw.trim();
    if (line <= skipRows || text.startsWith(CODE_FENCE)) continue;
    if (text === "") {
      if (delimiter !== WHITE_SPACE && raw.includes(delimiter)) emptyAbove++;
      else blankAbove++;
      continue;
    }
    const marker = commentMarker(text, dialect);
    if (marker) {
      const remark = text.slice(marker.length).trim();
      yield { line, cells: splitPlain(remark, delimiter), text: remark, isComment: true, emptyAbove, blankAbove };
      continue;
    }
    const nextLine = (column: number): string => {
      const next = lines.next();
      if (next.done) throw cellError(path, line, column, "this quote is never closed");
      lineCount++;
      reserve(2 * next.value.length + 64);
      return next.value;
    };
    const cells = raw.includes('"') ? splitQuoted(raw, delimiter, nextLine) : splitPlain(raw, delimiter);
    if (trailingMarker !== "" && raw.includes(trailingMarker) && raw.indexOf(trailingMarker) > raw.lastIndexOf('"'))
      dropTrailingComment(cells, trailingMarker, delimiter);
    if (text === QUOTED_BLANK || cells.some((cell) => cell !== "")) {
      yield { line, cells, text, isComment: false, emptyAbove, blankAbove };
      emptyAbove = blankAbove = 0;
    } else emptyAbove++;
  }
}

/** A pair of quotes alone is an empty cell in a table of one column, and a blank row in any other. */
export function isBlankIn(width: number, { text }: Row): boolean {
  return width !== 1 && text === QUOTED_BLANK;
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

function commentMarker(text: string, { comment, delimiter }: Dialect): string | undefined {
  if (comment !== undefined) return text.startsWith(comment) ? comment : undefined;
  const marker = DEFAULT_COMMENT.exec(text)?.[0];
  // A spreadsheet's #N/A is a cell.
  return marker && !isPlaceholder(splitPlain(text, delimiter)[0]) ? marker : undefined;
}

/** Only after a number, since text cells may hold the marker. */
function dropTrailingComment(cells: string[], marker: string, delimiter: string): void {
  const index = cells.findIndex((cell) => cell.includes(marker) && !isPlaceholder(cell) && !isNumeral(cell));
  if (index < 0) return;
  const before = cells[index].slice(0, cells[index].indexOf(marker)).trim();
  if (isNumeral(before)) cells.splice(index, cells.length, before);
  else if (before === "" && delimiter === WHITE_SPACE) cells.length = index;
}

function splitPlain(line: string, delimiter: string): string[] {
  if (delimiter === WHITE_SPACE) return line.trim().split(BLANKS);
  const cells: string[] = [];
  let start = 0;
  for (let end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
    cells.push(line.slice(start, end).trim());
    start = end + 1;
  }
  cells.push(line.slice(start).trim());
  return cells;
}

function splitQuoted(firstLine: string, delimiter: string, nextLine: (column: number) => string): string[] {
  const cells: string[] = [];
  let line = firstLine;
  let at = 0;
  const isBlank = (): boolean => line[at] === " " || line[at] === "\t";
  const isDelimiter = (): boolean => (delimiter === WHITE_SPACE ? isBlank() : line[at] === delimiter);

  const readQuoted = (): string => {
    let content = "";
    for (at++; ; ) {
      const quote = line.indexOf('"', at);
      content += quote < 0 ? `${line.slice(at)}\n` : line.slice(at, quote);
      if (quote < 0) [line, at] = [nextLine(cells.length), 0];
      else if (line[quote + 1] === '"') [content, at] = [`${content}"`, quote + 2];
      else {
        at = quote + 1;
        return content;
      }
    }
  };

  for (; at <= line.length; at++) {
    while (isBlank() && (delimiter === WHITE_SPACE || !isDelimiter())) at++;
    if (delimiter === WHITE_SPACE && at === line.length) break;
    // Spreadsheets keep leading zeros by writing ="007".
    if (line.startsWith('="', at)) at++;
    const quoted = line[at] === '"' ? readQuoted() : "";
    const start = at;
    while (at < line.length && !isDelimiter()) at++;
    cells.push((quoted + line.slice(start, at)).trim());
  }
  return cells;
}
