import { openBytes, readUngated } from "../../stdlib/core/files/files.ts";
import { ASSUMED_CODE_PAGE, decodeText, detectEncoding } from "../../stdlib/core/files/text-decoding.ts";
import { warn } from "../../stdlib/core/host.ts";

/** The text of a source file, however its editor encoded it. The caller vouches for `path`; messages show `name`. */
export function readScript(path: string, name: string = path): string {
  return decodeScript(readUngated(path, name), name);
}

export function decodeScript(content: Uint8Array, name: string): string {
  const bytes = openBytes(content);
  const encoding = detectEncoding(bytes);
  if (encoding === ASSUMED_CODE_PAGE)
    warn(`"${name}" is not Unicode text and was read as ${encoding}: save it as UTF-8`);
  return [...decodeText(bytes, encoding, name)].join("");
}
