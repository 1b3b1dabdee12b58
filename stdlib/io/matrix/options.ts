import { checkInteger } from "../../core/checks.ts";

/** What `readMatrix` would otherwise work out from the file. Only `columns` and `maxRows` apply to `.npy`. */
export interface ReadMatrixOptions {
  /** The columns to read, in this order: header names, or indices from 0. The others may hold anything. */
  columns?: readonly (string | number)[];
  /** The character between cells. `" "` stands for any run of spaces and tabs. */
  delimiter?: string;
  /** The decimal mark. The other of the two then groups thousands. */
  decimal?: "." | ",";
  /** `true`: the first row holds names, even if they are numbers. `false`: the first row is data. */
  header?: boolean;
  /** How many lines to pass over at the top of the file, blank ones and comments included. */
  skipRows?: number;
  /** Stops after this many rows of data, for instance above a row of totals. */
  maxRows?: number;
  /** What starts a comment line, in place of `#`, `%` and `//`. `""` turns comments off. */
  comment?: string;
  /** More cell texts that stand for NaN, such as `["-999", "n.d."]`. */
  missing?: readonly string[];
  /** Fills rows that are too short with NaN, where they would be an error. */
  padRows?: boolean;
  /** Keeps rows whose cells are all empty as NaN, so that later rows stay in place. Those below the data are dropped. */
  keepEmptyRows?: boolean;
  /** A name such as "windows-1251" or "shift_jis", for a file without a byte-order mark. */
  encoding?: string;
  /** The sheet of an `.xlsx` workbook, by name or by index from 0. By default the first that is not hidden. */
  sheet?: string | number;
}

/** What `readTable` would otherwise work out from the file. */
export interface ReadTableOptions extends ReadMatrixOptions {
  /** Columns to keep as text though they look like numbers, such as postal codes: names, or indices from 0. */
  text?: readonly (string | number)[];
}

/** How `writeTable` lays out text. */
export interface WriteTableOptions {
  /** The character between cells. By default a comma for `.csv`, a tab for `.tsv`, and otherwise a space. */
  delimiter?: string;
  /** The decimal mark, `"."` by default. With `","` a `.csv` file has semicolons between cells. */
  decimal?: "." | ",";
}

/** How `writeMatrix` lays out text. None applies to `.npy`. */
export interface WriteMatrixOptions extends WriteTableOptions {
  /** A name for each column. One that a spreadsheet would take for a formula or a number gets a leading `'`. */
  header?: readonly string[];
}

export function checkReadOptions({ columns, delimiter, skipRows, maxRows }: ReadMatrixOptions): void {
  if (columns?.length === 0) throw new RangeError("columns must name at least one column");
  for (const column of columns ?? []) if (typeof column === "number") checkInteger("A column index", column);
  if (delimiter !== undefined) checkDelimiter(delimiter);
  if (skipRows !== undefined) checkInteger("skipRows", skipRows);
  if (maxRows !== undefined) checkInteger("maxRows", maxRows, 1);
}

export function checkDelimiter(delimiter: string): void {
  if (delimiter.length !== 1 || /[\da-z".+\-\r\n]/i.test(delimiter)) {
    const given = JSON.stringify(delimiter);
    throw new RangeError(
      `delimiter must be one character that is no quote, line end or part of a number, not ${given}`,
    );
  }
}

/** An option that could have no effect is more likely a mistake than a wish. */
export function refuseTextOptions(options: object, path: string, format: string = "in NumPy's .npy format"): void {
  const given = Object.entries(options).find(([, value]) => value !== undefined);
  if (given) throw new RangeError(`The option ${given[0]} is for text files, but "${path}" is ${format}`);
}
