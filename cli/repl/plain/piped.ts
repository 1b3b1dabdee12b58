import { STATUS } from "../../process/standard-streams.ts";
import { LineReader } from "../../terminal/lines.ts";
import { load } from "../commands.ts";
import { type Outcome, Session, type Start } from "../session.ts";
import { PlainOutput } from "./plain-output.ts";
import { readStatement } from "./statements.ts";

/** Evaluates piped input a statement at a time, and goes on after errors. */
export async function runPiped(start: Start, files: string[]): Promise<number> {
  const reader = new LineReader(process.stdin);
  const output = new PlainOutput(false);
  const starting = start({
    display: { kind: "text", columns: output.columns },
    ask: async (question, signal) => {
      // A pipe is all typed ahead, so it grants nothing.
      if (question.kind === "permission") return "no";
      output.error(question.message);
      return reader.answer(signal);
    },
  });
  const session = new Session(starting, output);
  const interpreter = await session.interpreter;
  const stop = new AbortController();
  process.once("SIGINT", () => {
    stop.abort();
    reader.lines.close();
  });

  const outcomes = new Set<Outcome>();
  for (const file of files) outcomes.add(await load(session, file, stop.signal));
  while (!outcomes.has("exit")) {
    const input = await readStatement(reader.lines, (code) => session.isReady(code));
    if (input === undefined || stop.signal.aborted) break;
    outcomes.add(await session.run(input, stop.signal));
    await output.drained();
  }
  if (!outcomes.has("exit") && !stop.signal.aborted) outcomes.add(await session.awaitTimers(stop.signal));
  if (reader.failure) output.error(reader.failure);
  process.stdin.destroy();
  await interpreter.dispose();
  if (stop.signal.aborted) return STATUS.interrupted;
  return outcomes.has("failed") || reader.failure ? STATUS.failed : STATUS.done;
}
