import type { SandboxOptions } from "../../kernel/api/options.ts";
import { startedBy } from "../../kernel/api/remedies.ts";
import { Sandbox } from "../../kernel/session/sandbox.ts";
import { endCleanlyOnSignals } from "../process/signals.ts";
import { chooseDialect } from "../repl/editor/dialect.ts";
import type { Start } from "../repl/session.ts";

/** Runs `files`, then reads input until it ends. Resolves to the exit status. */
export async function startRepl(options: SandboxOptions, files: string[]): Promise<number> {
  endCleanlyOnSignals();
  chooseDialect(options.language ?? "typescript");
  const allowRead = [...(options.allowRead ?? []), process.cwd()];
  const start: Start = (own) => Sandbox.create({ ...options, ...own, ...startedBy("command line"), allowRead });
  if (!process.stdin.isTTY) return (await import("../repl/plain/piped.ts")).runPiped(start, files);
  if (!process.stdout.isTTY || process.env.TERM === "dumb")
    return (await import("../repl/plain/dumb.ts")).runDumb(start, files);
  return (await import("../repl/interactive/index.ts")).runInteractive(start, files);
}
