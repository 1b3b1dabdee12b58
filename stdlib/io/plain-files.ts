import { FormatError } from "../runtime/errors.ts";
import { readFile, writeFile } from "../runtime/files.ts";
import { reserve } from "../runtime/host.ts";

/**
 * The content of a file.
 * @example
 * writeBytes("data.bin", new Uint8Array([1, 2, 3]))
 * readBytes("data.bin").length
 */
export function readBytes(path: string): Uint8Array {
  return readFile(path);
}

/**
 * Writes a file, whole or not at all.
 * @example
 * writeBytes("data.bin", new Uint8Array([1, 2, 3]))
 */
export function writeBytes(path: string, bytes: Uint8Array): void {
  writeFile(path, bytes);
}

/**
 * The text of a UTF-8 file.
 * @example
 * writeText("note.txt", "hello")
 * readText("note.txt")
 */
export function readText(path: string): string {
  const bytes = readFile(path);
  reserve(2 * bytes.length);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new FormatError(`"${path}" is not UTF-8 text`);
  }
}

/**
 * Writes text as UTF-8, whole or not at all.
 * @example
 * writeText("note.txt", "hello")
 */
export function writeText(path: string, text: string): void {
  reserve(Buffer.byteLength(text));
  writeFile(path, Buffer.from(text));
}
