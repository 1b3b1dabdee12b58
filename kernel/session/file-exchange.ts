import type { FileOptions } from "../api/events.ts";
import type { FileContents } from "../link/protocol.ts";
import type { Job } from "./supervisor.ts";

/** A checked copy of the option `files`. */
export function contentsOf(files: FileOptions["files"] = {}): FileContents {
  if (Object.prototype.toString.call(files) !== "[object Object]") {
    throw new TypeError('files must be an object such as { "notes.txt": "text" }');
  }
  const contents: FileContents = new Map();
  for (const [path, content] of Object.entries(files)) {
    if (typeof content !== "string" && !(content instanceof Uint8Array)) {
      throw new TypeError(`The file ${JSON.stringify(path)} in files must be a string or a Uint8Array`);
    }
    if (/(^|[/\\])\.{0,2}$|\0/.test(path))
      throw new TypeError(`${JSON.stringify(path)} in files is not the name of a file`);
    contents.set(path, typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content));
  }
  return contents;
}

/** Hands a call's files to the worker before the job, and what scripts wrote to the caller after it, even if it failed. */
export function exchangingFiles<T>(job: Job<T>, { files, onFile }: FileOptions): Job<T> {
  if (files === undefined && onFile === undefined) return job;
  if (onFile !== undefined && typeof onFile !== "function") throw new TypeError("onFile must be a function");
  const contents = contentsOf(files);
  return async (link) => {
    // Not awaited, so that the worker is never idle before the job: an idle one forgets that it was told to stop.
    void link.request("addFiles", contents);
    const outcome = await job(link);
    if (!onFile) return outcome;
    const written = await link.request("collectFiles");
    if (written.failure) return outcome.failure ? outcome : written;
    for (const [path, bytes] of written.value) await onFile(path, bytes);
    return outcome;
  };
}
