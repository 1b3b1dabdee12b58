import { commandIn } from "../commands.ts";
import type { Completeness } from "../interpreter.ts";
import { type CompileError, parseCell } from "./parse.ts";

export function completenessOf(cell: string): Completeness {
  if (/^\s*%%\w+\s*$/.test(cell)) return "incomplete";
  const command = commandIn(cell);
  if (command && !("offset" in command)) return "complete";
  try {
    parseCell(cell.slice(command?.offset), "typescript");
    return "complete";
  } catch (error) {
    return (error as CompileError).isUnfinished ? "incomplete" : "invalid";
  }
}
