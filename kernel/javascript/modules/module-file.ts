import { statSync } from "node:fs";
import { FormatError } from "../../../stdlib/core/errors.ts";
import type { CompiledPlugin } from "../../plugins/compiled-plugin.ts";

/** An installed package. */
export interface Package {
  name: string;
  /** Real and absolute. */
  folder: string;
}

/** A file that a script may run or import. */
export interface ModuleFile {
  /** Built from what the user typed, so that traces tell a script nothing new about the host's folders. */
  title: string;
  /** Real and absolute, or its name among the files in memory. */
  path: string;
  isInMemory?: boolean;
  /** The package through which it was reached. */
  owner?: Package;
  /** It is no file, but a plugin that the host offers. */
  plugin?: CompiledPlugin;
}

/** Stands for a module that its package does without outside Node. */
export const EMPTY: ModuleFile = { title: "empty.cjs", path: "empty.cjs" };

/** Packages may offer other files to each of the two. */
export type Request = "import" | "require";

export function isPath(specifier: string): boolean {
  return /^(\.\.?([/\\]|$)|[/\\]|[a-z]:[/\\])/i.test(specifier);
}

/** Tells whether a file on disk has changed. Undefined unless it is a file. */
export function versionOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.mtimeMs} ${stats.size}` : undefined;
  } catch {
    return undefined;
  }
}

export function parseJson(text: string, title: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new FormatError(`"${title}" is not JSON: ${(error as Error).message}`);
  }
}
