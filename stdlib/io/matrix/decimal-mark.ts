import { type DecimalMark, decimalMarkOf } from "./numerals.ts";
import { cellError, type Row } from "./rows.ts";

/**
 * The decimal mark of a file: that of the first number which only one mark explains, as 1,5 and 1,234.5 are. The
 * columns that are read count before the others.
 */
export function detectDecimalMark(
  rows: Iterable<Row>,
  columns: number[],
  delimiter: string,
  path: string,
): DecimalMark {
  const isRead = new Set(columns);
  let elsewhere: DecimalMark | undefined;
  let doubtful: { line: number; column: number; cell: string } | undefined;
  for (const { cells, line } of rows) {
    for (const [column, cell] of cells.entries()) {
      const mark = /[.,]/.test(cell) ? decimalMarkOf(cell) : undefined;
      if (!isRead.has(column)) {
        if (mark !== "either") elsewhere ??= mark;
      } else if (mark === "either") {
        // 1.234 is plain enough, except between semicolons, which mostly go with decimal commas.
        if (cell.includes(",") || delimiter === ";") doubtful ??= { line, column, cell };
      } else if (mark) {
        return mark;
      }
    }
  }
  if (!doubtful) return ".";
  if (elsewhere) return elsewhere;
  const [own, other] = doubtful.cell.includes(",") ? ",." : ".,";
  const fixes = `pass { decimal: "${own}" } if it has decimals, or { decimal: "${other}" } if it groups thousands`;
  throw cellError(path, doubtful.line, doubtful.column, `"${doubtful.cell}" is ambiguous: ${fixes}`);
}
