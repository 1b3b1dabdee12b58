import type { Table } from "../linalg/arrays/format.ts";

/** The rows or columns that a table shows. `null` stands for those that are left out. */
export function shownIndices(count: number, most: number): (number | null)[] {
  const run = (first: number, length: number): number[] => Array.from({ length }, (_, i) => first + i);
  return count <= most ? run(0, count) : [...run(0, 5), null, ...run(count - 5, 5)];
}

/** The text at (row, col), or the one of `dots` that fits: for left-out rows, columns or both. */
export function cellText(table: Table, row: number | null, col: number | null, dots: readonly string[]): string {
  if (row === null) return dots[col === null ? 2 : 0];
  return col === null ? dots[1] : table.textAt(row, col);
}
