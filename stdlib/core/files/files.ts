// The library's one gate to the file system: every path is put to the host before it is opened.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { allocate, authorize, checkInterrupt, whileSaving } from "../host.ts";
import { joinChunks } from "./chunks.ts";
import { checkWritable, explained } from "./file-errors.ts";

const CHUNK_BYTES = 2 ** 21;

/** Bytes that can be read in any order, without holding all of them. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer than `length` bytes only at the end. The result may be a view: do not write to it. */
  read(position: number, length: number): Uint8Array;
  close(): void;
}

export function openBytes(source: string | Uint8Array): ByteSource {
  if (typeof source === "string") {
    const allowed = authorize(source, "read");
    return typeof allowed === "string" ? openFile(allowed, source) : openBytes(allowed.bytes);
  }
  return {
    size: source.length,
    read: (position: number, length: number): Uint8Array => source.subarray(position, position + length),
    close: (): void => {},
  };
}

export function readFile(path: string): Uint8Array {
  const allowed = authorize(path, "read");
  return typeof allowed === "string" ? readUngated(allowed, path) : joinChunks([allowed.bytes]);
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

/** A failure or an interrupt leaves the old file as it was. */
export function writeFile(path: string, content: Uint8Array | Iterable<Uint8Array>): void {
  const parts = content instanceof Uint8Array ? [content] : begun(content);
  const allowed = authorize(path, "write");
  if (typeof allowed === "string") writeThroughDraft(allowed, path, parts);
  else allowed.replace(joinChunks(parts));
}

/** An encoder checks its input on the way to its first piece, and nobody is to be asked for a save that it refuses. */
function begun(content: Iterable<Uint8Array>): Iterable<Uint8Array> {
  const pieces = content[Symbol.iterator]();
  const first = pieces.next();
  return (function* (): Generator<Uint8Array> {
    if (first.done) return;
    yield first.value;
    yield* { [Symbol.iterator]: () => pieces };
  })();
}

/** Throws what a save to `path` would, as far as that shows beforehand. Messages show `name`. */
export function checkSave(path: string, name: string): void {
  explained("write", name, () => {
    writableFile(path);
    fs.accessSync(dirname(path), fs.constants.W_OK);
  });
}

function writeThroughDraft(allowed: string, path: string, parts: Iterable<Uint8Array>): void {
  const attempt = <T>(action: () => T): T => explained("write", path, action);
  const existing = attempt(() => writableFile(allowed));
  const target = existing ? attempt(() => fs.realpathSync(allowed)) : allowed;
  const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${Math.random().toString(36).slice(2)}.tmp`);
  whileSaving(() => {
    checkInterrupt();
    const descriptor = attempt(() => fs.openSync(draft, "wx", existing ? 0o600 : 0o666));
    try {
      let canStandIn: boolean;
      try {
        for (const part of parts) append(descriptor, part, path);
        canStandIn = !existing || (existing.nlink <= 1 && takeAttributes(descriptor, existing));
      } finally {
        attempt(() => fs.closeSync(descriptor));
      }
      attempt(() => (canStandIn ? fs.renameSync(draft, target) : copyInto(target, draft)));
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

/** A rename asks only the folder for leave, so the file has to be asked here. */
function writableFile(path: string): fs.Stats | undefined {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  checkWritable(stats);
  fs.accessSync(path, fs.constants.W_OK);
  return stats;
}

/** Gives false where the system does not let the draft have the old file's owner or mode. */
function takeAttributes(descriptor: number, { uid, gid, mode }: fs.Stats): boolean {
  try {
    const own = fs.fstatSync(descriptor);
    if (own.uid !== uid || own.gid !== gid) fs.fchownSync(descriptor, uid, gid);
    fs.fchmodSync(descriptor, mode & 0o777);
    return true;
  } catch {
    return false;
  }
}

/** Keeps the file's other names and its owner. It grows first, so that a full disk shows before anything is lost. */
function copyInto(target: string, draft: string): void {
  const descriptors: number[] = [];
  try {
    descriptors.push(fs.openSync(draft, "r"));
    descriptors.push(fs.openSync(target, fs.constants.O_WRONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK));
    const [from, to] = descriptors;
    const [size, oldSize] = descriptors.map((descriptor) => fs.fstatSync(descriptor).size);
    const buffer = Buffer.allocUnsafe(Math.min(size, CHUNK_BYTES));
    const copy = (start: number, end: number): void => {
      for (let at = start; at < end; ) {
        const count = fs.readSync(from, buffer, 0, Math.min(buffer.length, end - at), at);
        if (count === 0) throw new Error("another program changed its draft");
        at += fs.writeSync(to, buffer, 0, count, at);
      }
    };
    try {
      copy(oldSize, size);
    } catch (error) {
      fs.ftruncateSync(to, oldSize);
      throw error;
    }
    copy(0, Math.min(oldSize, size));
    fs.ftruncateSync(to, size);
  } finally {
    for (const descriptor of descriptors) fs.closeSync(descriptor);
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
