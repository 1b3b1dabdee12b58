// Tables that split into cells in two ways, of which neither is the more likely.
import { isValue } from "./dialect.ts";
import { cellError, type Row } from "./rows.ts";

const DECIMAL_COMMA = /^[+-]?\d+(?:,\d+)?$/;

/** One name above "1,5" is a header above decimal commas as likely as a title above two columns. */
export function refuseLoneDecimalCommas(above: Row | undefined, data: Row[], path: string): void {
  const split = data.find(({ cells }) => cells.length === 2);
  if (above?.cells.length !== 1 || !split || !data.every(({ text }) => DECIMAL_COMMA.test(text))) return;
  const fixes = 'pass { decimal: "," } for one number, or { delimiter: "," } for two';
  throw cellError(path, split.line, 0, `"${split.text}" is ambiguous: ${fixes}`);
}

/** Without a header, "100 200" in every row is two columns as likely as grouped thousands. */
export function refuseSpacedGroups(data: Row[], delimiter: string, path: string): void {
  const [{ cells, line }] = data;
  const column = cells.findIndex((cell) => cell.includes(" "));
  const groupsIn = (cell: string = ""): number => cell.split(" ").length;
  const isAlike = (row: Row): boolean =>
    row.cells.every(isValue) && groupsIn(row.cells[column]) === groupsIn(cells[column]);
  if (column < 0 || !data.every(isAlike)) return;
  const apart = delimiter === "\t" ? '{ delimiter: " " } for several' : "use one delimiter throughout";
  const fixes = `pass { delimiter: ${JSON.stringify(delimiter)} } for one number, or ${apart}`;
  throw cellError(path, line, column, `"${cells[column]}" is ambiguous: ${fixes}`);
}
