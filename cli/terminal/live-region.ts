// Ink's own painter leaves stale lines after a resize, and reprints all finished output when a frame fills the window.
import sliceAnsi from "slice-ansi";
import stringWidth from "string-width";

export interface Position {
  row: number;
  column: number;
}

/** Rows that fit the window. Without a `cursor`, it is hidden. */
export interface Frame {
  rows: string[];
  cursor?: Position;
}

const ORIGIN: Position = { row: 0, column: 0 };
const [HIDE_CURSOR, SHOW_CURSOR] = ["\x1b[?25l", "\x1b[?25h"];
const [WRAP_OFF, WRAP_ON] = ["\x1b[?7l", "\x1b[?7h"];
/** From the second column, because tmux takes erasing from the top left for `clear`, and saves the screen first. */
const ERASE_FROM_THIS_ROW = "\r\x1b[2K\x1b[C\x1b[J\r";

/** The rows at the end of the output that are still redrawn. Each method gives the text to write. */
export class LiveRegion {
  private rows: string[] = [];
  private cursor: Position = ORIGIN;

  get cursorColumn(): number {
    return this.cursor.column;
  }

  /** Puts `finished`, which is whole lines, into the scrollback, and below it redraws the rows that changed. */
  paint(finished: string, frame: Frame): string {
    const rows = frame.rows.length > 0 ? frame.rows : [""];
    const start = finished || rows.length < this.rows.length ? this.erase() + finished : up(this.cursor.row);
    const body = rows.map((row, index) => (row === this.rows[index] ? "" : `\r\x1b[2K${row}`)).join("\r\n");
    this.rows = rows;
    // A hidden cursor waits at the origin, where no resize can part it from the first row.
    this.cursor = frame.cursor ?? ORIGIN;
    const end = up(rows.length - 1 - this.cursor.row) + moveAlong(rows[this.cursor.row], this.cursor.column);
    // With wrapping off, a terminal that gives some character another width cannot upset the count of rows.
    return HIDE_CURSOR + start + WRAP_OFF + body + end + WRAP_ON + (frame.cursor ? SHOW_CURSOR : "");
  }

  erase(): string {
    const text = up(this.cursor.row) + ERASE_FROM_THIS_ROW;
    this.rows = [];
    this.cursor = ORIGIN;
    return text;
  }

  /**
   * Erases rows that the terminal has wrapped again at `columns`. Some wrap the cursor's own row and some cut it; the
   * column at which they report the cursor tells which. Where both would report the same, it was wrapped: most terminals
   * do that, and in the others the row too many that is erased is the blank one above the prompt.
   */
  eraseRewrapped(columns: number, reportedColumn: number | undefined): string {
    const { row, column } = this.cursor;
    const heights = this.rows.slice(0, row).map((text) => Math.max(1, Math.ceil(stringWidth(text) / columns)));
    const wrapped =
      reportedColumn !== undefined && (reportedColumn < columns - 1 || (column - reportedColumn) % columns === 0);
    const within = wrapped ? Math.round((column - reportedColumn) / columns) : 0;
    this.cursor = { row: heights.reduce((sum, height) => sum + height, within), column: 0 };
    return this.erase();
  }
}

function up(rows: number): string {
  return rows > 0 ? `\x1b[${rows}A` : "";
}

/** Terminals disagree on the width of emoji, so past those the cursor is moved by writing the text again. */
function moveAlong(row: string, column: number): string {
  const written = /\p{Emoji_Presentation}|\ufe0f/u.test(row) ? sliceAnsi(row, 0, column) : "";
  const rest = column - stringWidth(written);
  return `\r${written}${rest > 0 ? `\x1b[${rest}C` : ""}`;
}
