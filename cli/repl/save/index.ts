import { existsSync, statSync } from "node:fs";
import { writeFile } from "../../../stdlib/core/files/files.ts";
import { dialect } from "../editor/dialect.ts";
import { luaScriptOf } from "./lua-script.ts";
import { notebookOf } from "./notebook.ts";
import { scriptOf } from "./script.ts";
import type { Cell } from "./transcript.ts";

/** Writes a notebook or a script, as the name says, and gives the message for the user. */
export function saveCells(cells: Cell[], path: string, { overwrite }: { overwrite: boolean }): string {
  if (cells.length === 0) throw new Error("There is nothing to save yet");
  const isNotebook = /\.ipynb$/i.test(path);
  if (!overwrite && existsSync(path) && statSync(path).isFile())
    throw new Error(`Cannot save "${path}": it exists already; .save -f overwrites it`);
  const textOf = isNotebook ? notebookOf : dialect.language === "lua" ? luaScriptOf : scriptOf;
  writeFile(path, Buffer.from(textOf(cells)));
  const failed = isNotebook ? 0 : cells.filter(({ result }) => result?.status !== "ok").length;
  const remark = failed === 0 ? "" : `; ${failed} that failed ${failed === 1 ? "is" : "are"} commented out`;
  return `Saved ${cells.length} ${cells.length === 1 ? "cell" : "cells"} to ${path}${remark}.`;
}
