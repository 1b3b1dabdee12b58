import { ShapeError } from "../../core/errors.ts";
import { type Grid, indexAt } from "../../core/grid.ts";
import type { Columns } from "../../table/columns.ts";
import { decimalMarkOf } from "./numerals.ts";
import { checkDelimiter, type WriteMatrixOptions, type WriteTableOptions } from "./options.ts";
import { encodeTextCell } from "./text-cells.ts";

const CHUNK_CHARACTERS = 65_536;

interface Cells {
  rows: number;
  cols: number;
  at(row: number, col: number): number | string;
}

export function encodeTable(grid: Grid, path: string, options: WriteMatrixOptions): Iterable<Uint8Array> {
  const at = (row: number, col: number): number => grid.data[indexAt(grid, row, col)];
  return encodeCells({ rows: grid.rows, cols: grid.cols, at }, path, options);
}

export function encodeColumns(
  columns: Columns,
  rows: number,
  path: string,
  options: WriteTableOptions,
): Iterable<Uint8Array> {
  if (columns.size === 0) throw new ShapeError("Cannot write a table without columns");
  if (/\.npy$/i.test(path)) throw new RangeError(`"${path}" cannot hold names or text: use writeMatrix and toMatrix`);
  const cells = [...columns.values()];
  const at = (row: number, col: number): number | string => cells[col][row];
  return encodeCells({ rows, cols: cells.length, at }, path, { ...options, header: [...columns.keys()] });
}

/** Checks at once, and then gives the text in pieces. */
function encodeCells(grid: Cells, path: string, options: WriteMatrixOptions): Iterable<Uint8Array> {
  const { header, decimal = ".", delimiter = usualDelimiter(path, decimal) } = options;
  checkDelimiter(delimiter);
  if (/\.(?:xlsx?|ods|npz|mat|gz)$/i.test(path)) {
    throw new RangeError(`Cannot write the format of "${path}": use .csv, .tsv, .txt or .npy`);
  }
  if (header && header.length !== grid.cols) {
    throw new ShapeError(`The header has ${header.length} names, but the matrix has ${grid.cols} columns`);
  }
  if (grid.cols === 0 || (grid.rows === 0 && !header)) {
    throw new ShapeError(`Text cannot hold the shape of an empty ${grid.rows}×${grid.cols} matrix: write it as .npy`);
  }
  const needsQuotes = decimal === "," && (delimiter === "," || grid.cols === 1);
  const mayBeAmbiguous = decimal === "," || delimiter === ";";

  const cellOf = (value: number | string): string => {
    if (typeof value === "string") return encodeTextCell(value, delimiter);
    const shortest = Object.is(value, -0) ? "-0" : String(value);
    if (!mayBeAmbiguous) return shortest;
    const marked = shortest.replace(".", decimal);
    // A fourth decimal shows that 1,234 is not a thousand and more.
    const clear = decimalMarkOf(marked) === "either" ? `${marked}0` : marked;
    return needsQuotes ? `"${clear}"` : clear;
  };

  function* pieces(): Generator<Uint8Array> {
    let text = header ? `${header.map(cellOf).join(delimiter)}\n` : "";
    for (let row = 0; row < grid.rows; row++) {
      for (let col = 0; col < grid.cols; col++) {
        text += cellOf(grid.at(row, col)) + (col + 1 < grid.cols ? delimiter : "\n");
        if (text.length < CHUNK_CHARACTERS) continue;
        yield Buffer.from(text);
        text = "";
      }
    }
    yield Buffer.from(text);
  }
  return pieces();
}

function usualDelimiter(path: string, decimal: string): string {
  if (/\.csv$/i.test(path)) return decimal === "," ? ";" : ",";
  return /\.(?:tsv|tab)$/i.test(path) ? "\t" : " ";
}
