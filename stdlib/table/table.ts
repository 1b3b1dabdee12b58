import { nearestName } from "../../common/nearest-name.ts";
import { checkChoice, checkIndex, checkInteger } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { allocateGrid, columnOf, type Grid, packedGrid } from "../core/grid.ts";
import { allocate, checkInterrupt, pollAt, reserve } from "../core/host.ts";
import { restore } from "../core/json.ts";
import { copyInto, copyOf } from "../linalg/arrays/copy.ts";
import type { InspectOptions } from "../linalg/arrays/format.ts";
import { Mask } from "../linalg/mask.ts";
import { Matrix } from "../linalg/matrix.ts";
import { lineOf } from "../linalg/operands.ts";
import { type Vector, type VectorLike, vectorOver } from "../linalg/vector.ts";
import { type Column, type Columns, groupedRows, isNumbers, pickCells, sortedRows } from "./columns.ts";
import { type DateOptions, ORDERS, secondsOf } from "./dates.ts";
import { formatColumns, shownCell } from "./format.ts";

const MOST_NAMES_SHOWN = 20;
const BYTES_PER_CELL = 32;
const BYTES_PER_COLUMN = 256;

/**
 * Named columns of numbers or of text, all of one length. A table never changes: its methods give new values.
 * @example
 * const t = new Table({ city: ["Oslo", "Rome", "Oslo"], rain: [7, 2, 9] })
 * t.filter(row => row.city === "Oslo").sortBy("rain", { descending: true })
 */
export class Table {
  /** @internal */
  readonly columns: Columns;
  /** The number of rows. */
  readonly rows: number;

  /** Copies the columns. Numbers become f64. */
  constructor(columns: Record<string, VectorLike | readonly string[]>);
  /** @internal */
  constructor(columns: Columns);
  constructor(source: Record<string, VectorLike | readonly string[]> | Columns) {
    this.columns =
      source instanceof Map ? source : new Map(Object.entries(source).map(([name, cells]) => [name, own(name, cells)]));
    reserve(BYTES_PER_COLUMN * this.columns.size);
    const [first] = this.columns;
    this.rows = first?.[1].length ?? 0;
    for (const [name, { length }] of this.columns) {
      if (length !== this.rows)
        throw new ShapeError(`Column "${name}" has ${length} rows, but "${first[0]}" has ${this.rows}`);
    }
  }

  /** The names of the columns, in order. */
  get names(): string[] {
    return [...this.columns.keys()];
  }

  /**
   * A copy of a column: a vector of its numbers, or an array of its texts.
   * @example
   * new Table({ city: ["Oslo", "Rome"], rain: [7, 2] }).column("city")
   */
  column(name: string): Vector | string[] {
    const column = this.named(name);
    if (isNumbers(column)) return this.numbers(name);
    reserve(BYTES_PER_CELL * this.rows);
    return [...column];
  }

  /**
   * A copy of a column that must hold numbers. Unlike `column`, its type is known, so editors complete it.
   * @example
   * new Table({ rain: [7, 2, 9] }).numbers("rain").mean()
   */
  numbers(name: string): Vector {
    return vectorOver(copyOf(this.numericLine(name)));
  }

  /**
   * A column of dates as seconds since 1970, in UTC unless they name an offset. Times alone count from midnight, and an
   * empty cell is NaN. Dates that can be read in two ways are a `FormatError`.
   * @example
   * new Table({ at: ["31.01.2024 12:00", "01.02.2024 12:00"] }).seconds("at")
   */
  seconds(name: string, options: DateOptions = {}): Vector {
    if (options.order !== undefined) checkChoice("order", options.order, ORDERS);
    const column = this.named(name);
    reserve(BYTES_PER_CELL * this.rows);
    // 20240131 is read from a file as a number.
    const texts = isNumbers(column) ? Array.from(column, digitsOf) : column;
    return vectorOver(lineOver(secondsOf(texts, name, options)));
  }

