import { commandIn } from "../commands.ts";
import type { Completeness } from "../interpreter.ts";
import { type CompileError, parseCell } from "./parse.ts";

export function completenessOf(cell: string): Completeness {
  if (/^\s*%%\w+\s*$/.test(cell)) return "incomplete";
  const command = commandIn(cell);
  if (command && !("offset" in command)) return "complete";
  const code = cell.slice(command?.offset);
  try {
    parseCell(code, "typescript");
    return "complete";
  } catch (error) {
    const lacksCatch = (error as Error).message.startsWith("Missing catch") && parses(`${code}\nfinally {}`);
    return (error as CompileError).isUnfinished || lacksCatch ? "incomplete" : "invalid";
  }
}

export function parses(code: string): boolean {
  try {
    parseCell(code, "typescript");
    return true;
  } catch {
    return false;
  }
}
