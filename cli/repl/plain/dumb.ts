import chalk from "chalk";
import type { Question } from "../../../kernel/api/events.ts";
import { STATUS } from "../../process/standard-streams.ts";
import { LineReader } from "../../terminal/lines.ts";
import { load } from "../commands.ts";
import { banner } from "../listings.ts";
import { continuationPrompt, inputPrompt } from "../prompts.ts";
import { wordingOf } from "../questions.ts";
import { Session, type Start } from "../session.ts";
import { PlainOutput } from "./plain-output.ts";

/** A REPL with no control sequences. The terminal's own line editing does the rest. */
export async function runDumb(start: Start, files: string[]): Promise<number> {
  chalk.level = 0;
  const reader = new LineReader(process.stdin);
  const output = new PlainOutput(true);
  const starting = start({
    display: { kind: "text", columns: output.columns },
    ask: (question, signal) => ask(question, reader, signal),
  });
  const session = new Session(starting, output);
  let interrupt = new AbortController();
  process.on("SIGINT", () => {
    say("\n");
    interrupt.abort();
    session.stopTimers();
  });

  say(`${banner()}\n`);
  const interpreter = await session.interpreter;
  for (const file of files) await load(session, file, interrupt.signal);
  for (;;) {
    interrupt = new AbortController();
    const input = await readInput(reader, session, interrupt.signal);
    if (interrupt.signal.aborted || input === "") continue;
    if (input === undefined || (await session.run(input, interrupt.signal)) === "exit") break;
  }
  if (reader.failure) output.error(reader.failure);
  process.stdin.destroy();
  await interpreter.dispose();
  return reader.failure ? STATUS.failed : STATUS.done;
}

/** Prompts are for the person, even when the results go to a file. */
function say(text: string): void {
  (process.stdout.isTTY ? process.stdout : process.stderr).write(text);
}

async function readInput({ lines }: LineReader, session: Session, signal: AbortSignal): Promise<string | undefined> {
  const entered: string[] = [];
  do {
    say(entered.length === 0 ? `\n${inputPrompt(session.count)}` : continuationPrompt(session.count));
    const line = await lines.take(signal);
    if (line === undefined) {
      if (!signal.aborted) say("\n");
      return undefined;
    }
    entered.push(line);
  } while (!(await session.isReady(entered.join("\n"))));
  return entered.join("\n").trim();
}

async function ask(question: Question, reader: LineReader, signal: AbortSignal): Promise<string> {
  const { lead, label } = wordingOf(question, process.stderr.columns || 80);
  const read = (): Promise<string> => {
    say(label);
    return reader.answer(signal);
  };
  say(lead);
  if (question.kind === "prompt") return read();
  // The terminal holds back a half-typed line, which would become the start of the answer. Raw mode releases it.
  process.stdin.setRawMode(true);
  return reader.lines.withoutTypeAhead(signal, () => {
    process.stdin.setRawMode(false);
    const unfinished = reader.takeUnfinished();
    if (unfinished.includes("\x03")) process.kill(process.pid, "SIGINT");
    return read();
  });
}