  /**
   * One row, as an object with a key for each column.
   * @example
   * new Table({ city: ["Oslo", "Rome"], rain: [7, 2] }).row(1)
   */
  row(index: number): Record<string, number | string> {
    checkIndex("Row", index, this.rows);
    checkInterrupt();
    reserve(BYTES_PER_CELL * (this.columns.size + 2));
    return Object.fromEntries(Array.from(this.columns, ([name, column]) => [name, column[index]]));
  }

  /**
   * The rows, each as `row` gives it.
   * @example
   * for (const { city, rain } of new Table({ city: ["Oslo", "Rome"], rain: [7, 2] })) console.log(city, rain)
   */
  *[Symbol.iterator](): Iterator<Record<string, number | string>> {
    for (let index = 0; index < this.rows; index++) yield this.row(index);
  }

  /**
   * The rows that a mask marks, or for which a function gives true.
   * @example
   * const t = new Table({ city: ["Oslo", "Rome"], rain: [7, 2] })
   * t.filter(t.numbers("rain").gt(5)).filter(row => row.city !== "Rome")
   */
  filter(keep: Mask | ((row: Record<string, number | string>) => boolean)): Table {
    if (keep instanceof Mask) {
      const { shape } = keep;
      if (shape.length === 1 && shape[0] === this.rows) return this.picked(keep.indices());
      throw new ShapeError(`Cannot filter ${this.rows} rows by a mask of shape [${shape.join(", ")}]`);
    }
    reserve(8 * this.rows);
    const kept: number[] = [];
    for (let index = 0; index < this.rows; index++) if (keep(this.row(index))) kept.push(index);
    return this.picked(kept);
  }

  /**
   * The first `count` rows (default 5), or all if there are fewer.
   * @example
   * new Table({ n: Vector.range(100) }).head(3)
   */
  head(count: number = 5): Table {
    checkInteger("count", count);
    return this.picked(allocate(Int32Array, Math.min(count, this.rows)).map((_, index) => index));
  }

  /**
   * Sorts by a column, or by several in turn. Equal rows keep their order, text is compared by character codes, and NaN
   * and empty text come last.
   * @example
   * new Table({ city: ["Oslo", "Rome", "Oslo"], rain: [9, 2, 7] }).sortBy(["city", "rain"])
   */
  sortBy(names: string | readonly string[], options: { descending?: boolean } = {}): Table {
    const keys = [names].flat().map((name) => this.named(name));
    return this.picked(sortedRows(keys, this.rows, options.descending ?? false));
  }

  /**
   * A table for each distinct value of a column, in the order in which the values first come.
   * @example
   * const t = new Table({ city: ["Oslo", "Rome", "Oslo"], rain: [7, 2, 9] })
   * for (const [city, part] of t.groupBy("city")) console.log(city, part.numbers("rain").mean())
   */
  groupBy(name: string): Map<string | number, Table> {
    return new Map(Array.from(groupedRows(this.named(name)), ([value, rows]) => [value, this.picked(rows)]));
  }

  /**
   * The table with one more column at the end, or with new values in the column of that name.
   * @example
   * const t = new Table({ mm: [7, 2] })
   * t.withColumn("inches", t.numbers("mm") / 25.4)
   */
  withColumn(name: string, values: VectorLike | readonly string[]): Table {
    if (this.columns.size > 0 && values.length !== this.rows) {
      throw new ShapeError(`Column "${name}" has ${values.length} rows, but the table has ${this.rows}`);
    }
    return new Table(new Map(this.columns).set(name, own(name, values)));
  }

  /**
   * A table of these columns, in this order.
   * @example
   * new Table({ a: [1], b: [2], c: [3] }).select(["c", "a"])
   */
  select(names: readonly string[]): Table {
    return new Table(new Map(names.map((name) => [name, this.named(name)])));
  }

