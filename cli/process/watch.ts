import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { specifiersIn } from "../../kernel/javascript/analysis/quick/imports.ts";
import { candidatesFor } from "../../kernel/javascript/compiler/import-paths.ts";

/** Looking is cheap for a few files, and unlike the system's notices it works with every editor and every disk. */
const INTERVAL_MS = 100;

/** Settles when one of these files, or of those that they import, has been saved, or `signal` aborts. */
export async function nextSave(paths: string[], signal: AbortSignal): Promise<void> {
  const files = withImports(paths);
  const look = (): string => files.map(versionOf).join();
  const first = look();
  // A save may take several steps, so it is over only when two looks agree.
  for (let [earlier, now] = [first, first]; now === first || now !== earlier; [earlier, now] = [now, look()]) {
    await delay(INTERVAL_MS);
    if (signal.aborted) return;
  }
}

/** An import that leads nowhere yet counts with every file that it may come to mean. */
function withImports(paths: string[]): string[] {
  const files = new Set(paths.map((path) => resolve(path)));
  for (const file of files) {
    for (const specifier of specifiersIn(attempt(() => (statSync(file).isFile() ? readFileSync(file, "utf8") : "")))) {
      for (const candidate of candidatesFor(resolve(dirname(file), specifier))) files.add(candidate);
    }
  }
  return [...files];
}

function versionOf(path: string): string {
  return attempt(() => {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.mtimeMs} ${stats.size} ${stats.ino}` : "";
  });
}

/** The run reports what is wrong with a file. */
function attempt(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}
