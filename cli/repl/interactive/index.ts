import chalk from "chalk";
import type { Showing } from "../../../kernel/api/events.ts";
import { STATUS } from "../../process/standard-streams.ts";
import { colorLevel, graphicsProtocol, sizeOf } from "../../terminal/capabilities.ts";
import { Keyboard } from "../../terminal/keyboard.ts";
import { named } from "../../terminal/keys.ts";
import { RawMode } from "../../terminal/raw-mode.ts";
import { load } from "../commands.ts";
import { HistoryFile, historyPath } from "../history-file.ts";
import { banner } from "../listings.ts";
import { type Outcome, Session, type Start } from "../session.ts";
import { CellRunner } from "./cell-runner.ts";
import { InputReader } from "./input-reader.ts";
import { panelScene } from "./panel-scene.tsx";
import { BLANK, Screen } from "./screen.ts";
import { Stage } from "./stage.ts";
import { TerminalOutput } from "./terminal-output.ts";
import { viewScene } from "./view-scene.ts";

/** The full REPL. It takes input while the interpreter is still starting. */
export async function runInteractive(start: Start, files: string[]): Promise<number> {
  const protocol = graphicsProtocol(process.env);
  chalk.level = colorLevel();
  const keyboard = new Keyboard(process.stdin);
  const screen = new Screen(process.stdout, keyboard);
  const rawMode = new RawMode(
    () => screen.erase(),
    () => screen.refresh(),
  );
  keyboard.on("suspend", () => rawMode.suspend());
  process.on("SIGINT", () => keyboard.receive([named("ctrl-c")]));

  const output = new TerminalOutput(screen, protocol);
  const runner = new CellRunner(keyboard, screen, output);
  output.note(banner());
  const history = new HistoryFile(historyPath(), (message) => output.error(message));
  const starting = screen.refresh().then(() =>
    start({
      // PNGs are made even where the terminal cannot draw them, since a saved notebook can.
      display: { kind: "terminal", ...screen.size, colorLevel: chalk.level, graphics: true, controls: true },
      ask: (question, signal) => runner.ask(question, signal),
    }),
  );
  const session = new Session(starting, output);
  const reader = new InputReader({ keyboard, screen, rawMode, session, history });
  const stage = new Stage({ keyboard, screen, output, runner, session });

  /** Runs a cell or a command, and then lets the user work what it has left. */
  const run = async (job: (signal: AbortSignal) => Promise<Outcome>): Promise<Outcome> => {
    const outcome = await runner.run(job);
    for (const panel of session.panels.splice(0)) {
      const interpreter = await session.interpreter;
      const play = (): Promise<Showing> =>
        panel.view
          ? stage.play(viewScene(panel.id, panel.view, interpreter))
          : stage.play(panelScene(panel, interpreter));
      if (outcome === "ok") session.keep(await play());
      await interpreter.closePanel(panel.id);
    }
    return outcome;
  };
  const converse = async (): Promise<void> => {
    for (const file of files) await run((signal) => load(session, file, signal));
    for (;;) {
      screen.print("\n");
      const input = await reader.read();
      if (input === undefined) return;
      if (input === "") continue;
      history.add(input);
      if ((await run((signal) => session.run(input, signal))) === "exit") return;
    }
  };
  const followSize = async (): Promise<void> => {
    const interpreter = await session.interpreter;
    const tell = (): void => interpreter.setDisplay(sizeOf(process.stdout));
    process.stdout.on("resize", tell);
    tell();
  };

  try {
    await Promise.all([converse(), followSize()]);
  } finally {
    screen.show(BLANK);
    rawMode.leave();
    process.stdin.destroy();
  }
  await (await session.interpreter).dispose();
  return STATUS.done;
}
