import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The globals that TypeScript's default libraries declare for browsers, with the keyword of each. */
export function browserGlobals(): Map<string, string> {
  const text = readFileSync(createRequire(import.meta.url).resolve("typescript/lib/lib.dom.d.ts"), "utf8");
  return new Map([...text.matchAll(/^declare (var|function) (\w+)/gm)].map(([, keyword, name]) => [name, keyword]));
}
