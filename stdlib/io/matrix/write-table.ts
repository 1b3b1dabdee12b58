import { ShapeError } from "../../core/errors.ts";
import { type Grid, indexAt } from "../../core/grid.ts";
import { isValue } from "./dialect.ts";
import { decimalMarkOf } from "./numerals.ts";
import { checkDelimiter, type WriteMatrixOptions } from "./options.ts";

const CHUNK_CHARACTERS = 65_536;
/** What makes a spreadsheet run a cell as a formula, in ASCII and in full width. */
const FORMULA_START = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

/** Checks at once, and then gives the text in pieces. */
export function encodeTable(grid: Grid, path: string, options: WriteMatrixOptions): Iterable<Uint8Array> {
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

  const cellOf = (value: number): string => {
    const shortest = Object.is(value, -0) ? "-0" : String(value);
    if (!mayBeAmbiguous) return shortest;
    const marked = shortest.replace(".", decimal);
    // A fourth decimal shows that 1,234 is not a thousand and more.
    const clear = decimalMarkOf(marked) === "either" ? `${marked}0` : marked;
    return needsQuotes ? `"${clear}"` : clear;
  };

  function* pieces(): Generator<Uint8Array> {
    let text = header ? `${header.map((name) => headerCell(name, delimiter)).join(delimiter)}\n` : "";
    for (let row = 0; row < grid.rows; row++) {
      for (let col = 0; col < grid.cols; col++) {
        text += cellOf(grid.data[indexAt(grid, row, col)]) + (col + 1 < grid.cols ? delimiter : "\n");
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

function headerCell(name: string, delimiter: string): string {
  const looksLikeData = name !== "" && isValue(name.trim());
  const text = FORMULA_START.test(name) || looksLikeData ? `'${name}` : name;
  // Any delimiter is quoted, since a spreadsheet in another locale would split there and find a formula.
  const needsQuotes = text === "" || text.includes(delimiter) || /["\r\n\t,;|#%/`]|^sep=/i.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}
