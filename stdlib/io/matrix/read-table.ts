import type { Grid } from "../../linalg/grid.ts";
import { FormatError } from "../../runtime/errors.ts";
import type { ByteSource } from "../../runtime/files.ts";
import { warn } from "../../runtime/host.ts";
import { decodeText, detectEncoding } from "../text-decoding.ts";
import { linesOf } from "../text-lines.ts";
import { findColumn } from "./column-names.ts";
import { detectDecimalMark } from "./decimal-mark.ts";
import { detectDialect, sampleOf } from "./dialect.ts";
import { findLayout } from "./layout.ts";
import { isNumeral } from "./numerals.ts";
import type { ReadMatrixOptions } from "./options.ts";
import { isBlankIn, type Row, rowsOf } from "./rows.ts";
import { TableBuilder } from "./table-builder.ts";

/** Files that people take for tables, by their first bytes. */
const OTHER_FORMATS: readonly (readonly [string, string])[] = [
  ["PK\x03\x04", "a zip archive, such as .xlsx, .ods or .npz: save the sheet as CSV, or the array as .npy"],
  ["\xd0\xcf\x11\xe0", "an Excel .xls workbook: save the sheet as CSV"],
  ["\x1f\x8b", "compressed with gzip: unpack it first"],
  ["MATLAB 5.0 MAT", "a MATLAB .mat file: save the matrix as CSV"],
  ["\x89PNG", "a picture: use readImage"],
  ["\xff\xd8\xff", "a picture: use readImage"],
];

/** Streams the file, so that only the numbers are held. Its first rows are read once more for each thing to detect. */
export function readTable(file: ByteSource, path: string, options: ReadMatrixOptions): Grid {
  const start = Buffer.from(file.read(0, 16)).toString("latin1");
  const other = OTHER_FORMATS.find(([signature]) => start.startsWith(signature));
  if (other) throw new FormatError(`"${path}" is ${other[1]}`);

  const encoding = detectEncoding(file, options.encoding);
  const lines = (): Generator<string> => linesOf(decodeText(file, encoding, path), path);
  const dialect = detectDialect(lines, path, options);
  const sample = [...sampleOf(rowsOf(lines(), dialect, path))];
  const layout = findLayout(sample, dialect.delimiter, path, options);
  const columns =
    options.columns?.map((column) => findColumn(column, layout.headers, layout.width, path)) ??
    Array.from({ length: layout.width }, (_, column) => column);
  if (options.comment === undefined) warnOfMarkedLabels(sample, layout.width, columns, path);

  function* dataRows(): Generator<Row> {
    let remaining = options.maxRows ?? Infinity;
    for (const row of rowsOf(lines(), dialect, path)) {
      if (row.isComment || row.line < layout.firstLine || isBlankIn(layout.width, row)) continue;
      yield row;
      if (--remaining === 0) return;
    }
  }

  const table = new TableBuilder(path, layout, columns, options, () =>
    detectDecimalMark(dataRows(), columns, dialect.delimiter, path),
  );
  for (const row of dataRows()) table.add(row);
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
