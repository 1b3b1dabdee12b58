import { createRequire } from "node:module";

/** How many cells of a terminal the text takes. The tables for other scripts are slow to load, so they wait for one. */
export function columnsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return (createRequire(import.meta.url)("string-width") as typeof import("string-width")).default(text);
}
