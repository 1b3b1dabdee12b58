import { FormatError } from "../../core/errors.ts";
import type { ByteSource } from "../../core/files/files.ts";
import { decodeText, detectEncoding } from "../../core/files/text-decoding.ts";
import { linesOf } from "../../core/files/text-lines.ts";
import { installHost, warn } from "../../core/host.ts";
import { detectDialect } from "./dialect.ts";
import type { ReadMatrixOptions } from "./options.ts";
import { binaryFormatOf, textFormatOf } from "./other-formats.ts";
import type { Reading } from "./parse-rows.ts";
import { preambleLength } from "./preamble.ts";
import { type Row, type RowSource, rowsOf, type Shortcut } from "./rows.ts";
import { sheetSource } from "./sheet.ts";
import { isZip } from "./zip.ts";

type Lines = () => Generator<string>;

/** Reads a sheet or a text table. Where that fails for a cause that lies in the file as a whole, the error names that cause. */
export function readCells<Result>(
  file: ByteSource,
  path: string,
  options: ReadMatrixOptions,
  reading: Reading<Result>,
): Result {
  if (isZip(file)) return reading.parse(sheetSource(file, path, options), path, options);
  if (options.sheet !== undefined)
    throw new RangeError(`The option sheet is for .xlsx workbooks, but "${path}" is none`);
  const binary = binaryFormatOf(file);
  if (binary) throw new FormatError(`"${path}" is ${binary}`);
  const encoding = detectEncoding(file, options.encoding);
  const lines: Lines = () => linesOf(decodeText(file, encoding, path), path);
  // Whoever gives the lines to read knows what else the file holds.
  const isPlaced = options.skipRows !== undefined;
  const format = isPlaced ? undefined : textFormatOf(file);
  // As text, nearly any file would pass for a table.
  if (format && reading.keepsText) throw new FormatError(`"${path}" is not a table, but ${format}`);
  const { outcome, warnings } = attempt(lines, path, options, reading);
  if (outcome instanceof FormatError) {
    if (format) throw new FormatError(`"${path}" is not a table, but ${format}`);
    throw (!isPlaced && preambleError(lines, path, options, reading)) || outcome;
  }
  if (format) warn(`"${path}" was read as a plain table, but is ${format}. { skipRows } says where the data starts`);
  for (const warning of warnings) warn(warning);
  return outcome;
}

/** Holds the warnings back, since those of a reading that fails would only mislead. */
function attempt<Result>(
  lines: Lines,
  path: string,
  options: ReadMatrixOptions,
  reading: Reading<Result>,
): { outcome: Result | FormatError; warnings: string[] } {
  const warnings: string[] = [];
  const restore = installHost({ warn: (message) => warnings.push(message) });
  try {
    return { outcome: reading.parse(sourceOf(lines, path, options, reading.keepsText), path, options), warnings };
  } catch (error) {
    if (error instanceof FormatError) return { outcome: error, warnings };
    throw error;
  } finally {
    restore();
  }
}

/** The advice is tried before it is given. Names of columns need the line above the numbers too. */
function preambleError(
  lines: Lines,
  path: string,
  options: ReadMatrixOptions,
  reading: Reading<unknown>,
): FormatError | undefined {
  const length = preambleLength(lines());
  if (length === undefined) return undefined;
  const works = (skipRows: number): boolean =>
    !(attempt(lines, path, { ...options, skipRows }, reading).outcome instanceof FormatError);
  const skipRows = [length, length - 1].find(works);
  if (skipRows === undefined) return undefined;
  return new FormatError(
    `"${path}" has a page of text above its table, which starts at line ${length + 1}. Pass { skipRows: ${skipRows} }`,
  );
}

/** The first lines are read once more for each thing to detect. */
function sourceOf(lines: Lines, path: string, options: ReadMatrixOptions, keepsText: boolean): RowSource {
  const dialect = detectDialect(lines, path, options, keepsText);
  return {
    delimiter: dialect.delimiter,
    rows: (shortcut?: Shortcut): Iterable<Row> => rowsOf(lines(), dialect, path, shortcut),
  };
}
