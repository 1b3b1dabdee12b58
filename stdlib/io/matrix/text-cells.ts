// Text in a CSV file. A leading apostrophe keeps a spreadsheet from running a cell or taking it for a number.
import { isValue } from "./dialect.ts";

/** What makes a spreadsheet run a cell as a formula, in ASCII and in full width. */
const FORMULA_START = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

export function encodeTextCell(cell: string, delimiter: string): string {
  const text = needsGuard(cell) ? `'${cell}` : cell;
  // Any delimiter is quoted, since a spreadsheet in another locale would split there and find a formula.
  const needsQuotes = text === "" || text.includes(delimiter) || /["\r\n\t,;|#%/`]|^sep=/i.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Takes off the apostrophe that `encodeTextCell` adds, and no other. */
export function unguarded(cell: string): string {
  return cell[0] === "'" && needsGuard(cell.slice(1)) ? cell.slice(1) : cell;
}

function needsGuard(cell: string): boolean {
  const bare = cell.replace(/^'+/, "");
  return FORMULA_START.test(bare) || (bare.trim() !== "" && isValue(bare.trim()));
}
