import { randomUUID } from "node:crypto";
import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Cell } from "../transcript.ts";
import { notebookOf } from "./notebook.ts";
import { scriptOf } from "./script.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "the system denies access",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

/** Writes a notebook or a script, as the name says, and gives the message for the user. */
export function saveCells(cells: Cell[], path: string, { overwrite }: { overwrite: boolean }): string {
  if (cells.length === 0) throw new Error("There is nothing to save yet");
  const isNotebook = /\.ipynb$/i.test(path);
  try {
    writeWhole(path, isNotebook ? notebookOf(cells) : scriptOf(cells), overwrite);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot save "${path}": ${CAUSES[code] ?? message}`);
  }
  const failed = isNotebook ? 0 : cells.filter(({ result }) => result?.status !== "ok").length;
  const remark = failed === 0 ? "" : `; ${failed} that failed ${failed === 1 ? "is" : "are"} commented out`;
  return `Saved ${cells.length} ${cells.length === 1 ? "cell" : "cells"} to ${path}${remark}.`;
}

/** Writes beside the target and renames, so that a failure leaves the old file as it was. */
function writeWhole(path: string, text: string, overwrite: boolean): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw new Error("it is not a regular file");
  if (existing && !overwrite) throw new Error("it exists already; .save -f overwrites it");
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, text, { flag: "wx", mode: existing?.mode });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
