import { statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { FormatError } from "../../../stdlib/core/errors.ts";
import { isWithin, realPathOf } from "../../platform/paths.ts";
import type { FileGate } from "../../runtime/file-gate.ts";
import { readScript } from "../../runtime/script-file.ts";
import { type Source, withLineFeeds } from "../../runtime/source.ts";
import { candidatesFor, IMPORTABLE } from "../compiler/import-paths.ts";
import { titleIn, type Units } from "./units.ts";

/** The engine cannot be told that resolving failed, so it gets this name, and loading that fails. */
const REFUSED = "<refused>";

interface Module {
  name: string;
  /** Tells whether the file has changed. */
  version: string;
}

/** Finds and loads the files that scripts import. */
export class Modules {
  /** The folders of the scripts that were run, from which they may import without a grant. */
  private readonly roots: Set<string> = new Set();
  private readonly pathsByTitle: Map<string, string> = new Map();
  private readonly modulesByPath: Map<string, Module> = new Map();
  private refusal: unknown;

  constructor(
    private readonly units: Units,
    private readonly files: FileGate,
  ) {}

  get hasImported(): boolean {
    return this.modulesByPath.size > 0;
  }

  /** A file that is run, rather than imported. With `isUntrusted`, a script chose it. */
  scriptAt(title: string, isUntrusted: boolean): Source {
    const path = isUntrusted ? this.files.authorize(title, "read") : realPathOf(title);
    const source = this.read(path, title);
    if (!isUntrusted) this.roots.add(dirname(path));
    return source;
  }

  /** When a file has been edited, later imports load all files anew, since any of them may import it. */
  beginCell(): void {
    const isStale = [...this.modulesByPath].some(([path, { version }]) => versionOf(path) !== version);
    if (isStale) this.modulesByPath.clear();
  }

  resolve(specifier: string, importer: string): string {
    try {
      const importerPath = this.pathsByTitle.get(titleIn(importer));
      const path = this.locate(specifier, importerPath ? dirname(importerPath) : process.cwd());
      const known = this.modulesByPath.get(path);
      if (known) return known.name;
      const title = this.titleFor(path, specifier, importerPath && titleIn(importer));
      const name = this.units.uniqueName(title);
      this.pathsByTitle.set(title, path);
      this.modulesByPath.set(path, { name, version: versionOf(path) as string });
      return name;
    } catch (error) {
      this.refusal = error;
      return REFUSED;
    }
  }

  load(name: string): string {
    if (name === REFUSED) throw this.refusal;
    const title = titleIn(name);
    const source = this.read(this.pathsByTitle.get(title) as string, title);
    if (!/\.json$/i.test(source.path as string)) return this.units.addModule(name, source).code;
    try {
      JSON.parse(source.text);
    } catch (error) {
      throw new FormatError(`"${title}" is not JSON: ${(error as Error).message}`);
    }
    return `export default JSON.parse(${JSON.stringify(source.text)});`;
  }

  private read(path: string, title: string): Source {
    const text = withLineFeeds(readScript(path, title));
    this.pathsByTitle.set(title, path);
    return { title, text, path };
  }

  /** Built from what the user typed, so that traces tell a script nothing new about the host's folders. */
  private titleFor(path: string, specifier: string, importerTitle: string = ""): string {
    const typed = isAbsolute(specifier) ? specifier : join(dirname(importerTitle), specifier);
    const title = candidatesFor(typed).find((candidate) => realPathOf(candidate) === path);
    return title ?? relative(process.cwd(), path);
  }

  private locate(specifier: string, folder: string): string {
    if (!/^\.\.?([/\\]|$)/.test(specifier) && !isAbsolute(specifier)) {
      throw new TypeError(
        `Cannot import "${specifier}": only files can be imported, by a path such as "./tools.ts". The library needs no import`,
      );
    }
    const { files } = this;
    const candidates = candidatesFor(resolve(folder, specifier)).map(realPathOf);
    const isOpen = (path: string): boolean =>
      files.mayRead(path) || (IMPORTABLE.test(path) && isWithin(path, this.roots));
    const found = candidates.find((path) => versionOf(path) !== undefined);
    // Without a grant, a file that is there and one that is not get the same answer.
    const path = found ?? candidates[0];
    if (!isOpen(path)) files.authorize(path, "read", specifier);
    if (!found) throw new Error(`Cannot import "${specifier}": there is no such .ts, .js or .json file`);
    if (!IMPORTABLE.test(found))
      throw new TypeError(`Cannot import "${specifier}": it is not a .ts, .js or .json file`);
    return found;
  }
}

/** Undefined unless it is a file. */
function versionOf(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.mtimeMs} ${stats.size}` : undefined;
  } catch {
    return undefined;
  }
}
