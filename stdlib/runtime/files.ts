// The library's one gate to the file system: every path is put to the host before it is opened.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { allocate, authorize, checkInterrupt } from "./host.ts";

const CHUNK_BYTES = 8 * 2 ** 20;

/** Bytes that can be read in any order, without holding all of them. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer than `length` bytes only at the end. The result may be a view: do not write to it. */
  read(position: number, length: number): Uint8Array;
  close(): void;
}

export function openBytes(source: string | Uint8Array): ByteSource {
  if (typeof source === "string") return openFile(authorize(source, "read"), source);
  return {
    size: source.length,
    read: (position: number, length: number): Uint8Array => source.subarray(position, position + length),
    close: (): void => {},
  };
}

export function readFile(path: string): Uint8Array {
  return readUngated(authorize(path, "read"), path);
}

/** For the host itself, which reads the scripts that it is told to run. Messages show `name`. */
export function readUngated(path: string, name: string): Uint8Array {
  const file = openFile(path, name);
  try {
    return file.read(0, file.size);
  } finally {
    file.close();
  }
}

/** Writes beside the target and renames, so that a failure or an interrupt leaves the old file as it was. */
export function writeFile(path: string, content: Uint8Array | Iterable<Uint8Array>): void {
  const allowed = authorize(path, "write");
  const existing = explained("write", path, () => fs.statSync(allowed, { throwIfNoEntry: false }));
  if (existing && !existing.isFile()) throw new Error(`Cannot write "${path}": it is not a regular file`);
  const target = existing ? fs.realpathSync(allowed) : allowed;
  const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = explained("write", path, () => fs.openSync(draft, "wx", existing?.mode));
  try {
    try {
      for (const part of content instanceof Uint8Array ? [content] : content) append(descriptor, part, path);
    } finally {
      fs.closeSync(descriptor);
    }
    explained("write", path, () => fs.renameSync(draft, target));
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function append(descriptor: number, bytes: Uint8Array, path: string): void {
  for (let done = 0; done < bytes.length; ) {
    checkInterrupt();
    done += explained("write", path, () =>
      fs.writeSync(descriptor, bytes, done, Math.min(CHUNK_BYTES, bytes.length - done)),
    );
  }
}

function openFile(allowed: string, path: string): ByteSource {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer where no interrupt reaches.
  const flags = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;
  const descriptor = explained("read", path, () => fs.openSync(allowed, flags));
  const stats = fs.fstatSync(descriptor);
  if (!stats.isFile()) {
    fs.closeSync(descriptor);
    throw new Error(`Cannot read "${path}": it is ${stats.isDirectory() ? "a folder" : "not a regular file"}`);
  }
  return {
    size: stats.size,
    read: (position: number, length: number): Uint8Array => {
      const bytes = allocate(Uint8Array, Math.max(0, Math.min(length, stats.size - position)));
      for (let done = 0; done < bytes.length; ) {
        checkInterrupt();
        const wanted = Math.min(CHUNK_BYTES, bytes.length - done);
        const count = explained("read", path, () => fs.readSync(descriptor, bytes, done, wanted, position + done));
        if (count === 0) return bytes.subarray(0, done);
        done += count;
      }
      return bytes;
    },
    close: (): void => fs.closeSync(descriptor),
  };
}

const CAUSES: Record<string, string> = {
  EACCES: "the system denies access",
  EPERM: "the system denies access",
  ENOTDIR: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
};

/** Node's messages show the resolved path, which tells a script about the host. These show the path as given. */
function explained<T>(access: "read" | "write", path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? "an unknown failure";
    const missing = access === "read" ? "there is no such file" : "its folder does not exist";
    throw new Error(`Cannot ${access} "${path}": ${code === "ENOENT" ? missing : (CAUSES[code] ?? code)}`);
  }
}
