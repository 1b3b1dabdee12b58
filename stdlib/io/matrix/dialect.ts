// Works out the delimiter: each candidate splits the first lines, and the one that gives the most table wins.
import { FormatError } from "../../core/errors.ts";
import { checkInterrupt, reserve } from "../../core/host.ts";
import { isNumeral, isPlaceholder } from "./numerals.ts";
import type { ReadMatrixOptions } from "./options.ts";
import { type Dialect, type Row, rowsOf, WHITE_SPACE } from "./rows.ts";

/** In a tie the earlier wins: a comma or a space is the more likely to be part of a cell. */
const CANDIDATES = ["\t", ";", "|", ",", WHITE_SPACE];
const SAMPLE_ROWS = 2000;
const SAMPLE_ROWS_WITH_NUMBERS = 300;
const SAMPLE_CHARACTERS = 200_000;
const BYTES_PER_CELL = 40;
const DECLARED_DELIMITER = /^"?sep=(.)"?[,;\t]*$/i;

export function detectDialect(
  lines: () => Generator<string>,
  path: string,
  options: ReadMatrixOptions,
  keepsText: boolean,
): Dialect {
  const [firstLine = ""] = lines();
  const declared = DECLARED_DELIMITER.exec(firstLine)?.[1];
  const skipRows = Math.max(options.skipRows ?? 0, declared ? 1 : 0);
  const dialectWith = (delimiter: string): Dialect => ({ delimiter, comment: options.comment, skipRows });
  const stated = options.delimiter ?? declared;
  if (stated !== undefined) return dialectWith(stated);

  const trials = CANDIDATES.map((delimiter) => {
    const rows = sampleUntilFault(rowsOf(lines(), dialectWith(delimiter), path));
    const width = usualWidth(rows);
    const isIndentation =
      delimiter === "\t" &&
      rows.every(({ text }) => !text.includes("\t")) &&
      rows.some(({ text }) => text.includes(" "));
    const isUsed = (width > 1 && !isIndentation) || delimiter === WHITE_SPACE;
    return { delimiter, rows, width, score: isUsed ? tableScore(rows, width) : 0 };
  });
  const [comma, whiteSpace] = trials.slice(-2);
  const best = trials.reduce((leader, trial) => (trial.score > leader.score ? trial : leader));

  const splitsQuotes = best.rows.some(({ cells }) => cells.some((cell) => cell.includes('"')));
  if (keepsText && (best === whiteSpace || splitsQuotes || best.score < best.rows.length / 2)) {
    const regular = [best, ...trials].find((trial) => trial !== whiteSpace && isTableOfText(trial.rows));
    if (regular) return dialectWith(regular.delimiter);
  }

  // "1,5" is two cells unless the caller says otherwise. Guessing would turn a ragged file into one column.
  const splitsAtCommas = comma.rows.some(({ cells }) => cells.length > 1 && cells.every(isNumeral));
  if (whiteSpace.width === 1 && splitsAtCommas && (best === comma || best === whiteSpace)) {
    return dialectWith(options.decimal === "," && comma.width <= 2 ? WHITE_SPACE : ",");
  }
  return dialectWith(best.score > 0 ? best.delimiter : ",");
}

/** The first rows of a file: enough to get past any title and see the shape of the data. */
export function* sampleOf(rows: Iterable<Row>): Generator<Row> {
  let [rowCount, rowsWithNumbers, characters] = [0, 0, 0];
  for (const row of rows) {
    checkInterrupt();
    reserve(BYTES_PER_CELL * (row.cells.length + 4));
    yield row;
    if (row.isComment) continue;
    rowCount++;
    characters += row.text.length;
    if (row.cells.some(isNumeral)) rowsWithNumbers++;
    if (rowCount >= SAMPLE_ROWS || rowsWithNumbers >= SAMPLE_ROWS_WITH_NUMBERS) return;
    if (characters > SAMPLE_CHARACTERS && rowCount > 4) return;
  }
}

/** The most common number of cells among the rows that hold a number. */
export function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  let usual = 0;
  for (const { cells, isComment } of rows) {
    if (isComment || !cells.some(isNumeral)) continue;
    // A row of nothing but numbers says more than a sentence with a number in it.
    const count = (counts.get(cells.length) ?? 0) + (cells.every(isValue) ? 4 : 1);
    counts.set(cells.length, count);
    if (count >= (counts.get(usual) ?? 0)) usual = cells.length;
  }
  return usual;
}

/** The most common number of cells among the rows that have several, whatever they hold. */
export function commonWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].reduce((most, one) => (one[1] > most[1] ? one : most), [1, 0])[0];
}

/** Names, and then mostly rows of as many cells. */
function isTableOfText(rows: readonly Row[]): boolean {
  const width = commonWidth(rows);
  const below = rows.slice(rows.findIndex(({ cells }) => cells.length === width));
  const fitting = below.filter(({ cells }) => cells.length === width);
  return width > 1 && fitting.length > Math.max(below.length, rows.length / 1.5) / 2 && !below[0].cells.some(isNumeral);
}

export function isValue(cell: string): boolean {
  return isNumeral(cell) || isPlaceholder(cell);
}

/** The wrong delimiter can make quotes look unbalanced. A true fault shows again when the file is read. */
function sampleUntilFault(rows: Iterable<Row>): Row[] {
  const sample: Row[] = [];
  try {
    for (const row of sampleOf(rows)) if (!row.isComment) sample.push(row);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  return sample;
}

function tableScore(rows: readonly Row[], width: number): number {
  let score = 0;
  for (const { cells } of rows) {
    if (cells.length === width && cells.some(isNumeral)) score += cells.every(isValue) ? 2 : 1;
  }
  return score;
}
