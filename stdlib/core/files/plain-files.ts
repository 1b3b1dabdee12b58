import { reserve, warn } from "../host.ts";
import { openBytes, readFile, writeFile } from "./files.ts";
import { ASSUMED_CODE_PAGE, decodeText, detectEncoding } from "./text-decoding.ts";

const PIECE_LENGTH = 2 ** 20;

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

/** How `readText` decodes a file. */
export interface ReadTextOptions {
  /** A name such as "windows-1251" or "shift_jis", for a file without a byte-order mark. */
  encoding?: string;
}

/**
 * The text of a file. UTF-8 and UTF-16 are recognised; anything else is read as Windows-1252, with a warning, unless
 * `encoding` names it.
 * @example
 * writeText("note.txt", "hello")
 * readText("note.txt")
 */
export function readText(path: string, options: ReadTextOptions = {}): string {
  const file = openBytes(path);
  try {
    reserve(2 * file.size);
    const encoding = detectEncoding(file, options.encoding);
    if (encoding === ASSUMED_CODE_PAGE && options.encoding === undefined) {
      warn(`"${path}" is not Unicode text and was read as ${encoding}: pass { encoding } to name its code page`);
    }
    return [...decodeText(file, encoding, path)].join("");
  } finally {
    file.close();
  }
}

/**
 * Writes text as UTF-8, whole or not at all.
 * @example
 * writeText("note.txt", "hello")
 */
export function writeText(path: string, text: string): void {
  writeFile(path, piecesOf(text));
}

/** As UTF-8. No piece ends inside a surrogate pair. */
function* piecesOf(text: string): Generator<Uint8Array> {
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield Buffer.from(text.slice(start, end));
  }
}
