import { FormatError } from "../../core/errors.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { decodeText, detectEncoding } from "../../core/files/text-decoding.ts";
import { linesOf } from "../../core/files/text-lines.ts";
import type { Grid } from "../../core/grid.ts";
import { installHost, warn } from "../../core/host.ts";
import { BlockWatch } from "./blocks.ts";
import { findColumns } from "./column-names.ts";
import { detectDecimalMark } from "./decimal-mark.ts";
import { detectDialect, sampleOf } from "./dialect.ts";
import { findLayout } from "./layout.ts";
import { isNumeral } from "./numerals.ts";
import type { ReadMatrixOptions } from "./options.ts";
import { binaryFormatOf, textFormatOf } from "./other-formats.ts";
import { preambleLength } from "./preamble.ts";
import { filledWidth, isBlankIn, type Row, rowsOf } from "./rows.ts";
import { TableBuilder } from "./table-builder.ts";

type Lines = () => Generator<string>;

/** Reads a text table. Where that fails for a cause that lies in the file as a whole, the error names that cause. */
export function readTable(file: ByteSource, path: string, options: ReadMatrixOptions): Grid {
  const binary = binaryFormatOf(file);
  if (binary) throw new FormatError(`"${path}" is ${binary}`);
  const encoding = detectEncoding(file, options.encoding);
  const lines: Lines = () => linesOf(decodeText(file, encoding, path), path);
  // Whoever gives the lines to read knows what else the file holds.
  const isPlaced = options.skipRows !== undefined;
  const format = isPlaced ? undefined : textFormatOf(file);
  const { outcome, warnings } = attempt(lines, path, options);
  if (outcome instanceof FormatError) {
    if (format) throw new FormatError(`"${path}" is not a table, but ${format}`);
    throw (!isPlaced && preambleError(lines, path, options)) || outcome;
  }
  if (format) warn(`"${path}" was read as a plain table, but is ${format}. { skipRows } says where the data starts`);
  for (const warning of warnings) warn(warning);
  return outcome;
}

/** Holds the warnings back, since those of a reading that fails would only mislead. */
function attempt(
  lines: Lines,
  path: string,
  options: ReadMatrixOptions,
): { outcome: Grid | FormatError; warnings: string[] } {
  const warnings: string[] = [];
  const restore = installHost({ warn: (message) => warnings.push(message) });
  try {
    return { outcome: parseTable(lines, path, options), warnings };
  } catch (error) {
    if (error instanceof FormatError) return { outcome: error, warnings };
    throw error;
  } finally {
    restore();
  }
}

/** The advice is tried before it is given. Names of columns need the line above the numbers too. */
function preambleError(lines: Lines, path: string, options: ReadMatrixOptions): FormatError | undefined {
  const length = preambleLength(lines());
  if (length === undefined) return undefined;
  const works = (skipRows: number): boolean =>
    !(attempt(lines, path, { ...options, skipRows }).outcome instanceof FormatError);
  const skipRows = [length, length - 1].find(works);
  if (skipRows === undefined) return undefined;
  return new FormatError(
    `"${path}" has a page of text above its table, which starts at line ${length + 1}. Pass { skipRows: ${skipRows} }`,
  );
}

/** Streams the lines, so that only the numbers are held. The first are read once more for each thing to detect. */
function parseTable(lines: Lines, path: string, options: ReadMatrixOptions): Grid {
  const dialect = detectDialect(lines, path, options);
  const sample = [...sampleOf(rowsOf(lines(), dialect, path))];
  const layout = findLayout(sample, dialect.delimiter, path, options);

  function* dataRows(blocks?: BlockWatch): Generator<Row> {
    let remaining = options.maxRows ?? Infinity;
    for (const row of rowsOf(lines(), dialect, path)) {
      if (row.isComment) blocks?.comment(row);
      if (row.isComment || row.line < layout.firstLine || isBlankIn(layout.width, row)) continue;
      yield row;
      if (--remaining === 0) return;
    }
  }

  if (options.padRows) {
    for (const { cells } of dataRows()) layout.width = Math.max(layout.width, filledWidth(cells));
  }
  const columns = options.columns
    ? findColumns(options.columns, layout.headers, layout.width, path)
    : Array.from({ length: layout.width }, (_, column) => column);
  if (options.comment === undefined) warnOfMarkedLabels(sample, layout.width, columns, path);

  const table = new TableBuilder(path, layout, columns, options, () =>
    detectDecimalMark(dataRows(), columns, dialect.delimiter, path),
  );
  const blocks = new BlockWatch(dialect.delimiter);
  for (const row of dataRows(blocks)) if (table.add(row)) blocks.data(row);
  blocks.warn(path);
  return table.finish();
}

/** In a first column of labels, such as #ff0000 or #12, the comment marker may be part of the label. */
function warnOfMarkedLabels(sample: Row[], width: number, columns: number[], path: string): void {
  if (columns.includes(0)) return;
  const isLikeData = ({ cells }: Row): boolean =>
    cells.length === width && columns.every((column) => isNumeral(cells[column]));
  const marked = sample.find((row) => row.isComment && isLikeData(row));
  if (marked) warn(`"${path}": line ${marked.line} was taken for a comment. If it is data, pass { comment: "" }`);
}
