import type { FormatError } from "../../core/errors.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { allocate, checkInterrupt, pollAt, reserve, warn } from "../../core/host.ts";
import type { Column } from "../../table/columns.ts";
import { listOf } from "./column-names.ts";
import { isValue } from "./dialect.ts";
import type { Layout } from "./layout.ts";
import {
  type DecimalMark,
  isNumeral,
  isPlaceholder,
  isRoundedInteger,
  parseNumeral,
  plainValueOf,
} from "./numerals.ts";
import type { ReadMatrixOptions } from "./options.ts";
import { PlainLineReader } from "./plain-lines.ts";
import { cellError, filledWidth, type Row } from "./rows.ts";
import { unguarded } from "./text-cells.ts";

const BLOCK_ELEMENTS = 65_536;
const LONGEST_FOOTER = 100;
const BYTES_PER_TEXT = 40;
const LONGEST_SHOWN = 40;
const TOTALS_LABEL = /^(?:(?:grand )?totals?|sum|summe|gesamt|average|mean):?$/i;

/** What was not there in one column. */
interface Gaps {
  /** Cells that became NaN, and the line of the first. */
  count: number;
  firstLine: number;
  /** Those of them with no text at all. */
  blankCount: number;
  /** The first row that ended before this column. */
  shortRow?: Row;
}

/** Turns rows of cells into a matrix or columns, and says what is wrong with those that do not fit. */
export class TableBuilder {
  /** The first word in each column that was taken for one of numbers. Such a column has to be read again, as text. */
  readonly strayText: Map<number, { cell: string; line: number }> = new Map();
  /** The cells of the columns that are kept as text. */
  private readonly texts: (string[] | undefined)[];
  private readonly plainLines: PlainLineReader | undefined;
  private readonly startsWithNumber: boolean;
  private readonly blocks: Float64Array[] = [];
  private readonly rowsPerBlock: number;
  private readonly gaps: Gaps[];
  private readonly missing: Set<string>;
  /** So that "-999" also stands for -999.00. */
  private readonly missingNumbers: Set<number>;
  private decimal: DecimalMark | undefined;
  private rowCount: number = 0;
  private readonly emptyRows: { count: number; nextLine: number } = { count: 0, nextLine: 0 };
  private readonly rounded: { count: number; line: number; column: number } = { count: 0, line: 0, column: 0 };
  /** Notes and totals, which are a footer if no data follows. */
  private readonly footer: Row[] = [];

  constructor(
    private readonly path: string,
    private readonly layout: Layout,
    private readonly columns: number[],
    private readonly text: ReadonlySet<number> | undefined,
    delimiter: string,
    private readonly options: ReadMatrixOptions,
    private readonly detectDecimal: () => DecimalMark,
  ) {
    this.rowsPerBlock = Math.ceil(BLOCK_ELEMENTS / columns.length);
    this.gaps = columns.map(() => ({ count: 0, firstLine: 0, blankCount: 0 }));
    this.missing = new Set(options.missing);
    this.missingNumbers = new Set([...this.missing].flatMap((text) => plainValueOf(text) ?? []));
    this.decimal = options.decimal;
    this.texts = columns.map((column) => (text?.has(column) ? [] : undefined));
    const places = allocate(Int32Array, layout.width).fill(-1);
    for (const [col, column] of columns.entries()) if (!this.texts[col]) places[column] = col;
    this.startsWithNumber = places[0] >= 0;
    const isPlain =
      this.missing.size === 0 && new Set(columns).size === columns.length && places.some((col) => col >= 0);
    if (isPlain) this.plainLines = new PlainLineReader(places, delimiter);
  }

