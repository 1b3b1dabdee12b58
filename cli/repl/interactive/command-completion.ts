import { type Dirent, readdirSync } from "node:fs";
import type { Completion, Completions } from "../../../kernel/api/interpreter.ts";
import { COMMANDS, pathIn } from "../commands.ts";
import type { Draft } from "../editor/draft.ts";

/** Completes a command's name or its file. Gives nothing for code. */
export function completeCommand({ text, cursor }: Draft): Completions | undefined {
  const typed = text.slice(0, cursor);
  if (/^\.[a-z]*$/.test(typed)) {
    const items = COMMANDS.filter(({ name }) => name.startsWith(typed)).map(
      ({ name, argument, summary }): Completion => ({ text: name, kind: "keyword", signature: argument, summary }),
    );
    return { start: 0, end: cursor, items };
  }
  const path = /^\.(?:load|save) +(?:-f +)?["']?(.*[/\\])?(.*)$/.exec(typed);
  if (!path) return undefined;
  const [, folder = ".", start] = path;
  const items = entriesOf(pathIn(folder))
    .filter(({ name }) => name.startsWith(start) && (start !== "" || !name.startsWith(".")))
    .map((entry): Completion => ({ text: entry.name + (entry.isDirectory() ? "/" : ""), kind: "path" }));
  return { start: cursor - start.length, end: cursor, items };
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