  /**
   * These columns, or all, side by side. They must hold numbers.
   * @example
   * new Table({ name: ["p", "q"], x: [1, 2], y: [3, 4] }).toMatrix(["x", "y"])
   */
  toMatrix(names?: readonly string[]): Matrix {
    const lines = (names ?? this.names).map((name) => this.numericLine(name));
    const grid = allocateGrid("f64", this.rows, lines.length);
    for (const [col, line] of lines.entries()) copyInto(columnOf(grid, col), line);
    return new Matrix(grid);
  }

  /** What `JSON.stringify` writes. Each column has its cells in one of two lists. */
  toJSON(): { name: string; type: "number" | "text"; numbers: number[]; texts: string[] }[] {
    return Array.from(this.columns, ([name, column]) =>
      isNumbers(column)
        ? { name, type: "number", numbers: this.numbers(name).toArray(), texts: [] }
        : { name, type: "text", numbers: [], texts: this.column(name) as string[] },
    );
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Table.fromJSON(JSON.stringify(new Table({ city: ["Oslo"], rain: [7] })))
   */
  static fromJSON(json: unknown): Table {
    return restore("Table", json, [{ name: "", type: "", numbers: [0], texts: [""] }], (columns) => {
      const cellsOf = ({ name, type, numbers, texts }: (typeof columns)[0]): Column =>
        type === "text" ? texts : own(name, numbers);
      return new Table(new Map(columns.map((column) => [column.name, cellsOf(column)])));
    });
  }

  /** The names and the rows, or the first and last few. */
  toString(): string {
    return formatColumns(this.columns, this.rows);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, { breakLength }: InspectOptions = {}): string {
    return formatColumns(this.columns, this.rows, breakLength);
  }

  /** @internal */
  [Symbol.for("glue.inPlaceOf")](name: string): string | undefined {
    return this.columns.has(name) ? `column(${JSON.stringify(shownCell(name))})` : undefined;
  }

  private picked(rows: ArrayLike<number>): Table {
    return new Table(new Map(Array.from(this.columns, ([name, column]) => [name, pickCells(column, rows)])));
  }

  private named(name: string): Column {
    const column = this.columns.get(name);
    if (column) return column;
    const shown = this.names.slice(0, MOST_NAMES_SHOWN).map((one) => `"${shownCell(one)}"`);
    const nearest = nearestName(
      name,
      this.names.slice(0, 1000).filter((one) => one.length < 100),
    );
    const all = `Its names are [${shown.join(", ")}${this.columns.size > shown.length ? ", …" : ""}]`;
    throw new RangeError(`The table has no column "${name}". ${nearest ? `Did you mean "${nearest}"?` : all}`);
  }

  private numericLine(name: string): Grid {
    const column = this.named(name);
    if (isNumbers(column)) return lineOver(column);
    const example = column.find((cell) => cell !== "" && Number.isNaN(Number(cell))) ?? column[0] ?? "";
    throw new TypeError(`Column "${name}" holds text, such as "${shownCell(example)}", where numbers are needed`);
  }
}

function lineOver(values: Float64Array): Grid {
  return packedGrid("f64", values, 1, values.length);
}

function digitsOf(value: number, row: number): string {
  pollAt(row);
  return Number.isNaN(value) ? "" : String(value);
}

function own(name: string, cells: VectorLike | readonly string[]): Column {
  if (Array.isArray(cells)) {
    const kind = typeof cells[0] === "string" ? "string" : "number";
    const odd = cells.findIndex((cell) => typeof cell !== kind);
    if (odd >= 0)
      throw new TypeError(`Column "${name}" must be all numbers or all text, but row ${odd} is ${typeof cells[odd]}`);
    if (kind === "string") {
      reserve(BYTES_PER_CELL * cells.length);
      return [...cells];
    }
  }
  const { data } = copyInto(allocateGrid("f64", 1, cells.length), lineOf(cells as VectorLike));
  return data as Float64Array;
}
