import type { SandboxOptions } from "../../kernel/options.ts";
import { startedBy } from "../../kernel/remedies.ts";
import { Sandbox } from "../../kernel/sandbox.ts";
import { endCleanlyOnSignals } from "../signals.ts";
import type { Start } from "./session.ts";

/** Runs `files`, then reads input until it ends. Resolves to the exit status. */
export async function startRepl(options: SandboxOptions, files: string[]): Promise<number> {
  endCleanlyOnSignals();
  const allowRead = [...(options.allowRead ?? []), process.cwd()];
  const start: Start = (own) => Sandbox.create({ ...options, ...own, ...startedBy("command line"), allowRead });
  if (!process.stdin.isTTY) return (await import("./plain/piped.ts")).runPiped(start, files);
  if (!process.stdout.isTTY || process.env.TERM === "dumb")
    return (await import("./plain/dumb.ts")).runDumb(start, files);
  return (await import("./interactive/index.ts")).runInteractive(start, files);
}
