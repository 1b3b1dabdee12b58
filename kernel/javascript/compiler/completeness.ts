import { commandIn } from "../../api/commands.ts";
import type { Completeness } from "../../api/interpreter.ts";
import { mostTokensFor } from "./limits.ts";
import { type CompileError, type ParseOptions, parseCell } from "./parse.ts";

export function completenessOf(cell: string, memoryMb: number): Completeness {
  if (/^\s*%%\w+\s*$/.test(cell)) return "incomplete";
  const command = commandIn(cell);
  if (command && !("offset" in command)) return "complete";
  const code = cell.slice(command?.offset);
  try {
    parseCell(code, optionsFor(memoryMb));
    return "complete";
  } catch (error) {
    const lacksCatch = (error as Error).message.startsWith("Missing catch") && parses(`${code}\nfinally {}`, memoryMb);
    return (error as CompileError).isUnfinished || lacksCatch ? "incomplete" : "invalid";
  }
}

export function parses(code: string, memoryMb: number): boolean {
  try {
    parseCell(code, optionsFor(memoryMb));
    return true;
  } catch {
    return false;
  }
}

function optionsFor(memoryMb: number): ParseOptions {
  return { language: "typescript", mostTokens: mostTokensFor(memoryMb) };
}
