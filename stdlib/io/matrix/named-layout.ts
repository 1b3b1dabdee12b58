// The layout of a table that may hold text. There a row of words can be data, and the names matter.
import { FormatError } from "../../core/errors.ts";
import { warn } from "../../core/host.ts";
import { commonWidth, isValue, usualWidth } from "./dialect.ts";
import { contentOf, findLayout, isFailure, type Layout } from "./layout.ts";
import { isNumeral } from "./numerals.ts";
import type { ReadMatrixOptions } from "./options.ts";
import { filledWidth, type Row } from "./rows.ts";
import { unguarded } from "./text-cells.ts";

/** Narrower than what a matrix passes over: brackets, a sign that only units have, a symbol, or a date's pattern. */
const SURELY_UNIT =
  /^(?:-|[[(].*[\])]|(?=.*[/°%²³^])[^\s]{1,10}|[nµμumchkMG]?(?:[smglLVAWKNJCFΩ]|Hz|Pa|bar|mol|Wh)|min|h|deg[CF]?|rad|rpm|pp[mb]|dBm?|px|a\.u\.|(?:volt|amp|count|pixel|met(?:er|re)|second|sec|degree|unit)s?|[yYmMdDhHsS]{2,4}(?:[-:./ ][yYmMdDhHsS]{2,4})+)$/;

/** Its `headers` hold the row of names first, if there is one. */
export function findNamedLayout(sample: Row[], delimiter: string, path: string, options: ReadMatrixOptions): Layout {
  const rows = contentOf(sample);
  if (rows.length === 0) throw new FormatError(`"${path}" holds no table: it is empty, or has only comments`);
  const withNumbers = rows.filter(({ cells }) => cells.some(isNumeral));
  const isText =
    withNumbers.length === 0 || (withNumbers.length < rows.length / 2 && usualWidth(rows) !== commonWidth(rows));
  if (isText) return layoutOfText(rows, path, options);

  const layout = findLayout(sample, delimiter, path, options);
  const [first, second] = rows.filter(({ line }) => line >= layout.firstLine);
  const isLabel = (cell: string, column: number): boolean =>
    !isValue(cell) && !/^\d/.test(cell) && !layout.numericColumns.includes(column);
  const labels = first.cells.flatMap((cell, column) => (isLabel(cell, column) ? [column] : []));
  if (layout.headers.length === 0) {
    // As in "country,2020,2021". A label that comes again in its column is data.
    const isUnique = (column: number): boolean =>
      rows.every((row) => row === first || row.cells[column] !== first.cells[column]);
    if (options.header === false || !second || labels.length === 0 || !labels.every(isUnique)) return layout;
    const fixes = "Pass { header: false } if it is data, or { header: true } if it is not";
    warn(`"${path}": line ${first.line} holds numbers, but was taken for the names. ${fixes}`);
    return { ...layout, firstLine: first.line + 1, headers: [first.cells] };
  }

  const above = layout.headerRows.map((row, index) => ({ row, names: layout.headers[index] }));
  const isUnits = ({ names }: { names: string[] }): boolean => {
    const cells = layout.numericColumns.map((column) => names[column] ?? "").filter((cell) => cell !== "");
    const hasLabel = labels.some((column) => names[column] && !SURELY_UNIT.test(names[column]));
    return !hasLabel && 2 * cells.filter((cell) => SURELY_UNIT.test(cell)).length >= cells.length;
  };
  const filled = ({ names }: { names: string[] }): number => names.filter((name) => name !== "").length;
  const lastBlock = above.slice(
    Math.max(
      0,
      above.findLastIndex((one) => isSetOff(one.row) && !isUnits(one)),
    ),
  );
  const candidates = lastBlock.filter((one, index) => index === 0 || !isUnits(one));
  const most = Math.max(...candidates.map(filled));
  const fullest = candidates.filter((one) => filled(one) === most);
  const isWordy = ({ cells, line }: Row): boolean =>
    line > first.line &&
    cells.length === layout.width &&
    cells.every((cell) => !isValue(cell) && !options.missing?.includes(cell));
  // Words below the names are data if the table has labels, or more such rows further down. Otherwise they are names.
  const mayBeData = (labels.length > 0 || rows.some(isWordy) || options.header === true) && !above[0].row.isComment;
  // Of several full rows the first names the columns, unless it may be a setting and its value, or names groups of them.
  const isNames = ({ names }: { names: string[] }): boolean => new Set(names.filter(Boolean)).size === most && most > 2;
  const header =
    (!mayBeData && (fullest.find(isNames) ?? fullest.findLast((one) => !isFailure(one.names)))) || fullest[0];
  const data = above.find((one) => one.row.line > header.row.line && one.row.text !== header.row.text && !isUnits(one));
  const firstLine = mayBeData && data ? data.row.line : layout.firstLine;
  const others = above.filter((one) => one !== header && one.row.line < firstLine);
  return { ...layout, firstLine, headers: [header, ...others].map(({ names }) => names) };
}

function isSetOff({ blankAbove, emptyAbove }: Row): boolean {
  return blankAbove + emptyAbove > 0;
}

/** With no numbers to go by, the names are the first row that is more than a title. */
function layoutOfText(rows: Row[], path: string, { header }: ReadMatrixOptions): Layout {
  const width = commonWidth(rows);
  const widest = rows.reduce((most, { cells }) => Math.max(most, filledWidth(cells)), 0);
  const first =
    rows.find(({ cells }) => cells.length >= width && filledWidth(cells) >= Math.min(2, widest, width)) ?? rows[0];
  if (first !== rows[0] && filledWidth(rows[0].cells) > 1)
    warn(`"${path}": the lines above line ${first.line} were taken for a title`);
  const headerRows = header === false ? [] : [first];
  return {
    firstLine: first.line + headerRows.length,
    width: first.cells.length,
    headers: headerRows.map(({ cells }) => cells),
    headerRows,
    numericColumns: [],
  };
}

/** A column without a name is called by its index, as in "column2". A name that comes again gets "_2", "_3" and so on. */
export function namesOf(columns: number[], header: string[] = []): string[] {
  const given = columns.map(
    (column) => unguarded(header[column] ?? "").replace(/\s*[\n\u00a0]\s*/g, " ") || `column${column}`,
  );
  const taken = new Set(given);
  const counts = new Map<string, number>();
  return given.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}_${count}`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name}_${count}`;
  });
}
