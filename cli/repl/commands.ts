import { readScript } from "../../kernel/runtime/script-file.ts";
import { withHome } from "../arguments/files.ts";
import { helpText, variableTable } from "./listings.ts";
import type { Outcome, Session } from "./session.ts";

export interface Command {
  name: string;
  /** How its argument is written. Only commands that take a file have one. */
  argument?: string;
  summary: string;
  run(session: Session, argument: string, signal: AbortSignal): Promise<Outcome> | Promise<void>;
}

export const COMMANDS: Command[] = [
  {
    name: ".help",
    summary: "List the commands and keys",
    run: async ({ output }) => output.note(helpText(COMMANDS)),
  },
  {
    name: ".vars",
    summary: "List your variables",
    run: async ({ output, interpreter }) =>
      output.note(variableTable(await (await interpreter).variables(), output.columns)),
  },
  {
    name: ".load",
    argument: "FILE",
    summary: "Run a file here",
    run: (session, file, signal) => load(session, pathIn(file), signal),
  },
  {
    name: ".save",
    argument: "[-f] FILE",
    summary: "Write the cells as a script, or as FILE.ipynb; -f overwrites",
    run: save,
  },
  { name: ".reset", summary: "Forget all variables", run: (session, _, signal) => session.run("%reset", signal) },
  { name: ".clear", summary: "Clear the screen", run: async ({ output }) => output.clearScreen() },
  { name: ".exit", summary: "Leave", run: async () => "exit" },
];

/** No statement can start with a dot and a letter, so such input is a command, if only a mistyped one. */
export function isCommand(input: string): boolean {
  return /^\s*\.[a-z]/i.test(input);
}

/** Whether a line carries on a chain of calls, as `.map(f)` and `.load(file)` do and `.load file` does not. */
export function continuesChain(line: string): boolean {
  const [word] = line.trim().split(/\s/, 1);
  return /^\??\.[^\d.]/.test(word) && !COMMANDS.some(({ name }) => name === word);
}

export async function runCommand(input: string, session: Session, signal: AbortSignal): Promise<Outcome> {
  const [word] = input.trim().split(/\s/, 1);
  const argument = input.trim().slice(word.length).trim();
  const command = COMMANDS.find(({ name }) => name === word);
  try {
    if (!command) throw new Error(`${word} is not a command. These are: ${COMMANDS.map(({ name }) => name).join(" ")}`);
    if (Boolean(argument) !== Boolean(command.argument) || argument === "-f" || argument.includes("\n")) {
      throw new Error(`Usage: ${word} ${command.argument ?? "(with nothing after it)"}`);
    }
    return (await command.run(session, argument, signal)) ?? "ok";
  } catch (error) {
    session.output.error((error as Error).message);
    return "failed";
  }
}

export function load(session: Session, path: string, signal: AbortSignal): Promise<Outcome> {
  const loaded = readScript(path);
  return session.runCell(`%load ${path}`, (interpreter, cell) => {
    cell.loaded = loaded;
    return interpreter.executeFile(path, { count: cell.count, signal });
  });
}

async function save({ transcript, saved, output }: Session, argument: string): Promise<void> {
  const { saveCells } = await import("./save/index.ts");
  const file = argument.replace(/^-f\s+/, "");
  const path = pathIn(file);
  output.note(saveCells(transcript.cells, path, { overwrite: file !== argument || saved.has(path) }));
  saved.add(path);
}

/** People write paths as they would for a shell, or for a string. */
export function pathIn(argument: string): string {
  return withHome(argument.replace(/^(["'])(.*)\1$/, "$2"));
}
