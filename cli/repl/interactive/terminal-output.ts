import chalk from "chalk";
import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";
import type { MimeBundle, Rendering, SandboxEvents, Showing } from "../../../kernel/api/events.ts";
import type { GraphicsProtocol } from "../../terminal/capabilities.ts";
import { pictureOf } from "../../terminal/graphics.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { asLines, plainText } from "../../terminal/text.ts";
import type { Output } from "../output.ts";
import { outputPrompt } from "../prompts.ts";
import type { Screen } from "./screen.ts";

/** Output that the running cell may still replace or clear. */
interface Held {
  id?: string;
  /** Its rows while it is held. */
  rows: string[];
  /** What goes into the scrollback in the end. */
  final(): string;
}

/** Rows that are kept free for the spinner, or the next prompt. */
const MARGIN = 2;

/**
 * Sends output to the scrollback as soon as it is final. A display, what follows it, and all that follows a
 * `clearOutput()` are held in the redrawn part of the screen until the cell ends or they no longer fit.
 */
export class TerminalOutput implements Output {
  /** The long jobs that are under way. */
  readonly jobs: Map<string, SandboxEvents["progress"]> = new Map();
  private held: Held[] = [];
  private isRunning: boolean = false;
  private hasCleared: boolean = false;
  private clearsAtNext: boolean = false;

  constructor(
    private readonly screen: Screen,
    private readonly protocol: GraphicsProtocol | undefined,
  ) {}

  get columns(): number {
    return this.screen.size.columns;
  }

  get heldRows(): string[] {
    return this.held.flatMap(({ rows }) => rows);
  }

  begin(): void {
    this.isRunning = true;
  }

  end(): void {
    this.release();
    this.jobs.clear();
    this.isRunning = this.hasCleared = this.clearsAtNext = false;
  }

  /** Makes all held output final. */
  release(): void {
    for (const { final } of this.held.splice(0)) this.screen.print(final());
  }

  /** The rows of output that is not final. */
  preview({ shown, error }: Showing): string[] {
    const parts = shown.map((one) => ("text" in one ? streamLines(one) : safeLines(plainText(one.data))));
    return this.rowsOf(parts.join("") + (error ? errorLines(error.traceback.join("\n")) : ""));
  }

  stream(event: SandboxEvents["stream"]): void {
    const shown = streamLines(event);
    if (this.hasCleared || this.held.length > 0) this.hold({ rows: this.rowsOf(shown), final: () => shown });
    else this.screen.print(shown);
  }

  display({ id, data, update }: SandboxEvents["display"]): void {
    const final = (): string => this.picture(data) ?? safeLines(plainText(data));
    const mayChange = update || this.hasCleared;
    this.hold({ id, rows: this.rowsOf(safeLines(plainText(data))), final }, mayChange);
    // A real picture cannot be redrawn, and should not wait for the end of a long cell.
    if (!mayChange && this.protocol && "image/png" in data) this.release();
  }

  clear({ wait }: SandboxEvents["clear"]): void {
    this.hasCleared = this.isRunning;
    this.clearsAtNext = wait;
    if (!wait) this.held = [];
    this.screen.refresh();
  }

  progress(job: SandboxEvents["progress"]): void {
    if (job.finished) this.jobs.delete(job.id);
    else this.jobs.set(job.id, job);
  }

  result(count: number, { data }: Rendering): void {
    const picture = this.picture(data);
    const lines = picture ?? (safeLines(plainText(data)) || "\n");
    const fitsBeside =
      !picture &&
      lines.indexOf("\n") === lines.length - 1 &&
      stringWidth(outputPrompt(count, true) + lines.slice(0, 4000)) <= this.columns;
    this.release();
    this.screen.print(chalk.red(outputPrompt(count, fitsBeside)) + lines);
  }

  note(text: string): void {
    this.release();
    this.screen.print(safeLines(text));
  }

  error(text: string): void {
    this.release();
    this.screen.print(errorLines(text));
  }

  clearScreen(): void {
    this.screen.clear();
  }

  drained(): Promise<void> {
    return this.screen.refresh();
  }

  /** With `stays`, output that is too tall by itself is shown in part, rather than scrolled by at every change. */
  private hold(output: Held, stays: boolean = false): void {
    if (this.clearsAtNext) this.clear({ wait: false });
    const index = output.id === undefined ? -1 : this.held.findIndex(({ id }) => id === output.id);
    this.held[index < 0 ? this.held.length : index] = output;
    while (this.held.length > Number(stays) && this.heldRows.length > this.screen.size.rows - MARGIN) {
      this.screen.print(this.held[0].final());
      this.held.shift();
    }
    if (!this.isRunning) this.release();
  }

  /** No more than a window can show, and one over. */
  private rowsOf(lines: string): string[] {
    const { columns, rows } = this.screen.size;
    const wrap = (line: string): string[] =>
      stringWidth(line) <= columns
        ? [line]
        : wrapAnsi(line, columns, { hard: true, trim: false, wordWrap: false }).split("\n");
    // No cell needs more characters than this, with both its colours.
    const start = lines.slice(0, Math.min(lines.length - 1, 64 * columns * rows));
    const reset = chalk.level > 0 ? "\x1b[0m" : "";
    const shown = start.replaceAll("\t", "    ").split("\n", rows).flatMap(wrap);
    return lines === "" ? [] : shown.slice(0, rows).map((row) => row + reset);
  }

  private picture(data: MimeBundle): string | undefined {
    return pictureOf(data, this.protocol, this.screen.size);
  }
}

function safeLines(text: string): string {
  return sanitize(asLines(text), { color: chalk.level > 0 });
}

function streamLines({ name, text }: SandboxEvents["stream"]): string {
  return name === "stderr" ? tinted(safeLines(text)) : safeLines(text);
}

function errorLines(text: string): string {
  return tinted(safeLines(text), chalk.red);
}

/** Colours lines that bring no colours of their own. */
function tinted(lines: string, paint: (text: string) => string = chalk.yellow): string {
  return lines === "" || lines.includes("\x1b") ? lines : `${paint(lines.slice(0, -1))}\n`;
}
