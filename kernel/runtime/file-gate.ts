import { PermissionError } from "../../stdlib/core/errors.ts";
import { checkSave } from "../../stdlib/core/files/files.ts";
import type { FileInMemory } from "../../stdlib/core/host.ts";
import type { Question } from "../api/events.ts";
import { howToAllow } from "../api/remedies.ts";
import type { FileContents, Settings } from "../link/protocol.ts";
import { folderOf, isWithin, realPathOf } from "../platform/paths.ts";
import { MemoryFiles } from "./memory-files.ts";

type Access = "read" | "write";

const LONGEST_PATH = 4096;

/** Decides which files a script may open. It judges real paths, and hands out the very path that it judged. */
export class FileGate {
  /** Absent until the host gives files. */
  inMemory: MemoryFiles | undefined;
  private readonly granted: Record<Access, string[]>;
  /** What the user refused during this cell, so that a script cannot wear them down. */
  private readonly refused: Set<string> = new Set();

  constructor(
    private readonly settings: Settings,
    private readonly ask: (question: Question) => string,
  ) {
    this.granted = { read: [...settings.allowRead], write: [...settings.allowWrite] };
    if (settings.files) this.addToMemory(settings.files);
  }

  addToMemory(files: FileContents): void {
    this.inMemory ??= new MemoryFiles();
    this.inMemory.add(files);
  }

  beginCell(): void {
    this.refused.clear();
  }

  mayRead(realPath: string): boolean {
    return isWithin(realPath, this.granted.read);
  }

  /** A file in memory hides one on disk. Where there are such files, they also take all writes that have no grant. */
  open(path: string, access: Access): string | FileInMemory {
    const { inMemory } = this;
    if (!inMemory) return this.authorize(path, access);
    checkName(path, path);
    const bytes = inMemory.read(path);
    if (bytes || (access === "write" && !isWithin(realPathOf(path), this.granted.write))) {
      return { bytes: bytes ?? new Uint8Array(), replace: (content: Uint8Array) => inMemory.write(path, content) };
    }
    return this.authorize(path, access);
  }

  /** For a file on disk. Messages show `name`, since the real path tells a script about the host. */
  authorize(path: string, access: Access, name: string = path): string {
    checkName(path, name);
    const real = realPathOf(path);
    if (isWithin(real, this.granted[access])) return real;
    if (access === "write" && this.settings.canAsk) this.refuseHopelessSave(real, name);
    if (this.userAllows(real, access)) return real;
    const remedy = howToAllow(access, name, this.settings.frontEnd);
    const where = this.inMemory ? ", and there is no such file in memory" : "";
    throw new PermissionError(`The script may not ${access} "${name}"${where}. ${remedy}`);
  }

  /** Nobody is asked for a save that would fail. Of a place that it may not read, a script learns no more than that. */
  private refuseHopelessSave(path: string, name: string): void {
    try {
      checkSave(path, name);
    } catch (error) {
      if (this.mayRead(path)) throw error;
      throw new Error(`Cannot write "${name}": its folder does not exist, or it cannot be written there`);
    }
  }

  private userAllows(path: string, access: Access): boolean {
    const key = `${access} ${path}`;
    if (!this.settings.canAsk || this.refused.has(key)) return false;
    let answer = "";
    try {
      answer = this.ask({ kind: "permission", access, path });
    } catch {
      // Where nobody can answer, the answer is no.
    }
    const allowed = /^y(es)?$/i.test(answer.trim())
      ? path
      : /^f(older)?$/i.test(answer.trim())
        ? folderOf(path)
        : undefined;
    if (allowed) this.granted[access].push(allowed);
    else this.refused.add(key);
    return allowed !== undefined;
  }
}

function checkName(path: string, name: string): void {
  if (path === "" || path.includes("\0") || path.length > LONGEST_PATH) {
    throw new TypeError(`${JSON.stringify(name.slice(0, 80))} is not the name of a file`);
  }
}
