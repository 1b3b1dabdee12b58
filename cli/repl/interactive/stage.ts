import type { Showing } from "../../../kernel/api/events.ts";
import type { Size } from "../../terminal/capabilities.ts";
import type { Keyboard } from "../../terminal/keyboard.ts";
import type { Key } from "../../terminal/keys.ts";
import type { Frame } from "../../terminal/live-region.ts";
import type { Session } from "../session.ts";
import type { CellRunner } from "./cell-runner.ts";
import { BLANK, type Screen } from "./screen.ts";
import type { TerminalOutput } from "./terminal-output.ts";

/** These end a scene. Any other key that is not the scene's ends it too, and goes on to the prompt. */
const CLOSING_KEYS = ["enter", "escape", "ctrl-c"];

/** Output that keys change. A state is never modified: `press` makes a new one. */
export interface Scene<State> {
  start: State;
  /** The state after a key, or nothing for a key that is not the scene's. It may be asked twice. */
  press(state: State, key: Key): State | undefined;
  /** Whether `draw` would show the same for both. */
  looksAlike(one: State, other: State): boolean;
  /** Runs as a cell does. The interpreter's display has the size that the legend leaves. */
  draw(state: State, signal: AbortSignal): Promise<Showing>;
  /** The rows below the output, which follow the keys at once. */
  legend(state: State, size: Size): string[];
  /** What stays in the scrollback in place of the legend. */
  summary(state: State): string;
}

interface Parts {
  keyboard: Keyboard;
  screen: Screen;
  output: TerminalOutput;
  runner: CellRunner;
  session: Session;
}

/** Gives the keyboard to a scene, and redraws it in place. Keys that come while it draws lead to one more drawing. */
export class Stage {
  constructor(private readonly parts: Parts) {}

  /** Prints the summary, and gives the last output for the caller to keep. */
  async play<State>(scene: Scene<State>): Promise<Showing> {
    const { keyboard, screen, output, runner } = this.parts;
    let state = scene.start;
    let showing: Showing = { shown: [] };
    let pictures = 1;
    let preview: { size: Size; rows: string[] } | undefined;
    const view = (size: Size): Frame => {
      if (preview?.size !== size) preview = { size, rows: output.preview(showing) };
      const legend = scene.legend(this.afterWaitingKeys(scene, state).state, size);
      // The last row is the spinner's.
      const rows = [...preview.rows.slice(0, Math.max(0, size.rows - legend.length - 1)), ...legend];
      return { rows: rows.slice(0, size.rows - 1) };
    };
    for (let drawn: State | undefined; ; ) {
      const { state: latest, count } = this.afterWaitingKeys(scene, state);
      for (let taken = 0; taken < count; taken++) keyboard.keys.remove(0);
      state = latest;
      if (drawn === undefined || !scene.looksAlike(drawn, state)) {
        showing = await runner.run((signal) => this.draw(scene, state, pictures, signal), view);
        // Where there are more than the window was shared among, one would hide the next, so they are drawn again.
        const found = showing.shown.filter((one) => "data" in one && "image/png" in one.data).length;
        [drawn, preview] = [found > pictures ? undefined : state, undefined];
        pictures = Math.max(pictures, found);
        continue;
      }
      screen.show((size) => ({ rows: [...view(size).rows, ""] }));
      const key = await keyboard.keys.take();
      const next = key && scene.press(state, key);
      if (next === undefined) {
        if (key && !CLOSING_KEYS.includes(key.name)) keyboard.keys.putBack(key);
        break;
      }
      state = next;
    }
    screen.show(BLANK);
    output.note(scene.summary(state));
    return showing;
  }

  private afterWaitingKeys<State>(scene: Scene<State>, from: State): { state: State; count: number } {
    const reached = { state: from, count: 0 };
    for (const key of this.parts.keyboard.keys.waiting) {
      const next = scene.press(reached.state, key);
      if (next === undefined) break;
      reached.state = next;
      reached.count++;
    }
    return reached;
  }

  private async draw<State>(
    scene: Scene<State>,
    state: State,
    pictures: number,
    signal: AbortSignal,
  ): Promise<Showing> {
    const { screen, session } = this.parts;
    const interpreter = await session.interpreter;
    const room = screen.size.rows - scene.legend(state, screen.size).length;
    interpreter.setDisplay({ rows: Math.max(1, Math.floor(room / pictures)) });
    return scene.draw(state, signal).finally(() => interpreter.setDisplay(screen.size));
  }
}
