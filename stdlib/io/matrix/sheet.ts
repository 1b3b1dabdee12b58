// An .xlsx sheet as the rows that it would have in a CSV file, so that titles, headers and gaps mean the same in both.
import { FormatError } from "../../core/errors.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { reserve } from "../../core/host.ts";
import { decimalMarkOf } from "./numerals.ts";
import { type ReadMatrixOptions, refuseTextOptions } from "./options.ts";
import { cellError, type Row, type RowSource } from "./rows.ts";
import { CellText, type NumberKind, openWorkbook, type Workbook } from "./workbook.ts";
import { type Attributes, parseXml } from "./xml.ts";
import { readZip } from "./zip.ts";

const MOST_COLUMNS = 16_384;
const MOST_ROWS = 1_048_576;
const MS_PER_DAY = 86_400_000;
/** The first day that spreadsheets cannot show, in the year 10000. */
const END_OF_DAYS = 2_958_466;
const ROWS_MEASURED = 2000;

type TextWatcher = (text: string, line: number, column: number) => void;

export function sheetSource(file: ByteSource, path: string, options: ReadMatrixOptions): RowSource {
  const { delimiter, encoding, comment } = options;
  refuseTextOptions({ delimiter, encoding, comment }, path, "a workbook");
  const book = openWorkbook(readZip(file, path), path, options.sheet);
  // The first rows tell how wide the table is, as a sheet leaves out empty cells, and how numbers are typed as text.
  const marks = new Set<ReturnType<typeof decimalMarkOf>>();
  let [width, count] = [0, 0];
  for (const { cells } of rowsOfSheet(book, path, options, 0, (text) => marks.add(decimalMarkOf(text)))) {
    width = Math.max(width, cells.length);
    if (++count === ROWS_MEASURED) break;
  }
  const decimal = options.decimal ?? ([".", ","] as const).find((mark) => marks.has(mark));
  const refuseAmbiguous: TextWatcher = (text, line, column) => {
    if (decimal || !text.includes(",") || decimalMarkOf(text) !== "either") return;
    const fixes = 'pass { decimal: "," } if it has decimals, or { decimal: "." } if it groups thousands';
    throw cellError(path, line, column, `the text "${text}" is ambiguous: ${fixes}`);
  };
  return {
    delimiter: "\t",
    decimal: decimal ?? ".",
    rows: (): Iterable<Row> => rowsOfSheet(book, path, { ...options, decimal }, width, refuseAmbiguous),
  };
}

function* rowsOfSheet(
  book: Workbook,
  path: string,
  options: ReadMatrixOptions,
  width: number,
  onText: TextWatcher,
): Generator<Row> {
  const ready: Row[] = [];
  const text = new CellText();
  let cells: string[] = [];
  let cell: Attributes = {};
  let [line, column, lastLine] = [0, -1, options.skipRows ?? 0];
  const damaged = (): FormatError => new FormatError(`"${path}" is damaged: a cell near row ${line} cannot be read`);

  const open = (tag: string, attributes: () => Attributes): void => {
    text.open(tag);
    if (tag === "row") [cells, column, line] = [[], -1, Number(attributes().r ?? line + 1)];
    if (tag !== "c") return;
    cell = attributes();
    column = cell.r === undefined ? column + 1 : columnOf(cell.r);
    if (!(column >= 0 && column < MOST_COLUMNS && line <= MOST_ROWS)) throw damaged();
  };
  const contentOf = (stored: string): string => {
    if (stored === "" || cell.t === "b") return stored;
    if ((cell.t ?? "n") === "n") {
      const kind = book.kinds[Number(cell.s ?? 0)] ?? "number";
      const days = Number(stored);
      if (kind !== "number" && days >= 0 && days < END_OF_DAYS) return stampOf(days, kind, book.countsFrom1904);
      return options.decimal === "," ? stored.replace(".", ",") : stored;
    }
    const content = cell.t === "s" ? book.strings[Number(stored)] : stored;
    if (content === undefined) throw damaged();
    onText(content, line, column);
    return content;
  };
  const padTo = (length: number): void => {
    reserve(8 * Math.max(0, length - cells.length));
    while (cells.length < length) cells.push("");
  };
  const close = (tag: string): void => {
    text.close(tag);
    if (tag === "c") {
      const stored = text.take();
      const content = line > lastLine ? contentOf(stored) : "";
      if (content === "") return;
      padTo(column);
      cells[column] = content;
    } else if (tag === "row" && cells.length > 0) {
      padTo(width);
      const emptyAbove = line - lastLine - 1;
      ready.push({
        line,
        cells,
        text: cells
          .map((one) => one.slice(0, 100))
          .join("\t")
          .trim(),
        isComment: false,
        emptyAbove,
        blankAbove: 0,
      });
      lastLine = line;
    }
  };
  for (const _ of parseXml(book.sheet, path, { open, close, text: (piece: string): void => text.add(piece) })) {
    yield* ready.splice(0);
  }
}

/** "A1" is in column 0 and "AA1" in column 26. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** As in ISO 8601, to the millisecond. The hours of a time go on past 24. */
function stampOf(days: number, kind: NumberKind, countsFrom1904: boolean): string {
  const elapsed = Math.round(days * MS_PER_DAY);
  // Excel counts a 29 February 1900, which never was.
  const origin = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const [date, time] = new Date(origin + elapsed)
    .toISOString()
    .replace(/(?:\.000)?Z/, "")
    .split("T");
  if (kind === "time") return String(Math.floor(elapsed / 3_600_000)).padStart(2, "0") + time.slice(2);
  return time === "00:00:00" ? date : `${date} ${time}`;
}
