import { type Grid, indexAt, shapeText } from "../../core/grid.ts";

const SIGNIFICANT_DIGITS = 6;
export const DEFAULT_WIDTH = 100;
const MOST_ROWS = 20;
const ROWS_WHEN_ELIDED = 10;
const MOST_COLUMNS = 100;
const GAP = "  ";
/** Stands for the elided rows or columns in a list of indices. */
export const ELIDED = -1;

/** What Node's `util.inspect` passes to a custom inspector, as far as it is used here. */
export interface InspectOptions {
  breakLength?: number;
}

/** Something to print: its shape, and the text of each element. */
export interface Table {
  rows: number;
  cols: number;
  textAt(row: number, col: number): string;
}

/** Six significant digits, but never fewer than the whole part has. */
export function formatNumber(value: number): string {
  const magnitude = Math.abs(value);
  if (value === 0 || !Number.isFinite(value)) return String(value);
  if (magnitude >= 10 ** SIGNIFICANT_DIGITS && magnitude < 1e12) return value.toFixed(0);
  const rounded = Number(value.toPrecision(SIGNIFICANT_DIGITS));
  return Math.abs(rounded) < 1e-4 || magnitude >= 1e12 ? rounded.toExponential() : String(rounded);
}

export function tableOf(grid: Grid): Table {
  const { rows, cols, data } = grid;
  return { rows, cols, textAt: (row, col) => formatNumber(data[indexAt(grid, row, col)]) };
}

/** One line, such as `Vector2 [1, 6]`. The length is given when elements are left out. */
export function formatLine(name: string, table: Table, width: number = DEFAULT_WIDTH): string {
  return widestThatFits(table.cols, width, (cols) => {
    const texts = cols.map((col) => (col === ELIDED ? "…" : table.textAt(0, col)));
    return [`${name}${cols.includes(ELIDED) ? `(${table.cols})` : ""} [${texts.join(", ")}]`];
  })[0];
}

/** A heading with the shape, then the rows with their decimal points aligned. */
export function formatTable(name: string, note: string, table: Table, width: number = DEFAULT_WIDTH): string {
  const heading = `${name} ${shapeText(table)} ${note}`.trimEnd();
  if (table.rows === 0 || table.cols === 0) return heading;
  const rows = shownRows(table.rows);
  const columnTexts = new Map<number, string[]>([[ELIDED, rows.map((row) => (row === ELIDED ? "⋱" : "…"))]]);
  const textsOf = (col: number): string[] => {
    const texts = columnTexts.get(col) ?? aligned(rows.map((row) => (row === ELIDED ? "⋮" : table.textAt(row, col))));
    columnTexts.set(col, texts);
    return texts;
  };
  const lines = widestThatFits(table.cols, width, (cols) =>
    rows.map((_, line) =>
      cols
        .map((col) => GAP + textsOf(col)[line])
        .join("")
        .trimEnd(),
    ),
  );
  return [heading, ...lines].join("\n");
}

export function shownRows(count: number): number[] {
  return endsOf(count, count > MOST_ROWS ? ROWS_WHEN_ELIDED : count);
}

export function widestThatFits(count: number, width: number, render: (cols: number[]) => string[]): string[] {
  // No column takes fewer than three characters.
  for (let shown = Math.min(count, MOST_COLUMNS, Math.max(2, Math.ceil(width / 3))); ; shown--) {
    const lines = render(endsOf(count, shown));
    if (!(shown > 2) || lines.every((line) => line.length <= width)) return lines;
  }
}

/** The first and last of `count` indices, `shown` in all, with a mark where others are left out. */
function endsOf(count: number, shown: number): number[] {
  const run = (first: number, length: number): number[] => Array.from({ length }, (_, i) => first + i);
  if (shown >= count) return run(0, count);
  const tail = Math.floor(shown / 2);
  return [...run(0, shown - tail), ELIDED, ...run(count - tail, tail)];
}

export function aligned(texts: string[]): string[] {
  const wholeLengths = texts.map((text) => /^-?\d+/.exec(text)?.[0].length ?? text.length);
  const point = Math.max(...wholeLengths);
  const shifted = texts.map((text, i) => " ".repeat(point - wholeLengths[i]) + text);
  const width = Math.max(...shifted.map((text) => text.length));
  return shifted.map((text) => text.padEnd(width));
}

/** Such as "1-2i". */
export function formatComplex(real: number, imag: number): string {
  return `${formatNumber(real)}${imag < 0 ? "-" : "+"}${formatNumber(Math.abs(imag))}i`;
}
