import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** A file in one of the library's own dependencies. No script chooses the name, so no permission is asked. */
export function readPackaged(specifier: string): Uint8Array<ArrayBuffer> {
  return readFileSync(createRequire(import.meta.url).resolve(specifier));
}
