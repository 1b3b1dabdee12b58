// The files that a command line names.
import { closeSync, openSync, readFileSync, readSync, type Stats, statSync } from "node:fs";
import { homedir } from "node:os";
import type { Script } from "../../kernel/api/events.ts";
import { UsageError } from "./syntax.ts";

/** As much of a first line as Linux reads. */
const SHEBANG_BYTES = 256;

/** Whether the system would start Gluepad to run this file. */
export function isProgram(path: string): boolean {
  const stats = statsOf(path);
  if (stats instanceof Error || !stats.isFile() || !(stats.mode & 0o111)) return false;
  const start = Buffer.alloc(SHEBANG_BYTES);
  try {
    const descriptor = openSync(path, "r");
    readSync(descriptor, start);
    closeSync(descriptor);
  } catch {
    // Whoever reads the script reports why it cannot be read.
    return false;
  }
  return /^#!.*\b(gluepad|run)\b/.test(start.toString("latin1"));
}

/** Gives the path back, so that a mistyped name is caught before anything has run. */
export function existingFile(path: string, advice?: string): string {
  const stats = statsOf(path);
  if (!(stats instanceof Error) && !stats.isDirectory()) return path;
  const isMissing = stats instanceof Error && /^ENO(ENT|TDIR)$/.test(stats.code ?? "");
  const cause = isMissing ? "there is no such file" : stats instanceof Error ? stats.message : "it is a folder";
  throw new UsageError(`Cannot read "${path}": ${cause}${advice ? `. ${advice}` : ""}`);
}

/** The sandbox opens only regular files, so a pipe, as in `gluepad run <(curl …)`, is read here. */
export function scriptAt(path: string, advice?: string): Script {
  return statSync(existingFile(path, advice)).isFile() ? { path } : { code: readFileSync(path, "utf8") };
}

/** A shell leaves `~` alone after `=` or a comma. */
export function withHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, homedir);
}

function statsOf(path: string): Stats | NodeJS.ErrnoException {
  try {
    return statSync(path);
  } catch (error) {
    return error as NodeJS.ErrnoException;
  }
}
