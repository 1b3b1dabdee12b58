import { CLI, TerminalSession } from "./terminal.ts";

/** The REPL on a pseudo-terminal. */
export class Repl extends TerminalSession {
  constructor({ command = CLI, ...options }) {
    super(command, options);
  }

  /** The number in the prompt that the cursor is at, if nothing has been typed there. */
  get emptyPrompt() {
    const prompt = /^In \[(\d+)\]:$/.exec(this.cursorLine);
    return prompt && this.cursor.column === prompt[0].length + 1 ? Number(prompt[1]) : undefined;
  }

  /** The input at the last prompt, with all that stands below it. */
  get input() {
    return this.text.split(/^In \[\d+\]: ?/m).at(-1);
  }

  /** What stands between the last two prompts. */
  get lastCell() {
    return this.text
      .split(/^In \[\d+\]: ?/m)
      .at(-2)
      .trimEnd();
  }

  get prompts() {
    return this.text.match(/^In \[\d+\]:/gm)?.length ?? 0;
  }

  /** Waits for a new prompt after `action`, and gives what the cell left on the screen. */
  async cellAfter(action) {
    const before = this.prompts;
    await action();
    await this.until(() => this.emptyPrompt && this.prompts > before);
    return this.lastCell;
  }

  enter(keys) {
    return this.cellAfter(() => this.type(`${keys}\r`));
  }

  /** Types, and waits until the input is as expected. */
  async expectInput(keys, expected) {
    this.type(keys);
    const matches = () => (typeof expected === "string" ? this.input === expected : expected.test(this.input));
    await this.until(matches);
  }

  /** Drops the input, and clears the window and the emulator's scrollback. */
  async startAfresh() {
    await this.cellAfter(() => this.type("\x07x\x1b[H\x03"));
    this.terminal.write("\x1b[3J");
    this.type("\x0c");
    await this.until(() => this.cursor.row === 0 && this.emptyPrompt);
  }
}
