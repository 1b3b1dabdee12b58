import { warn } from "../../core/host.ts";
import { type Row, WHITE_SPACE } from "./rows.ts";

const MOST_HEADINGS = 1000;

/** Notices where one table ends and another follows, with nothing but comments and blank lines between them. */
export class BlockWatch {
  /** The subjects of the comments above the first row. */
  private readonly headings: Set<string> = new Set();
  private isBreak: boolean = false;
  private lastLine: number = 0;
  private rowCount: number = 0;
  private breakCount: number = 0;
  private firstBreak: { after: number; before: number; rowsAbove: number } | undefined;

  constructor(private readonly delimiter: string) {}

  /** A comment parts two blocks if it says so, follows a blank line, or is like one above the first block. */
  comment({ text, blankAbove }: Row): void {
    const subject = subjectOf(text);
    if (this.rowCount > 0) this.isBreak ||= subject === "end" || blankAbove > 0 || this.headings.has(subject);
    else if (subject !== "" && this.headings.size < MOST_HEADINGS) this.headings.add(subject);
  }

  /** Two blank lines are gnuplot's way to part data sets. */
  isSpaced({ blankAbove, cells }: Row): boolean {
    return blankAbove > 1 && this.delimiter === WHITE_SPACE && cells.length > 1;
  }

  data(line: number, isSpaced: boolean): void {
    if (this.rowCount > 0 && (this.isBreak || isSpaced)) {
      this.breakCount++;
      this.firstBreak ??= { after: this.lastLine, before: line, rowsAbove: this.rowCount };
    }
    this.isBreak = false;
    this.lastLine = line;
    this.rowCount++;
  }

  warn(path: string): void {
    if (!this.firstBreak) return;
    const { after, before, rowsAbove } = this.firstBreak;
    const lines = before - after > 2 ? `lines ${after + 1} to ${before - 1}` : `line ${after + 1}`;
    const problem = `${this.breakCount + 1} blocks of data were joined; the second starts at line ${before}, below ${lines}`;
    warn(
      `"${path}": ${problem}. Pass { maxRows: ${rowsAbove} } for the first alone, or { skipRows: ${after} } to pass over it`,
    );
  }
}

/** "TITLE=a" and "TITLE=b" have one subject, and so have "run 1" and "run 2". */
function subjectOf(comment: string): string {
  return comment
    .slice(0, 100)
    .replace(/^\P{L}+|[=:\d].*| \w$/gu, "")
    .trim()
    .toLowerCase();
}
