import { restore } from "../core/json.ts";
import { type Table, tableOf } from "../linalg/arrays/format.ts";
import { tableOfPair } from "../linalg/complex/pair.ts";
import { ComplexMatrix } from "../linalg/complex-matrix.ts";
import { ComplexVector } from "../linalg/complex-vector.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf, isVectorLike, lineOf } from "../linalg/operands.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { cellText, shownIndices } from "./elision.ts";

const MOST_SHOWN = 20;
const DOTS = ["\\vdots", "\\cdots", "\\ddots"];

/**
 * A formula, from `latex`. A notebook typesets it; elsewhere it shows as its source.
 * @example
 * latex(vec(1, 2)).source
 */
export class Latex {
  /** The formula, without `$` around it. */
  readonly source: string;

  /** @internal */
  constructor(source: string) {
    this.source = source;
  }

  /** What `JSON.stringify` writes: the source. */
  toJSON(): { source: string } {
    return { source: this.source };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Latex.fromJSON(JSON.stringify(latex("x^2")))
   */
  static fromJSON(json: unknown): Latex {
    return restore("Latex", json, { source: "" }, ({ source }) => new Latex(source));
  }

  /** The source, so that a formula can be part of a larger one. */
  toString(): string {
    return this.source;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.source;
  }
}

/**
 * A matrix, or a vector as a column, as a LaTeX formula; beyond 20 rows or columns, the first and last five. A string
 * is taken to be LaTeX already.
 * @example
 * latex(mat([[1, 2], [3, 4]]))
 * latex(`x = ${latex(vec(1, 2))}`)
 */
export function latex(value: string | VectorLike | MatrixLike | ComplexVector | ComplexMatrix): Latex {
  if (typeof value === "string") return new Latex(value);
  if (value instanceof ComplexMatrix) return new Latex(bracketed(tableOfPair(value.parts)));
  if (value instanceof ComplexVector) return new Latex(bracketed(asColumn(tableOfPair(value.parts))));
  return new Latex(bracketed(isVectorLike(value) ? asColumn(tableOf(lineOf(value))) : tableOf(gridOf(value))));
}

function asColumn(line: Table): Table {
  return { rows: line.cols, cols: 1, textAt: (row: number): string => line.textAt(0, row) };
}

function bracketed(table: Table): string {
  const cols = shownIndices(table.cols, MOST_SHOWN);
  const lines = shownIndices(table.rows, MOST_SHOWN).map((row) =>
    cols.map((col) => typeset(cellText(table, row, col, DOTS))).join(" & "),
  );
  // Unlike bmatrix, array aligns to the right and takes more than ten columns.
  return `\\left[\\begin{array}{${"r".repeat(cols.length || 1)}} ${lines.join(" \\\\ ")} \\end{array}\\right]`;
}

function typeset(number: string): string {
  return number
    .replace(/e\+?(-?\d+)/g, " \\times 10^{$1}")
    .replaceAll("Infinity", "\\infty")
    .replaceAll("NaN", "\\mathrm{NaN}");
}
