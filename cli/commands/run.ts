import type { DisplayTarget, MimeBundle, Question, RunOptions, Script } from "../../kernel/api/events.ts";
import type { SandboxOptions } from "../../kernel/api/options.ts";
import { startedBy } from "../../kernel/api/remedies.ts";
import { expectEarlyExit } from "../../kernel/session/compiled-engine.ts";
import { Sandbox } from "../../kernel/session/sandbox.ts";
import { UsageError } from "../arguments/syntax.ts";
import { endCleanlyOnSignals } from "../process/signals.ts";
import { drained, STATUS } from "../process/standard-streams.ts";
import type * as Capabilities from "../terminal/capabilities.ts";
import { pictureOf } from "../terminal/graphics.ts";
import { LineReader } from "../terminal/lines.ts";
import { sanitize } from "../terminal/sanitize.ts";
import { asLines, plainText } from "../terminal/text.ts";

/** Absent where all output goes to files or pipes, which then need not wait for chalk to load. */
let terminal: typeof Capabilities | undefined;

/** `gluepad run`: prints what the scripts print, and nothing else unless they fail. */
export async function runScripts(scripts: Script[], args: string[], options: SandboxOptions): Promise<number> {
  const signal = interruption();
  expectEarlyExit();
  return runIn(await newSandbox(options), scripts, { args, signal });
}

/** `gluepad run --watch`: a save ends the run, if it has not ended, and starts another in a new sandbox. */
export async function watchScripts(scripts: Script[], args: string[], options: SandboxOptions): Promise<number> {
  const files = [...scripts.flatMap((script) => ("path" in script ? [script.path] : [])), ...(options.plugins ?? [])];
  if (files.length === 0) throw new UsageError("--watch needs a file to watch");
  const { nextSave } = await import("../process/watch.ts");
  const interrupt = interruption();
  while (!interrupt.aborted) {
    const run = new AbortController();
    const saved = nextSave(files, interrupt).finally(() => run.abort());
    try {
      const sandbox = await newSandbox(options);
      await runIn(sandbox, scripts, { args, signal: run.signal }).finally(() => sandbox.dispose());
    } catch (error) {
      process.stderr.write(sanitize(`gluepad: ${(error as Error).message}\n`, { color: false }));
    }
    if (!run.signal.aborted) process.stderr.write("gluepad: Waiting for a save. Ctrl-C ends.\n");
    await saved;
    if (!interrupt.aborted) process.stderr.write("gluepad: Running again.\n");
  }
  return STATUS.interrupted;
}

function interruption(): AbortSignal {
  const interrupt = new AbortController();
  endCleanlyOnSignals();
  process.on("SIGINT", () => interrupt.abort());
  return interrupt.signal;
}

async function newSandbox(options: SandboxOptions): Promise<Sandbox> {
  if (process.stdout.isTTY || process.stderr.isTTY) terminal = await import("../terminal/capabilities.ts");
  const sandbox = await Sandbox.create({ ...options, ...startedBy("command line"), display: displayTarget(), ask });
  return sandbox.on("stream", ({ name, text }) => print(name, text)).on("display", ({ data }) => show(data));
}

async function runIn(sandbox: Sandbox, scripts: Script[], options: RunOptions): Promise<number> {
  const result = await sandbox.run(scripts, options);
  if (options.signal?.aborted) return STATUS.interrupted;
  if (result.status === "ok") return STATUS.done;
  process.stderr.write(sanitize(asLines(result.error.traceback.join("\n")), { color: hasColor("stderr") }));
  return result.error.name === "UsageError" ? STATUS.usage : STATUS.failed;
}

function displayTarget(): Partial<DisplayTarget> {
  if (!terminal || !process.stdout.isTTY) return { kind: "text" };
  const { colorLevel, graphicsProtocol, sizeOf } = terminal;
  const graphics = graphicsProtocol(process.env) !== undefined;
  return { kind: "terminal", ...sizeOf(process.stdout), colorLevel: colorLevel(), graphics };
}

function hasColor(name: "stdout" | "stderr"): boolean {
  return Boolean(process[name].isTTY) && terminal !== undefined && terminal.colorLevel() > 0;
}

/** A file or a pipe gets exactly what the script wrote. */
function print(name: "stdout" | "stderr", text: string): Promise<void> {
  process[name].write(process[name].isTTY ? sanitize(text, { color: hasColor(name) }) : text);
  return drained();
}

function show(data: MimeBundle): Promise<void> {
  const picture =
    process.stdout.isTTY &&
    terminal &&
    pictureOf(data, terminal.graphicsProtocol(process.env), terminal.sizeOf(process.stdout));
  if (!picture) return print("stdout", asLines(plainText(data)));
  process.stdout.write(picture);
  return drained();
}

/** Opened by the first `prompt()`, so that a script without one leaves its input to the next program. */
let input: LineReader | undefined;

async function ask(question: Question, signal: AbortSignal): Promise<string> {
  if (question.kind === "permission") return "no";
  const { message } = question;
  // Only a terminal echoes the answer, and so ends the line.
  print("stderr", process.stdin.isTTY ? message.replace(/(?<=\S)$/, " ") : asLines(message));
  input ??= new LineReader(process.stdin);
  return input.answer(signal);
}
