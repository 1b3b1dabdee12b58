import { readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { explained } from "../../stdlib/core/files/file-errors.ts";
import type { FrontEnd } from "../api/remedies.ts";
import { isFolder } from "../platform/paths.ts";
import { fitsPattern, inColumns, oneLine } from "./listings.ts";

/** Gives the real path, if it may be read. The user may be asked. */
type Authorize = (path: string) => Promise<string>;

/** `%cd`, `%pwd` and `%ls`. The folder is the process's own, so that imports, completion and `.save` follow. */
export class WorkingFolder {
  private first: string | undefined;
  private previous: string | undefined;

  constructor(private readonly frontEnd: FrontEnd) {}

  /** A program's scripts are not told where the host's home is. */
  expanded(path: string): string {
    return this.frontEnd === "program" ? path : path.replace(/^~(?=$|[/\\])/, homedir);
  }

  async pwd(_path: string, authorize: Authorize): Promise<string> {
    return `${oneLine(await authorize("."))}\n`;
  }

  /** With no path, back to where the session began; with `-`, to where it was before. */
  async cd(path: string, authorize: Authorize): Promise<string> {
    if (this.frontEnd === "program") throw new Error("%cd works only in the REPL and in notebooks");
    const target = (path === "" ? this.first : path === "-" ? this.previous : this.expanded(path)) ?? ".";
    const real = await authorize(target);
    if (!isFolder(real)) throw new Error(`There is no folder "${target}"`);
    const here = currentFolder();
    explained("read", target, () => process.chdir(real));
    this.first ??= here;
    this.previous = here;
    return `${oneLine(real)}\n`;
  }

  /** The last part of the path may have `*` in it. As in a shell, names that start with a dot must be asked for. */
  async ls(path: string, authorize: Authorize, columns: number): Promise<string> {
    const pattern = basename(path).includes("*") ? basename(path) : "";
    const real = await authorize(this.expanded(path.slice(0, path.lastIndexOf(pattern))) || ".");
    const names = explained("read", path, () => (statSync(real).isDirectory() ? readdirSync(real) : undefined));
    if (!names) return `${oneLine(path)}\n`;
    const shown = names.filter((name) => fitsPattern(name, pattern || "*") && (name[0] !== "." || pattern[0] === "."));
    if (pattern && shown.length === 0) throw new Error(`No file is named like "${path}"`);
    const marked = shown.sort().map((name) => oneLine(name) + (isFolder(join(real, name)) ? "/" : ""));
    return inColumns(marked, columns);
  }
}

/** Undefined if it has been deleted. */
function currentFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}
