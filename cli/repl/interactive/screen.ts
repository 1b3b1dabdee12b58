import { rewrapsOnResize, type Size, sizeOf } from "../../terminal/capabilities.ts";
import type { Keyboard } from "../../terminal/keyboard.ts";
import { type Frame, LiveRegion } from "../../terminal/live-region.ts";

const CLEAR_WINDOW = "\x1b[H\x1b[2J";
const REPORT_CURSOR = "\x1b[6n";

export type View = (size: Size) => Frame;

export const BLANK: View = () => ({ rows: [] });

/** Finished text, and a view below it that is redrawn. All changes in one turn of the event loop are one write. */
export class Screen {
  size: Size;
  private readonly region: LiveRegion = new LiveRegion();
  private view: View = BLANK;
  private finished: string = "";
  private painting: Promise<void> | undefined;
  private awaitsReport: boolean = false;

  constructor(
    private readonly terminal: NodeJS.WriteStream,
    private readonly keyboard: Keyboard,
  ) {
    this.size = sizeOf(terminal);
    terminal.on("resize", () => this.resize());
  }

  /** Adds whole lines to the scrollback. They are written as they are. */
  print(lines: string): void {
    this.finished += lines;
    this.refresh();
  }

  show(view: View): void {
    this.view = view;
    this.refresh();
  }

  /** Settles when the changes so far have been written. */
  refresh(): Promise<void> {
    this.painting ??= new Promise<void>((resolve) => setImmediate(resolve)).then(() => {
      this.painting = undefined;
      this.paint();
    });
    return this.painting;
  }

  clear(): void {
    this.erase();
    this.terminal.write(CLEAR_WINDOW);
    this.refresh();
  }

  /** Takes the view down at once, until the next refresh. */
  erase(): void {
    this.terminal.write(this.region.erase() + this.finished);
    this.finished = "";
  }

  private paint(): void {
    if (this.awaitsReport || (this.view === BLANK && this.finished === "")) return;
    this.terminal.write(this.region.paint(this.finished, this.view(this.size)));
    this.finished = "";
  }

  private async resize(): Promise<void> {
    const before = this.size;
    this.size = sizeOf(this.terminal);
    if (this.awaitsReport) return;
    let reported: number | undefined;
    if (this.region.cursorColumn >= this.size.columns) {
      this.awaitsReport = true;
      this.terminal.write(REPORT_CURSOR);
      reported = await this.keyboard.reportedColumn();
      this.awaitsReport = false;
    }
    const rewrapped = this.size.columns < before.columns && rewrapsOnResize(process.env);
    this.terminal.write(rewrapped ? this.region.eraseRewrapped(this.size.columns, reported) : this.region.erase());
    this.paint();
  }
}
