import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

const REFERENCE = /^\/\/\/ <reference lib="(.+?)" \/>/gm;

/** The language's own declarations as one text. The compiler would check and merge their 80 files at every request. */
export function standardLibrary(): string {
  const folder = dirname(ts.getDefaultLibFilePath({}));
  const included = new Set<string>();
  const textOf = (name: string): string => {
    if (included.has(name)) return "";
    included.add(name);
    return readFileSync(join(folder, `lib.${name}.d.ts`), "utf8").replace(REFERENCE, (_, inner) => textOf(inner));
  };
  return textOf("es2024");
}
