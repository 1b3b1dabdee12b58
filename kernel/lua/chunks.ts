import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Engine, Level } from "../../bindings/lua/binary/engine.ts";
import type { Handle } from "../../bindings/lua/binary/stack.ts";
import { isWithin, realPathOf } from "../platform/paths.ts";
import type { FileGate } from "../runtime/file-gate.ts";
import { decodeScript, readScript } from "../runtime/script-file.ts";
import { type Source, withLineFeeds } from "../runtime/source.ts";
import type { Frame } from "../runtime/traceback.ts";
import { readCell, returning, withLastingLocals } from "./syntax/cells.ts";
import { parserIn } from "./syntax/parser.ts";

/** With a variable to close, `return f()` is no tail call, and the cell keeps its place in traces. */
const NO_TAIL_CALL = "local _cell <close> = nil ";
const MOST_TEXTS = 1000;

/** What Lua has elsewhere, and not here. */
export const WITHHELD: readonly string[] = ["os", "io", "debug", "package", "dofile", "loadfile"];

/** Reads and compiles cells, scripts and modules, and keeps their text for traces. */
export class Chunks {
  /** With `isOnly`, no other text has had the title. */
  private readonly texts: Map<string, { text: string; isOnly: boolean }> = new Map();
  /** The folders of the scripts that were run, as they were typed. Modules in them need no grant. */
  private readonly folders: Map<string, string> = new Map();

  constructor(
    private readonly engine: Engine,
    private readonly files: FileGate,
  ) {}

  /** With `isUntrusted`, a script chose the file. */
  scriptAt(title: string, isUntrusted: boolean): Source {
    const file = isUntrusted ? this.files.open(title, "read") : realPathOf(title);
    if (typeof file !== "string") return { title, text: withLineFeeds(decodeScript(file.bytes, title)) };
    if (!isUntrusted) this.folders.set(dirname(file), dirname(title));
    return { title, text: withLineFeeds(readScript(file, title)), path: file };
  }

  /** A file is Lua as it stands. Other code may end in an expression. */
  compile(source: Source, keepsLocals: boolean): Handle {
    const { title, wrapped, path } = source;
    this.keep(source);
    const written = (wrapped ?? source).text.replace(/^#(?=!)/, "--");
    const text = keepsLocals ? withLastingLocals(written) : written;
    if (path !== undefined) return this.engine.compile(text, title);
    const reading = readCell(text, parserIn(this.engine, title));
    if (reading.error !== undefined) throw new SyntaxError(reading.error);
    return this.engine.compile(NO_TAIL_CALL + returning(text, reading.valueAt), title);
  }

  /** For `require`: `a.b` is a/b.lua or a/b/init.lua, in memory, beside a script or in the working folder. */
  module(name: string): Handle {
    if (!/^[\w-]+([./][\w-]+)*$/.test(name) || name.endsWith(".lua"))
      throw new TypeError(
        `require takes a name such as "tools" or "lib.tools", not ${JSON.stringify(name.slice(0, 80))}`,
      );
    if (WITHHELD.includes(name)) throw new Error(`The sandbox has no ${name}`);
    const stem = name.replaceAll(".", "/");
    const names = [`${stem}.lua`, `${stem}/init.lua`];
    const source = this.inMemory(names) ?? this.besideScripts(names) ?? this.inWorkingFolder(names);
    if (!source)
      throw new Error(`Cannot require "${name}": there is no ${names.join(" or ")}. The library needs no require`);
    return this.compile({ path: source.title, ...source }, false);
  }

  framesOf(levels: Level[]): Frame[] {
    return levels.map(({ title, line, name, isMain }) => {
      const kept = this.texts.get(title);
      return {
        id: `${title}:${line}`,
        caller: name,
        title,
        line,
        text: kept?.isOnly || isMain ? kept?.text : undefined,
      };
    });
  }

  private keep({ title, text }: Source): void {
    const earlier = this.texts.get(title);
    this.texts.delete(title);
    this.texts.set(title, { text, isOnly: !earlier || (earlier.isOnly && earlier.text === text) });
    if (this.texts.size > MOST_TEXTS) this.texts.delete(this.texts.keys().next().value as string);
  }

  private inMemory(names: string[]): Source | undefined {
    const name = names.find((one) => this.files.inMemory?.read(one));
    return name === undefined ? undefined : this.scriptAt(name, true);
  }

  private besideScripts(names: string[]): Source | undefined {
    for (const [folder, typed] of this.folders) {
      for (const name of names) {
        const [path, title] = [realPathOf(join(folder, name)), join(typed, name)];
        // A link may lead out of the folder, or to a file that is no module.
        if (isWithin(path, [folder]) && path.endsWith(".lua") && isFile(path))
          return { title, text: withLineFeeds(readScript(path, title)), path };
      }
    }
    return undefined;
  }

  /** Without a grant, a file that is there and one that is not get the same answer. */
  private inWorkingFolder(names: string[]): Source | undefined {
    const mayRead = (name: string): boolean => this.files.mayRead(realPathOf(resolve(name)));
    const name = names.find((one) => mayRead(one) && isFile(one));
    if (name === undefined && (mayRead(names[0]) || this.folders.size > 0 || this.files.inMemory)) return undefined;
    return this.scriptAt(name ?? names[0], true);
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
