import { openBytes, writeFile } from "../../core/files/files.ts";
import { Table } from "../../table/table.ts";
import { checkReadOptions, type ReadTableOptions, type WriteTableOptions } from "./options.ts";
import { AS_COLUMNS } from "./parse-rows.ts";
import { readCells } from "./read-table.ts";
import { encodeColumns } from "./write-table.ts";

/**
 * Reads CSV, TSV, white-space text or an `.xlsx` sheet as `readMatrix` does, but keeps the names and the text. A column
 * holds numbers if each of its cells is a number or is missing. Dates are text, which `seconds` turns into numbers.
 * @example
 * writeText("rain.csv", "Rainfall\n\ncity;mm\nOslo;7,5\nRome;2\n")
 * readTable("rain.csv")
 */
export function readTable(path: string, options: ReadTableOptions = {}): Table {
  checkReadOptions(options);
  const file = openBytes(path);
  try {
    return new Table(readCells(file, path, options, AS_COLUMNS));
  } finally {
    file.close();
  }
}

/**
 * Writes `.csv`, `.tsv` or, for any other ending, white-space text; whole or not at all. Text that a spreadsheet would
 * take for a formula or a number gets a leading `'`, which `readTable` takes off again.
 * @example
 * writeTable("rain.csv", new Table({ city: ["Oslo", "=1+1"], mm: [7.5, 2] }))
 * readText("rain.csv")
 */
export function writeTable(path: string, table: Table, options: WriteTableOptions = {}): void {
  writeFile(path, encodeColumns(table.columns, table.rows, path, options));
}
