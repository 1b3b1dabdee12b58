import { posix } from "node:path";
import { reserve } from "../../stdlib/core/host.ts";
import type { FileContents } from "../link/protocol.ts";

/** What a map's entry and an array's header take, so that empty files count too. */
const BYTES_PER_FILE = 256;

/** The files of the option `files`, and those that scripts add. Contents are replaced, never changed, so copies share them. */
export class MemoryFiles {
  private readonly contents: FileContents = new Map();
  private readonly uncollected: Set<string> = new Set();

  /** Begins a call, which is to collect only what it writes itself. */
  add(files: FileContents): void {
    this.uncollected.clear();
    for (const [path, bytes] of files) this.contents.set(nameInMemory(path), bytes);
  }

  /** The caller must not change the bytes. */
  read(path: string): Uint8Array | undefined {
    return this.contents.get(nameInMemory(path));
  }

  write(path: string, bytes: Uint8Array): void {
    const name = nameInMemory(path);
    if (name === "" || /[/\\]$/.test(path)) throw new Error(`Cannot write "${path}": it is a folder`);
    reserve(BYTES_PER_FILE + 2 * name.length);
    this.contents.set(name, bytes);
    this.uncollected.add(name);
  }

  /** What has been written since the last time. */
  collect(): FileContents {
    const written = new Map([...this.uncollected].map((name) => [name, this.contents.get(name) as Uint8Array]));
    this.uncollected.clear();
    return written;
  }
}

/** There is one root, which `..` cannot leave. So a name is safe to join to a folder, and tells nothing about the host. */
export function nameInMemory(path: string): string {
  return posix.resolve("/", path.replaceAll("\\", "/")).slice(1);
}
