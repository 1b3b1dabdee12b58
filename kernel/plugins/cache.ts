import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { CompiledPlugin } from "./compiled-plugin.ts";

interface CacheEntry {
  inputs: string[];
  digest: string;
  plugin: CompiledPlugin;
}

/** Keeps one compiled plugin. A cache only saves time, so whatever goes wrong with it counts as a miss. */
export class PluginCache {
  private readonly folder: string = join(cacheHome(), "gluepad", "plugins");
  private readonly file: string;
  private readonly openedAt: number = Date.now();

  /** `key` tells apart plugins, and the installations that compile them. */
  constructor(key: string) {
    this.file = join(this.folder, `${createHash("sha256").update(key).digest("hex")}.json`);
  }

  read(): CompiledPlugin | undefined {
    try {
      if (!this.isPrivate()) return undefined;
      const { inputs, digest, plugin }: CacheEntry = JSON.parse(readFileSync(this.file, "utf8"));
      return digest === digestOf(inputs) ? plugin : undefined;
    } catch {
      return undefined;
    }
  }

  write(plugin: CompiledPlugin, inputs: string[]): void {
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      const entry: CacheEntry = { inputs, digest: digestOf(inputs), plugin };
      // A file that was saved during compilation may not be the one that was compiled.
      if (!this.isPrivate() || inputs.some((input) => Math.floor(statSync(input).mtimeMs) > this.openedAt)) return;
      const draft = `${this.file}.${randomUUID()}`;
      try {
        writeFileSync(draft, JSON.stringify(entry), { mode: 0o600 });
        renameSync(draft, this.file);
      } finally {
        rmSync(draft, { force: true });
      }
    } catch {}
  }

  /** The cache holds code that runs unsandboxed, so nobody else may be able to write to it. */
  private isPrivate(): boolean {
    const { uid, mode } = statSync(this.folder);
    return process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0);
  }
}

function cacheHome(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (process.platform === "win32" && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

function digestOf(files: string[]): string {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}
