// The text that `%who`, `%ls` and `*name*?` print.
import type { Variable } from "../api/events.ts";
import { columnsOf } from "../display/terminal/text-width.ts";

const GAP = 2;

/** `hidden` are those of the variables that have a name of the library's. */
export function listOf(variables: Variable[], hidden: string[]): string {
  if (variables.length === 0) return "There are no variables yet.\n";
  const [names, types] = (["name", "type"] as const).map((key) => Math.max(...variables.map((one) => one[key].length)));
  const rows = variables.map(({ name, type, summary }) => `${name.padEnd(names)}  ${type.padEnd(types)}  ${summary}\n`);
  const note = `\nThese hide names of the library until %reset: ${hidden.join(", ")}\n`;
  return rows.join("") + (hidden.length > 0 ? note : "");
}

/** Reads downwards, as `ls` prints. */
export function inColumns(items: string[], room: number): string {
  const width = items.reduce((widest, item) => Math.max(widest, columnsOf(item)), 0) + GAP;
  const rows: string[] = Array(Math.ceil(items.length / Math.max(1, Math.floor((room + GAP) / width)))).fill("");
  for (const [index, item] of items.entries()) rows[index % rows.length] += item + " ".repeat(width - columnsOf(item));
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}

/** A file's name may hold line breaks and a terminal's controls. */
export function oneLine(name: string): string {
  return name.replace(/\p{Cc}/gu, "\ufffd");
}

/** Whether the text is the pattern, in which `*` stands for anything. Case does not count. */
export function fitsPattern(text: string, pattern: string): boolean {
  const [first, ...others] = pattern.toLowerCase().split("*");
  const last = others.pop();
  const whole = text.toLowerCase();
  if (last === undefined) return whole === first;
  let done = first.length;
  for (const part of others) {
    const at = whole.indexOf(part, done);
    if (at < 0) return false;
    done = at + part.length;
  }
  return whole.startsWith(first) && whole.endsWith(last) && whole.length - last.length >= done;
}
