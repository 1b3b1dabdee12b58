import { Console } from "node:console";
import { inspect } from "node:util";

export const MOST_TABLE_ROWS = 1000;
/** Node lays a table out in one go. Rows are taken while it stays within this many characters. */
const LARGEST_AREA = 250_000;
const NARROWEST_COLUMN = 10;

/** What `console.table` prints for a mirrored value. Undefined if not even its first row fits. */
export function tableOf(data: unknown, columns: string[] | undefined, poll: () => void): string | undefined {
  const { count, entries } = rowsOf(data as object);
  const fitting = entries.slice(0, fittingRows(entries, columns, poll));
  if (fitting.length === 0 && entries.length > 0) return undefined;
  let text = "";
  const stdout = { write: (more: string): string => (text += more) } as unknown as NodeJS.WritableStream;
  const rows =
    data instanceof Map
      ? new Map(fitting)
      : data instanceof Set
        ? new Set(fitting.map(([, row]) => row))
        : Object.fromEntries(fitting.map(([key, row]) => [key, isOnlyText(row) ? inspect(row) : row]));
  new Console({ stdout, ignoreErrors: false, colorMode: false }).table(rows, columns);
  const isCut = fitting.length < entries.length || count > MOST_TABLE_ROWS;
  return isCut ? `${text}… ${count - fitting.length} more rows` : text.slice(0, -1);
}

/** Such as an object past the mirror's budget, which would make an empty row. */
function isOnlyText(row: unknown): boolean {
  return Object.hasOwn(Object(row), inspect.custom) && Object.keys(row as object).length === 0;
}

/** A mirror has the full size of a collection, but only its first entries are real. */
function rowsOf(data: object): { count: number; entries: [unknown, unknown][] } {
  if (data instanceof Map || data instanceof Set) {
    const all = data.entries();
    const length = Math.min(data.size, MOST_TABLE_ROWS);
    return { count: data.size, entries: Array.from({ length }, () => all.next().value as [unknown, unknown]) };
  }
  const length = Array.isArray(data) || ArrayBuffer.isView(data) ? (data as unknown[]).length : 0;
  if (length > MOST_TABLE_ROWS) {
    return { count: length, entries: Object.entries((data as unknown[]).slice(0, MOST_TABLE_ROWS)) };
  }
  const entries = Object.entries(data);
  return { count: entries.length, entries: entries.slice(0, MOST_TABLE_ROWS) };
}

function fittingRows(entries: [unknown, unknown][], columns: string[] | undefined, poll: () => void): number {
  const widths = new Map<string | undefined, number>();
  let tableWidth = 0;
  for (const [index, [key, row]] of entries.entries()) {
    poll();
    const { count, entries: cells } = rowsOf(typeof row === "object" && row ? row : { Values: row });
    if (count > MOST_TABLE_ROWS) return index;
    const shown = Array.isArray(columns) ? cells.filter(([name]) => columns.includes(name as string)) : cells;
    for (const [name, cell] of [[undefined, key], ...shown] as [string | undefined, unknown][]) {
      const text = typeof cell === "object" ? inspect(cell, { depth: 0, maxArrayLength: 3 }) : cell;
      const known = widths.get(name) ?? 0;
      const width = Math.max(known, NARROWEST_COLUMN, String(name).length, typeof text === "string" ? text.length : 0);
      widths.set(name, width);
      tableWidth += width - known;
    }
    if (tableWidth * (index + 1) > LARGEST_AREA) return index;
  }
  return entries.length;
}
