import type { Question } from "../../../kernel/api/events.ts";
import type { Size } from "../../terminal/capabilities.ts";
import type { Keyboard } from "../../terminal/keyboard.ts";
import type { Frame } from "../../terminal/live-region.ts";
import { literal } from "../../terminal/sanitize.ts";
import { SPINNER_STEP_MS } from "../components/status.tsx";
import { EMPTY_EDITOR, edit } from "../editor/editor.ts";
import { wordingOf } from "../questions.ts";
import { answerFrame, statusFrame } from "./frames.tsx";
import { BLANK, type Screen, type View } from "./screen.ts";
import type { TerminalOutput } from "./terminal-output.ts";

/** A quick cell shows no spinner. */
const SPINNER_DELAY_MS = 200;

/** Has the keyboard and the screen while a cell runs: the spinner, Ctrl-C, and the script's questions. */
export class CellRunner {
  /** When the running cell began, not counting the time that it waited for answers. */
  private startedAt: number | undefined;
  private backdrop: View = BLANK;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly screen: Screen,
    private readonly output: TerminalOutput,
  ) {}

  /** `backdrop` stays on show above the spinner. */
  async run<Result>(job: (signal: AbortSignal) => Promise<Result>, backdrop: View = BLANK): Promise<Result> {
    const { keyboard, screen, output } = this;
    const interrupt = new AbortController();
    const watchForCtrlC = (): void => {
      const index = keyboard.keys.waiting.findIndex(({ name }) => name === "ctrl-c");
      if (index < 0) return;
      keyboard.keys.remove(index);
      interrupt.abort();
    };
    const ticker = setInterval(() => screen.refresh(), SPINNER_STEP_MS);
    keyboard.on("keys", watchForCtrlC);
    watchForCtrlC();
    this.startedAt = performance.now();
    this.backdrop = backdrop;
    output.begin();
    screen.show(this.running);
    try {
      return await job(interrupt.signal);
    } finally {
      clearInterval(ticker);
      keyboard.off("keys", watchForCtrlC);
      this.startedAt = undefined;
      screen.show(BLANK);
      output.end();
    }
  }

  /** Rejects if the user gives no answer. */
  async ask(question: Question, signal: AbortSignal): Promise<string> {
    // Between cells the keys belong to the prompt.
    if (this.startedAt === undefined) throw new Error("Only a running cell can ask a question");
    const elapsedMs = performance.now() - this.startedAt;
    const { lead, label } = wordingOf(question, this.screen.size.columns);
    this.output.release();
    this.screen.show(BLANK);
    this.screen.print(lead);
    try {
      const read = (): Promise<string> => this.readAnswer(label, signal);
      if (question.kind === "prompt") return await read();
      await this.screen.refresh();
      return await this.keyboard.keys.withoutTypeAhead(signal, read);
    } finally {
      if (this.startedAt !== undefined) {
        this.startedAt = performance.now() - elapsedMs;
        this.screen.show(this.running);
      }
    }
  }

  private async readAnswer(label: string, signal: AbortSignal): Promise<string> {
    let editor = EMPTY_EDITOR;
    if (!signal.aborted) this.screen.show((size) => answerFrame(label, editor, size));
    for (;;) {
      const key = await this.keyboard.keys.take(signal);
      const givesUp = !key || (key.name === "ctrl-d" && editor.text === "");
      if (givesUp || key.name === "enter") {
        this.screen.print(`${label}${literal(editor.text)}\n`);
        if (givesUp) throw new Error("The question was not answered");
        return editor.text;
      }
      editor = edit(editor, key);
      this.screen.refresh();
    }
  }

  private readonly running: View = (size: Size): Frame => {
    const { jobs } = this.output;
    const heldRows = [...this.output.heldRows, ...this.backdrop(size).rows];
    const elapsedMs = performance.now() - (this.startedAt ?? 0);
    const typedAhead = this.keyboard.keys.waiting
      .slice(0, size.columns)
      .reduce(
        (editor, key) => edit(editor, key.name === "enter" ? { name: "text", text: " ⏎ " } : key),
        EMPTY_EDITOR,
      ).text;
    const status =
      elapsedMs < SPINNER_DELAY_MS ? [""] : statusFrame({ elapsedMs, jobs: [...jobs.values()], typedAhead }, size).rows;
    return { rows: [...heldRows.slice(0, size.rows - status.length), ...status] };
  };
}
