import chalk from "chalk";
import type { Keyboard } from "../../terminal/keyboard.ts";
import { named } from "../../terminal/keys.ts";
import type { RawMode } from "../../terminal/raw-mode.ts";
import { continuesChain, isCommand } from "../commands.ts";
import { draftOf } from "../editor/draft.ts";
import { change, EMPTY_EDITOR, edit } from "../editor/editor.ts";
import { openMenu } from "../editor/menu.ts";
import { EMPTY_PROMPT, type Prompt, press } from "../editor/prompt.ts";
import { suggestionFor } from "../editor/recall.ts";
import type { HistoryFile } from "../history-file.ts";
import type { Session } from "../session.ts";
import { completeCommand } from "./command-completion.ts";
import { editExternally } from "./external-editor.ts";
import { enteredInput, promptFrame, type Viewport } from "./frames.tsx";
import { Hints } from "./hints.ts";
import { BLANK, type Screen } from "./screen.ts";

export interface InputParts {
  keyboard: Keyboard;
  screen: Screen;
  rawMode: RawMode;
  session: Session;
  history: HistoryFile;
}

/** Feeds keys to the prompt's state machine, and carries out its requests. Later keys wait meanwhile. */
export class InputReader {
  private prompt: Prompt = EMPTY_PROMPT;
  private readonly hints: Hints;

  constructor(private readonly parts: InputParts) {
    this.hints = new Hints(parts.session.interpreter, () => parts.screen.refresh());
  }

  /** The next input, which is empty if it was dropped. Gives nothing when the user leaves. */
  async read(): Promise<string | undefined> {
    const { keyboard, screen, session, history } = this.parts;
    const viewport: Viewport = { top: 0 };
    screen.show((size) => {
      const { prompt, suggestion, hints } = this;
      hints.follow(prompt.editor);
      return promptFrame({ count: session.count, prompt, suggestion, hint: hints.current }, viewport, size);
    });
    for (;;) {
      const key = await keyboard.keys.take();
      if (!key) return undefined;
      this.prompt = press(this.prompt, key, { history: history.entries, suggestion: this.suggestion });
      screen.refresh();
      switch (this.prompt.request) {
        case "exit":
          this.finish("");
          return undefined;
        case "cancel":
          if (this.finish(chalk.dim("^C")) === "") {
            session.output.note(chalk.dim("Ctrl-D or .exit leaves."));
            session.stopTimers();
          }
          return "";
        case "submit":
          if (await this.isReady()) return this.finish("");
          this.addLine();
          break;
        case "complete":
          await this.complete();
          break;
        case "open-editor":
          this.openEditor();
          break;
        case "clear-screen":
          screen.clear();
      }
      screen.refresh();
    }
  }

  /** Without colour, a suggestion could not be told from what was typed. */
  private get suggestion(): string {
    const { editor, menu, search, recall } = this.prompt;
    return chalk.level === 0 || menu || search || recall ? "" : suggestionFor(this.parts.history.entries, editor);
  }

  /** Text that is already waiting after a line break: the next line of a paste that the terminal did not bracket. */
  private get nextLine(): string {
    const [next] = this.parts.keyboard.keys.waiting;
    return next?.name === "text" ? next.text : "";
  }

  private async isReady(): Promise<boolean> {
    const { text } = this.prompt.editor;
    if (text.trim() === "" || isCommand(text)) return true;
    return !continuesChain(this.nextLine) && this.parts.session.isReady(text);
  }

  private addLine(): void {
    const bringsIndentation = this.nextLine.startsWith(" ");
    const key = bringsIndentation ? { name: "paste", text: "\n" } : named("alt-enter");
    this.prompt = { editor: edit(this.prompt.editor, key) };
  }

  private async complete(): Promise<void> {
    const { editor } = this.prompt;
    const { keyboard, session } = this.parts;
    const { interpreter, output } = session;
    try {
      const completions =
        completeCommand(editor) ??
        (await keyboard.unlessTypedOver((await interpreter).complete(editor.text, editor.cursor)));
      if (completions) this.prompt = openMenu(editor, completions);
    } catch (error) {
      output.error(`Cannot complete this: ${(error as Error).message}`);
    }
  }

  private openEditor(): void {
    const { editor } = this.prompt;
    try {
      this.prompt = { editor: change(editor, draftOf(this.parts.rawMode.lend(() => editExternally(editor.text)))) };
    } catch (error) {
      this.parts.session.output.error(`${(error as Error).message}. The input is as it was.`);
    }
  }

  /** Moves the input to the scrollback. */
  private finish(mark: string): string {
    const { screen, session } = this.parts;
    const { text, killed } = this.prompt.editor;
    const input = text.trimEnd();
    screen.show(BLANK);
    screen.print(`${enteredInput(session.count, input)}${mark}\n`);
    this.prompt = { editor: { ...EMPTY_EDITOR, killed } };
    this.hints.follow(EMPTY_EDITOR);
    return input;
  }
}
