import { aligned, DEFAULT_WIDTH, ELIDED, formatNumber, shownRows, widestThatFits } from "../linalg/arrays/format.ts";
import { type Column, type Columns, isNumbers } from "./columns.ts";

const LONGEST_SHOWN = 40;
/** Controls, line separators and the marks that reorder text. */
const INVISIBLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** A cell or a name on one short line, with nothing in it that a terminal would act on. */
export function shownCell(cell: number | string): string {
  if (typeof cell === "number") return isTimeOrCode(cell) ? String(Number(cell.toFixed(3))) : formatNumber(cell);
  const short = cell.length > LONGEST_SHOWN ? `${cell.slice(0, LONGEST_SHOWN - 1).replace(/\p{Cs}$/u, "")}…` : cell;
  return short.replace(INVISIBLE, (character) =>
    character < " "
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Unix times and serial numbers differ only in their last digits. */
function isTimeOrCode(value: number): boolean {
  return value >= 1e8 && value < 2 ** 53;
}

/** A heading with the shape, the names, and the rows: numbers by their decimal points, text to the left. */
export function formatColumns(columns: Columns, rowCount: number, width: number = DEFAULT_WIDTH): string {
  const heading = `Table ${rowCount}×${columns.size}`;
  if (columns.size === 0) return heading;
  const [entries, rows] = [[...columns], shownRows(rowCount)];
  const blocks = new Map<number, string[]>([[ELIDED, ["…", ...rows.map((row) => (row === ELIDED ? "⋱" : "…"))]]]);
  const blockAt = (col: number): string[] => {
    const block = blocks.get(col) ?? linesOfColumn(...entries[col], rows);
    blocks.set(col, block);
    return block;
  };
  const render = (cols: number[]): string[] =>
    Array.from({ length: rows.length + 1 }, (_, line) =>
      `  ${cols.map((col) => blockAt(col)[line]).join("  ")}`.trimEnd(),
    );
  return [heading, ...widestThatFits(columns.size, width, render)].join("\n");
}

function linesOfColumn(name: string, column: Column, rows: number[]): string[] {
  const cells = rows.map((row) => (row === ELIDED ? "⋮" : shownCell(column[row])));
  const lines = [shownCell(name), ...(isNumbers(column) ? aligned(cells) : cells)];
  const widest = Math.max(...lines.map(widthOf));
  return lines.map((line) => {
    const padding = " ".repeat(widest - widthOf(line));
    return isNumbers(column) ? padding + line : line + padding;
  });
}

function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(DOUBLE_WIDTH, "  ")].length;
}