  /** Takes a line of the body as `add` would take its row, or gives false if there is anything to decide about it. */
  addPlain(line: string): boolean {
    const { plainLines, columns, texts } = this;
    const start = (this.rowCount % this.rowsPerBlock) * columns.length;
    if (!plainLines || start === 0 || this.footer.length > 0) return false;
    if (!plainLines.read(line, this.decimal, this.blocks[this.blocks.length - 1], start)) return false;
    if (!this.startsWithNumber && (/^[%/`]/.test(plainLines.texts[0]) || TOTALS_LABEL.test(plainLines.texts[0])))
      return false;
    if (this.text?.size) {
      for (let col = 0; col < columns.length; col++) if (texts[col]) this.keepText(col, plainLines.texts[columns[col]]);
    }
    pollAt(this.rowCount++);
    return true;
  }

  /** Gives false for a row that may be part of the footer. */
  add(row: Row): boolean {
    if (this.footer.length < LONGEST_FOOTER && this.mayBeFooter(row)) {
      this.footer.push(row);
      return false;
    }
    if (this.footer.length > 0) for (const held of this.footer.splice(0)) this.store(held);
    this.store(row);
    return true;
  }

  /** Text among what are mostly numbers is more likely a failed reading than a label. */
  warnOfStrayText(): void {
    for (const [column, { cell, line }] of this.strayText) {
      if (!this.layout.numericColumns.includes(column)) continue;
      const fixes = `Pass { missing: ${listOf([cell.slice(0, LONGEST_SHOWN)])} } to read that as NaN, or { text: [${column}] } if it is meant`;
      warn(`"${this.path}": column ${column + 1} was read as text, because of line ${line}. ${fixes}`);
    }
  }

  toGrid(): Grid {
    const [first, end] = this.finish();
    const grid = allocateGrid("f64", this.rowCount, end - first);
    for (let col = first; col < end; col++) this.copyColumn(col, grid.data as Float64Array, col - first, end - first);
    return grid;
  }

  /** Each with its index in the file. */
  toColumns(): { index: number; column: Column }[] {
    const [first, end] = this.finish();
    return this.columns.slice(first, end).map((index, i) => ({
      index,
      column: this.texts[first + i] ?? this.copyColumn(first + i, allocate(Float64Array, this.rowCount), 0, 1),
    }));
  }

  private copyColumn(col: number, target: Float64Array, first: number, step: number): Float64Array {
    const [stride, end] = [this.columns.length, first + this.rowCount * step];
    let to = first;
    for (const block of this.blocks) {
      checkInterrupt();
      for (let from = col; from < block.length && to < end; from += stride, to += step) target[to] = block[from];
    }
    return target;
  }

  /** Gives the range of the columns that are kept. */
  private finish(): [number, number] {
    const [first, end] = this.options.columns ? [0, this.columns.length] : this.usedColumns();
    const gaps = this.gaps.slice(first, end);
    const shortRow = gaps.findLast((gap) => gap.shortRow)?.shortRow;
    if (shortRow && !this.options.padRows) throw this.raggedError(shortRow, shortRow.cells.length);
    this.warnOfGaps(gaps, first);
    this.warnOfLosses();
    if (this.footer.length > 0) {
      warn(`"${this.path}": the notes or totals from line ${this.footer[0].line} on were left out`);
    }
    return [first, end];
  }

  /** A row of totals; or one cell of words, where more cells are due or a number is. */
  private mayBeFooter({ cells }: Row): boolean {
    if (this.rowCount === 0 || this.layout.width === 1) return false;
    if (TOTALS_LABEL.test(cells[0])) return true;
    if (filledWidth(cells) > 1) return false;
    const isOutOfPlace = cells.length === 1 || (this.columns.includes(0) && !this.text?.has(0));
    return isOutOfPlace && /^\P{N}.*\p{L}/u.test(cells[0]) && !isValue(cells[0]) && !this.missing.has(cells[0]);
  }

  private store(row: Row): void {
    const { layout, options } = this;
    checkInterrupt();
    const emptyCount = this.emptyRowsAbove(row);
    if (options.keepEmptyRows) for (let i = 0; i < emptyCount; i++) this.appendEmpty();
    else if (emptyCount > 0) {
      this.emptyRows.count += emptyCount;
      this.emptyRows.nextLine ||= row.line;
    }
    if (this.rowCount === options.maxRows) return;
    if (row.cells.length > layout.width && filledWidth(row.cells) > layout.width) {
      throw this.raggedError(row, filledWidth(row.cells));
    }
    this.append(row);
  }

  /** In a table of one column, an empty cell is a blank line. Above the first row, that is more likely spacing. */
  private emptyRowsAbove({ emptyAbove, blankAbove }: Row): number {
    const { width, headers } = this.layout;
    if (this.rowCount === 0) return headers.length > 0 ? emptyAbove : 0;
    return width === 1 ? emptyAbove + blankAbove : emptyAbove;
  }

  private appendEmpty(): void {
    if (this.rowCount === this.options.maxRows) return;
    checkInterrupt();
    for (const gaps of this.gaps) gaps.blankCount++;
    for (const cells of this.texts) cells?.push("");
    this.append(undefined);
  }

  private append(row: Row | undefined): void {
    const { length } = this.columns;
    const start = (this.rowCount % this.rowsPerBlock) * length;
    if (start === 0) this.blocks.push(allocate(Float64Array, this.rowsPerBlock * length));
    const block = this.blocks[this.blocks.length - 1];
    for (let col = 0; col < length; col++) block[start + col] = row ? this.valueAt(row, col) : NaN;
    this.rowCount++;
  }

  private valueAt(row: Row, col: number): number {
    const cell = row.cells[this.columns[col]] ?? "";
    if (this.texts[col]) {
      if (this.columns[col] >= row.cells.length) this.gaps[col].shortRow ??= row;
      this.keepText(col, this.missing.has(cell) ? "" : cell);
      return NaN;
    }
    if (this.missing.size > 0 && this.missing.has(cell)) return NaN;
    if (this.decimal === undefined && /[.,]/.test(cell) && isNumeral(cell)) this.decimal = this.detectDecimal();
    const value = parseNumeral(cell, this.decimal ?? ".");
    if (value !== undefined) {
      if (this.missingNumbers.size > 0 && this.missingNumbers.has(value)) return NaN;
      if (isRoundedInteger(cell, value, this.decimal ?? ".") && this.rounded.count++ === 0) {
        Object.assign(this.rounded, { line: row.line, column: this.columns[col] });
      }
      return value;
    }
    if (!isPlaceholder(cell)) {
      const column = this.columns[col];
      if (this.strayText.has(column)) return NaN;
      const isHeader = this.layout.headers[0]?.every((name, index) => name === row.cells[index]);
      if (!this.text || isNumeral(cell) || isHeader || cell.includes("\0")) throw this.textError(row, column);
      this.strayText.set(column, { cell, line: row.line });
      return NaN;
    }
    const gaps = this.gaps[col];
    if (gaps.count++ === 0) gaps.firstLine = row.line;
    if (cell === "") gaps.blankCount++;
    if (this.columns[col] >= row.cells.length) gaps.shortRow ??= row;
    return NaN;
  }

  private keepText(col: number, cell: string): void {
    // A piece of a line keeps the whole line alive, which the measure of memory then finds.
    reserve(BYTES_PER_TEXT + 2 * cell.length);
    this.texts[col]?.push(unguarded(cell));
  }

  /** Without the nameless, blank columns that trailing delimiters and a table's margin leave at its sides. */
  private usedColumns(): [number, number] {
    const isUsed = (gaps: Gaps, column: number): boolean =>
      gaps.blankCount < this.rowCount || this.layout.headers.some((names) => names[column]);
    return [Math.max(0, this.gaps.findIndex(isUsed)), this.gaps.findLastIndex(isUsed) + 1];
  }

  private warnOfGaps(gaps: Gaps[], firstCol: number): void {
    const total = gaps.reduce((sum, { count }) => sum + count, 0);
    if (total === 0) return;
    const line = gaps.reduce((least, gap) => (gap.count > 0 ? Math.min(least, gap.firstLine) : least), Infinity);
    const column = this.columns[firstCol + gaps.findIndex((gap) => gap.firstLine === line)];
    const what = total === 1 ? "1 empty or missing cell is NaN," : `${total} empty or missing cells are NaN, the first`;
    warn(`"${this.path}": ${what} at line ${line}, column ${column + 1}`);
  }

  private warnOfLosses(): void {
    const { emptyRows, rounded, path } = this;
    if (emptyRows.count > 0) {
      const what =
        emptyRows.count === 1 ? "1 empty row was left out," : `${emptyRows.count} empty rows were left out, the first`;
      const fix = "Pass { keepEmptyRows: true } to keep such rows as NaN";
      warn(`"${path}": ${what} above line ${emptyRows.nextLine}, so later rows moved up. ${fix}`);
    }
    if (rounded.count > 0) {
      const what =
        rounded.count === 1
          ? "1 integer beyond 2^53 was rounded,"
          : `${rounded.count} integers beyond 2^53 were rounded, the first`;
      warn(`"${path}": ${what} at line ${rounded.line}, column ${rounded.column + 1}`);
    }
  }

  /** For a line that is no row of the table. */
  private waysAround({ text }: Row): string[] {
    const marker = /^[!;*&'@$/](?!\d)/.exec(text)?.[0];
    return [
      ...(marker ? [`{ comment: ${JSON.stringify(marker)} } if it is a comment`] : []),
      ...(this.rowCount > 0 ? [`{ maxRows: ${this.rowCount} } to stop above it`] : []),
    ];
  }

  private raggedError(row: Row, count: number): FormatError {
    const { line, cells } = row;
    const { width } = this.layout;
    const canPad = count < width || this.options.columns || cells.every(isValue);
    const fixes = canPad ? ["{ padRows: true } to fill short rows with NaN"] : [];
    if (this.rowCount === 1 && count > width && canPad)
      fixes.push(`{ skipRows: ${line - 1} } if the table starts here`);
    else if (count > width) fixes.push(...this.waysAround(row));
    if (count + width === 3) fixes.push('{ decimal: "," } if this is one column with decimal commas');
    else fixes.push("{ delimiter } if the cells were split wrongly");
    const problem = `this row has ${count} ${count === 1 ? "cell" : "cells"}, but the table has ${width}`;
    return cellError(this.path, line, Math.min(count, width), `${problem}. Pass ${fixes.join(", or ")}`);
  }

  private textError(row: Row, column: number): FormatError {
    const { cells, line } = row;
    const cell = cells[column];
    const shown = JSON.stringify(cell.length > LONGEST_SHOWN ? `${cell.slice(0, LONGEST_SHOWN)}…` : cell);
    if (isNumeral(cell)) {
      const problem = `${shown} does not go with the decimal mark "${this.decimal}"`;
      return cellError(this.path, line, column, `${problem}: use one mark throughout, and pass it as { decimal }`);
    }
    const names = this.layout.headers.findLast((header) => header.every((name) => name !== ""));
    const numeric = this.columns.filter((index) => isValue(cells[index] ?? "")).map((index) => names?.[index] ?? index);
    const words = [...new Set(this.columns.map((index) => cells[index] ?? ""))].filter((word) => !isValue(word));
    const isHeader = this.layout.headers.some((header) => header[column] === cell);
    const isReading =
      !isHeader && cells.length >= this.layout.width && words.every((word) => word.length <= LONGEST_SHOWN);
    const fixes = isReading ? [`{ missing: ${listOf(words)} } to read it as NaN`] : [];
    // A column of remarks may be empty for any number of rows.
    const hasNumbers =
      this.layout.numericColumns.includes(column) || this.gaps[this.columns.indexOf(column)].count < this.rowCount;
    if (!hasNumbers && numeric.length > 0) fixes.unshift(`{ columns: ${listOf(numeric)} } to read only the numbers`);
    else fixes.push(...this.waysAround(row));
    if (fixes.length === 0) fixes.push(`{ skipRows: ${line} } to start below it`);
    const problem = cell.includes("\0")
      ? "the cell holds zero bytes, as in a damaged file"
      : `${shown} is not a number`;
    return cellError(this.path, line, column, `${problem}. Pass ${fixes.join(", or ")}`);
  }
}
