// The storage of a table, and what is done to it row by row.
import { allocate, pollAt, reserve } from "../core/host.ts";
import { sortedIndices } from "../linalg/arrays/order.ts";

/** Never changed once it is in a table, so tables share their columns. */
export type Column = Float64Array | readonly string[];
export type Columns = ReadonlyMap<string, Column>;

const BYTES_PER_REFERENCE = 8;
const BYTES_PER_GROUP = 600;

export function isNumbers(column: Column): column is Float64Array {
  return column instanceof Float64Array;
}

export function pickCells(column: Column, rows: ArrayLike<number>): Column {
  if (!isNumbers(column)) reserve(BYTES_PER_REFERENCE * rows.length);
  const picked: Float64Array | (string | number)[] = isNumbers(column) ? allocate(Float64Array, rows.length) : [];
  for (let i = 0; i < rows.length; i++) {
    pollAt(i);
    picked[i] = column[rows[i]];
  }
  return picked as Column;
}

/** A stable order. NaN and empty text come last in both directions. */
export function sortedRows(keys: readonly Column[], count: number, descending: boolean): Int32Array {
  const isMissing = (cell: number | string): boolean => cell === "" || Number.isNaN(cell);
  return sortedIndices(count, (i, j) => {
    for (const key of keys) {
      const a = key[i];
      const b = key[j];
      if (isMissing(a) !== isMissing(b)) return isMissing(b);
      if (a < b || a > b) return a < b !== descending;
    }
    return false;
  });
}

/** The rows of each distinct value, in the order in which the values first come. */
export function groupedRows(column: Column): Map<string | number, number[]> {
  reserve(BYTES_PER_REFERENCE * column.length);
  const groups = new Map<string | number, number[]>();
  for (let row = 0; row < column.length; row++) {
    pollAt(row);
    const group = groups.get(column[row]);
    if (group) group.push(row);
    else {
      reserve(BYTES_PER_GROUP);
      groups.set(column[row], [row]);
    }
  }
  return groups;
}
