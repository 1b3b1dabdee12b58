import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** What TypeScript's default libraries declare for browsers, as `var Image` or `interface Console`. */
export function browserDeclarations(): Set<string> {
  const text = readFileSync(createRequire(import.meta.url).resolve("typescript/lib/lib.dom.d.ts"), "utf8");
  return new Set(text.match(/(?<=^declare )(var|function) \w+|^interface \w+/gm));
}
