import { decodeText, detectEncoding } from "../stdlib/io/text-decoding.ts";
import { openBytes, readUngated } from "../stdlib/runtime/files.ts";

/** The text of a source file, however its editor encoded it. The caller vouches for `path`; messages show `name`. */
export function readScript(path: string, name: string = path): string {
  const bytes = openBytes(readUngated(path, name));
  return [...decodeText(bytes, detectEncoding(bytes), name)].join("");
}
