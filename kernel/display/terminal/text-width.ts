import { loadPackaged } from "../../../stdlib/core/files/packaged.ts";

/** How many cells of a terminal the text takes. The tables for other scripts are slow to load, so they wait for one. */
export function columnsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return loadPackaged<typeof import("string-width")>("string-width").default(text);
}
