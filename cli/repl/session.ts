import type { Panel } from "../../kernel/api/controls.ts";
import type { CellResult, RunOptions, Script, Showing } from "../../kernel/api/events.ts";
import type { Interpreter } from "../../kernel/api/interpreter.ts";
import type { SandboxOptions } from "../../kernel/api/options.ts";
import { plainText } from "../terminal/text.ts";
import { isCommand, runCommand } from "./commands.ts";
import { scan } from "./editor/syntax.ts";
import type { Output } from "./output.ts";
import { type Cell, Transcript } from "./save/transcript.ts";

export interface ReplInterpreter extends Interpreter {
  run(scripts: Script[], options?: RunOptions): Promise<CellResult>;
}

/** Starts the interpreter, with what the front end adds to the user's options. */
export type Start = (own: Pick<SandboxOptions, "ask" | "display">) => Promise<ReplInterpreter>;

export type Outcome = "ok" | "failed" | "exit";

/** Numbers the inputs, hands them to the interpreter or to a command, and shows what comes back. */
export class Session {
  readonly transcript: Transcript = new Transcript();
  /** The files that `.save` has written, and so may write again. */
  readonly saved: Set<string> = new Set();
  /** The controls that cells have made, and that the user has not had yet. */
  readonly panels: Panel[] = [];
  readonly interpreter: Promise<ReplInterpreter>;

  constructor(
    starting: Promise<ReplInterpreter>,
    readonly output: Output,
  ) {
    this.interpreter = starting.then((interpreter) => this.listenTo(interpreter));
  }

  /** The number of the next cell. */
  get count(): number {
    return this.transcript.cells.length + 1;
  }

  /** Whether Enter should run this, rather than add a line. */
  async isReady(input: string): Promise<boolean> {
    return isCommand(input) || (await (await this.interpreter).isComplete(input)) !== "incomplete";
  }

  async run(input: string, signal: AbortSignal): Promise<Outcome> {
    if (isCommand(input)) return runCommand(input, this, signal);
    if (await this.asksToLeave(input)) return "exit";
    return this.runCell(input, (interpreter, { count }) => interpreter.execute(input, { count, signal }));
  }

  /** Records `code` as the next cell, with whatever `execute` shows and gives. */
  async runCell(
    code: string,
    execute: (interpreter: ReplInterpreter, cell: Cell) => Promise<CellResult>,
  ): Promise<Outcome> {
    const cell = this.transcript.begin(code);
    const result = await execute(await this.interpreter, cell);
    cell.result = result;
    return this.show(result.status === "ok" && hidesResult(code) ? { status: "ok" } : result, cell.count);
  }

  /** Lets the timers that cells have left run out, as those of a script do. */
  async awaitTimers(signal: AbortSignal): Promise<Outcome> {
    return this.show(await (await this.interpreter).run([], { signal }), this.count);
  }

  /** Shows output that was gathered, and records it with the latest cell. */
  keep({ shown, error }: Showing): void {
    for (const event of shown) {
      for (const sink of [this.transcript, this.output]) {
        if ("text" in event) sink.stream(event);
        else sink.display(event);
      }
    }
    if (error) this.output.error(error.traceback.join("\n"));
  }

  /** For Ctrl-C at the prompt. An interpreter that failed to start is reported elsewhere. */
  stopTimers(): void {
    this.interpreter.then((interpreter) => interpreter.interrupt()).catch(() => {});
  }

  private show(result: CellResult, count: number): Outcome {
    if (result.status !== "ok") {
      this.output.error(result.error.traceback.join("\n"));
      return "failed";
    }
    if (result.page) this.output.note(plainText(result.page));
    if (result.value) this.output.result(count, result.value);
    return "ok";
  }

  /** `exit` and `quit()` are what people try first. A variable of that name comes before the habit. */
  private async asksToLeave(input: string): Promise<boolean> {
    const word = /^(exit|quit)(\(\))?$/.exec(input)?.[1];
    return word !== undefined && !(await (await this.interpreter).variables()).some(({ name }) => name === word);
  }

  private listenTo(interpreter: ReplInterpreter): ReplInterpreter {
    const { output, transcript } = this;
    return interpreter
      .on("stream", (event) => {
        transcript.stream(event);
        output.stream(event);
        return output.drained();
      })
      .on("display", (event) => {
        transcript.display(event);
        output.display(event);
        return output.drained();
      })
      .on("clear", (event) => {
        transcript.clear();
        output.clear(event);
      })
      .on("controls", (panel) => this.panels.push(panel))
      .on("progress", (event) => output.progress(event));
  }
}

/** IPython's habit is a setting, since people who write TypeScript end every line so. */
function hidesResult(code: string): boolean {
  if (process.env.GLUEPAD_SEMICOLON !== "hide") return false;
  return scan(code).tokens.findLast(({ type }) => !/Comment|Space|Terminator/.test(type))?.value === ";";
}
