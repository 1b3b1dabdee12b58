// Tells the title and header of a text table from its data.
import { FormatError } from "../../core/errors.ts";
import { checkInterrupt, warn } from "../../core/host.ts";
import { refuseLoneDecimalCommas, refuseSpacedGroups } from "./ambiguity.ts";
import { hasNames, listOf } from "./column-names.ts";
import { isValue, usualWidth } from "./dialect.ts";
import { isNumeral } from "./numerals.ts";
import type { ReadMatrixOptions } from "./options.ts";
import { cellError, filledWidth, isBlankIn, type Row, WHITE_SPACE } from "./rows.ts";

const RULE = /^[-=_+|\s]{3,}$/;
/** A reading beyond what an instrument can measure, such as <0.1. */
const BOUND = /^[<>≤≥]=?\s?-?[\d.,]+$/;

/** What instruments write where a reading failed. */
const FAILURE =
  /^(?:#?err(?:or)?\b.*|err?\d+|fail.*|fault|over.*|ovl?[fd]|ol|time-? ?out|invalid|bad|no ?data|n\.?[ad]\.?|b?lod|\*{3,})$/i;
/** A symbol, anything in brackets or with a sign that units have, or a unit's name. */
const UNIT =
  /^(?:.{1,3}|.*[[(/°%²³^].*|mbar|mmol|a\.u\.|(?:volt|amp|count|pixel|met(?:er|re)|second|sec|degree|unit|value|float|double)s?)$/is;

export interface Layout {
  /** Those that hold mostly numbers in the first rows. */
  numericColumns: number[];
  /** The first line that holds data. */
  firstLine: number;
  /** The number of cells in a row. */
  width: number;
  /** The rows of names, from the top: there may be one for units too. */
  headers: string[][];
  headerRows: Row[];
}

/** What the sample shows of the data: how many cells a row has, and which of them are mostly numbers. */
interface Shape {
  width: number;
  numericColumns: number[];
}

export function findLayout(sample: Row[], delimiter: string, path: string, options: ReadMatrixOptions): Layout {
  const content = contentOf(sample);
  const shape = shapeOf(content);
  const rows = content.filter((row) => !isBlankIn(shape.width, row));
  if (shape.width === 0) {
    const hint =
      [sample.length > 0 ? ", only comments" : ": it is empty", ", only one line of text"][rows.length] ??
      ": if it has some, pass { delimiter } or { skipRows }";
    throw new FormatError(`"${path}" holds no rows of numbers${hint}`);
  }
  const namesIn = (row: Row): string[] => (delimiter === WHITE_SPACE ? alignedNames(row, shape.width) : row.cells);
  const isHeader = (row: Row): boolean => fitsAsHeader(namesIn(row), shape);

  const stated = statedHeader(rows, namesIn, options);
  let start = stated + 1;
  if (stated >= 0) {
    while (start < rows.length && isHeader(rows[start])) start++;
  } else if (options.header !== false) {
    start = firstDataRow(rows, shape, isHeader, path, options);
  }
  // Failed readings have no numbers either, and must not vanish as further rows of the header.
  const followsHeader = (index: number): boolean =>
    index > 0 && index > stated && (index - 1 === stated || isHeader(rows[index - 1]));
  while (followsHeader(start - 1) && isFailedReading(rows, start - 1, shape, options)) start--;
  if (start > 0 && start < rows.length && isUnitless(rows[start], shape)) start++;
  if (start === rows.length) throw new FormatError(`"${path}" holds no rows of numbers below its header`);

  const first = rows[start];
  const above = rows.slice(0, start);
  const remarks = sample.filter((row) => row.isComment && row.line < first.line);
  const named = above.filter((row, index) => index === stated || (index > stated && isHeader(row)));
  const headerRows = named.length > 0 ? named : remarks.filter(isHeader);
  const headers = headerRows.map(namesIn);
  if (delimiter === "," && options.delimiter === undefined && options.decimal === undefined) {
    refuseLoneDecimalCommas(above.at(-1), rows.slice(start), path);
  }
  if (named.length === 0 && delimiter !== WHITE_SPACE) {
    if (options.delimiter === undefined) refuseSpacedGroups(rows.slice(start), delimiter, path);
    warnOfMisfit(above.at(-1), shape.width, path);
  }
  if (named.length > 1) warnOfDoubtfulUnits(named, shape, path);
  const width = named.length > 0 ? Math.max(...headers.map((names) => names.length)) : first.cells.length;
  const widest = rows.slice(start).reduce((most, row) => Math.max(most, row.cells.length), width);
  return {
    firstLine: first.line,
    width: options.padRows ? widest : width,
    headers,
    headerRows,
    numericColumns: shape.numericColumns,
  };
}

/** Without the comments and the ruled lines. */
export function contentOf(sample: Row[]): Row[] {
  return sample.filter((row) => !row.isComment && !(RULE.test(row.text) && !row.cells.every(isValue)));
}

function shapeOf(rows: readonly Row[]): Shape {
  const width = usualWidth(rows);
  const body = rows.filter(({ cells }) => cells.length === width && cells.some(isNumeral));
  const numericColumns = Array.from({ length: width }, (_, column) => column).filter((column) => {
    checkInterrupt();
    const numbers = body.filter(({ cells }) => isNumeral(cells[column])).length;
    return numbers > 0 && numbers >= body.filter(({ cells }) => !isValue(cells[column])).length;
  });
  return { width, numericColumns };
}

/** Names above aligned columns may hold single spaces. */
function alignedNames({ cells, text }: Row, width: number): string[] {
  if (cells.length === width) return cells;
  const names = width === 1 ? [text] : text.split(/\t+|\s{2,}/);
  return names.length === width ? names : cells;
}

/** A header has no number above the numbers, and names more than a title would. */
function fitsAsHeader(names: string[], { width, numericColumns }: Shape): boolean {
  if (filledWidth(names) > width || names.length <= (numericColumns.at(-1) ?? 0)) return false;
  const above = numericColumns.map((column) => names[column]);
  const words = above.filter((name) => !isValue(name)).length;
  const isTitle = width > 1 && filledWidth(names) === 1 && numericColumns.length > 1;
  return words > 0 && !isTitle && !above.some(isDamagedNumeral);
}

/** A number, perhaps with the zero bytes that a logger leaves when it loses power. */
function isDamagedNumeral(cell: string): boolean {
  return isNumeral(cell.replaceAll("\0", ""));
}

/** Whether a row of words is data: it stands for values, comes several times, or has a date like the next row's. */
function isFailedReading(
  rows: Row[],
  index: number,
  { numericColumns }: Shape,
  { missing = [] }: ReadMatrixOptions,
): boolean {
  const [{ cells }, below] = [rows[index], rows[index + 1]?.cells ?? []];
  const readings = numericColumns.map((column) => cells[column]);
  if (readings.every((cell) => missing.includes(cell) || isValue(cell))) return true;
  if (readings.some((cell) => BOUND.test(cell))) return true;

  const isRepeatedIn = (other: string[]): boolean => numericColumns.every((column) => cells[column] === other[column]);
  // The second row can only repeat the header itself.
  if (
    isRepeatedIn(below) ||
    (index > 1 && isRepeatedIn(rows[index - 1].cells) && rows[index - 2].cells.length === cells.length)
  )
    return true;

  const patternOf = (cell: string = ""): string => cell.replace(/\d+/g, "0");
  const isStamp = (cell: string, column: number): boolean =>
    /\d/.test(cell) && patternOf(cell) === patternOf(below[column]);
  const numeric = new Set(numericColumns);
  return cells.some((cell, column) => !numeric.has(column) && isStamp(cell, column));
}

/** One failed reading below the header has the shape of a row of units, so only its words can tell. */
function warnOfDoubtfulUnits([names, ...below]: Row[], { numericColumns }: Shape, path: string): void {
  for (const { cells, line, text } of below) {
    const words = numericColumns.map((column) => cells[column] ?? "").filter((cell) => !isValue(cell));
    const distinct = [...new Set(words)];
    const isOneWord = words.length > 1 && distinct.length === 1 && !UNIT.test(words[0]);
    if (text === names.text || !(isOneWord || isFailure(distinct))) continue;
    warn(`"${path}": line ${line} was taken for units. If it is data, pass { missing: ${listOf(distinct)} }`);
  }
}

/** One column may well be named "error", but hardly "ERR" or "TIMEOUT". */
export function isFailure(words: string[]): boolean {
  const failures = words.filter((word) => FAILURE.test(word));
  return failures.length === words.length || failures.some((word) => word === word.toUpperCase());
}

/** Below a header, a row of dashes is the units of numbers that have none. */
function isUnitless({ cells }: Row, { numericColumns }: Shape): boolean {
  return numericColumns.length > 1 && numericColumns.every((column) => cells[column] === "-");
}

/** It may be a title with a comma in it, but also a sign that the cells were split wrongly. */
function warnOfMisfit(row: Row | undefined, width: number, path: string): void {
  const count = row ? filledWidth(row.cells) : 0;
  if (count < 2 || count === width) return;
  warn(`"${path}": line ${row?.line} has ${count} names for ${width} columns, and was taken for a title`);
}

/** The header that pandas gives an array: nothing above the index, and then 0, 1, 2 and so on. */
function isNumbering([corner, ...names]: string[]): boolean {
  return corner === "" && names.length > 1 && names.every((name, index) => name === String(index));
}

/** The index of the row that the caller's options or its own numbering make the header, or -1. */
function statedHeader(rows: Row[], namesIn: (row: Row) => string[], { columns, header }: ReadMatrixOptions): number {
  if (header === false) return -1;
  if (isNumbering(rows[0].cells) && rows[1]?.cells[0] === "0") return 0;
  const wanted = (columns ?? []).filter((column) => typeof column === "string");
  const width = usualWidth(rows);
  const isWide = (row: Row): boolean => namesIn(row).length >= width && filledWidth(namesIn(row)) >= Math.min(width, 2);
  const index = wanted.length > 0 ? rows.findIndex((row) => isWide(row) && hasNames(namesIn(row), wanted)) : -1;
  return index < 0 && header ? Math.max(0, rows.findIndex(isWide)) : index;
}

function firstDataRow(
  rows: Row[],
  { width, numericColumns }: Shape,
  isHeader: (row: Row) => boolean,
  path: string,
  { missing = [] }: ReadMatrixOptions,
): number {
  const numbersIn = ({ cells }: Row): string[] => numericColumns.map((column) => cells[column]);
  const isKnown = (cell: string | undefined): boolean =>
    cell !== undefined && (isValue(cell) || missing.includes(cell));
  const isData = (row: Row): boolean => numbersIn(row).every(isKnown) && numbersIn(row).some((cell) => cell !== "");
  const firstClean = rows.findIndex(isData);
  const above = rows.slice(0, firstClean < 0 ? rows.findIndex(({ cells }) => cells.some(isNumeral)) + 1 : firstClean);
  const header = above.findLastIndex(isHeader);
  if (header >= 0) return header + 1;

  // With no header to mark the start, a row with numbers may be damaged data, and must not vanish as a title.
  const doubtful = above.findIndex(
    ({ cells }) => isDamagedNumeral(cells[0]) || (cells.length === width && cells.some(isNumeral)),
  );
  if (doubtful < 0) return above.length;
  const { cells, line } = rows[doubtful];
  const column = numericColumns.find((index) => index < cells.length && !isKnown(cells[index]));
  if (column === undefined) return doubtful;
  const fixes = `pass { header: true } if the line holds names, or { skipRows: ${line} } if it is a title`;
  throw cellError(path, line, column, `${JSON.stringify(cells[column].slice(0, 40))} stands among numbers: ${fixes}`);
}
