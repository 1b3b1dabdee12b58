// Rows of cells, from text or from a sheet, to a matrix or to named columns.
import type { Grid } from "../../core/grid.ts";
import { checkInterrupt, warn } from "../../core/host.ts";
import type { Columns } from "../../table/columns.ts";
import { BlockWatch } from "./blocks.ts";
import { findColumns } from "./column-names.ts";
import { detectDecimalMark } from "./decimal-mark.ts";
import { isValue, sampleOf } from "./dialect.ts";
import { findLayout, type Layout } from "./layout.ts";
import { findNamedLayout, namesOf } from "./named-layout.ts";
import { isNumeral } from "./numerals.ts";
import type { ReadMatrixOptions, ReadTableOptions } from "./options.ts";
import { filledWidth, isBlankIn, type Row, type RowSource, type Shortcut } from "./rows.ts";
import { TableBuilder } from "./table-builder.ts";

/** What is made of the rows. */
export interface Reading<Result> {
  keepsText: boolean;
  parse(source: RowSource, path: string, options: ReadTableOptions): Result;
}

export const AS_GRID: Reading<Grid> = {
  keepsText: false,
  parse(source: RowSource, path: string, options: ReadMatrixOptions): Grid {
    const sample = [...sampleOf(source.rows())];
    const body = new Body(source, findLayout(sample, source.delimiter, path, options), path, options);
    if (!body.columns.includes(0)) body.warnOfMarkedLabels(sample, body.columns);
    return body.read().toGrid();
  },
};

export const AS_COLUMNS: Reading<Columns> = {
  keepsText: true,
  parse(source: RowSource, path: string, options: ReadTableOptions): Columns {
    const sample = [...sampleOf(source.rows())];
    const layout = findNamedLayout(sample, source.delimiter, path, options);
    const body = new Body(source, layout, path, options);
    const text = new Set(findColumns(options.text ?? [], layout.headers, layout.width, path));
    const isWord = (cell: string): boolean => !isValue(cell) && !options.missing?.includes(cell);
    // What is mostly words in the first rows needs neither a warning nor a pass over the file to find it out.
    const first = sample.filter((row) => !row.isComment && row.line >= layout.firstLine).slice(0, options.maxRows);
    for (const column of body.columns) {
      checkInterrupt();
      const cells = first.map((row) => row.cells[column] ?? "");
      if (cells.filter(isWord).length > cells.filter(isNumeral).length) text.add(column);
    }
    if (!layout.numericColumns.includes(0)) {
      const below = sample.filter(({ line }) => line > (layout.headerRows[0]?.line ?? 0));
      body.warnOfMarkedLabels(below, layout.numericColumns);
    }
    let table = body.read(text);
    if (table.strayText.size > 0) {
      table.warnOfStrayText();
      table = body.read(new Set([...text, ...table.strayText.keys()]));
    }
    const cells = table.toColumns();
    const names = namesOf(
      cells.map(({ index }) => index),
      layout.headers[0],
    );
    // A name that was asked for is the one to find the column by, however the file spells it.
    const asked = (col: number): string | undefined => [options.columns?.[col]].find((one) => typeof one === "string");
    return new Map(cells.map(({ column }, col) => [asked(col) ?? names[col], column]));
  },
};

/** The rows below the header. They are streamed, so that only the values are held. */
class Body {
  readonly columns: number[];

  constructor(
    private readonly source: RowSource,
    private readonly layout: Layout,
    private readonly path: string,
    private readonly options: ReadMatrixOptions,
  ) {
    if (options.padRows) {
      for (const { cells } of this.rows()) layout.width = Math.max(layout.width, filledWidth(cells));
    }
    this.columns = options.columns
      ? findColumns(options.columns, layout.headers, layout.width, path)
      : Array.from({ length: layout.width }, (_, column) => column);
  }

  /** Without `text`, the columns to keep as text, a word is an error. */
  read(text?: ReadonlySet<number>): TableBuilder {
    const { source, path, columns } = this;
    const numeric = columns.filter((column) => !text?.has(column));
    const table = new TableBuilder(
      path,
      this.layout,
      columns,
      text,
      source.delimiter,
      this.options,
      () => source.decimal ?? detectDecimalMark(this.rows(), numeric, source.delimiter, path),
    );
    const blocks = new BlockWatch(source.delimiter);
    const shortcut: Shortcut = (raw, line) => {
      const isTaken = table.addPlain(raw);
      if (isTaken) blocks.data(line, false);
      return isTaken;
    };
    for (const row of this.rows(blocks, shortcut)) {
      if (table.add(row)) blocks.data(row.line, blocks.isSpaced(row));
    }
    if (table.strayText.size === 0) blocks.warn(path);
    return table;
  }

  /** In a first column of labels, such as #ff0000 or #12, the comment marker may be part of the label. */
  warnOfMarkedLabels(sample: Row[], numeric: number[]): void {
    if (this.options.comment !== undefined) return;
    const isLikeData = ({ cells }: Row): boolean =>
      cells.length === this.layout.width && numeric.every((column) => isNumeral(cells[column]));
    const marked = sample.find((row) => row.isComment && isLikeData(row));
    if (marked)
      warn(`"${this.path}": line ${marked.line} was taken for a comment. If it is data, pass { comment: "" }`);
  }

  private *rows(blocks?: BlockWatch, shortcut?: Shortcut): Generator<Row> {
    const { layout } = this;
    let remaining = this.options.maxRows ?? Infinity;
    for (const row of this.source.rows(remaining === Infinity ? shortcut : undefined)) {
      if (row.isComment) blocks?.comment(row);
      if (row.isComment || row.line < layout.firstLine || isBlankIn(layout.width, row)) continue;
      yield row;
      if (--remaining === 0) return;
    }
  }
}
