import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A file of this package, whether the caller runs from the source or from a bundle. */
export function packageFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("gluepad/package.json")), path);
}
