import { commandIn } from "../../api/commands.ts";
import type { Completeness } from "../../api/interpreter.ts";
import { type Parse, readCell } from "./cells.ts";
import { newParser } from "./parser.ts";

let parse: Parse | undefined;

/** Lua names the end of the text in each error that more lines could mend. */
export function completenessOf(cell: string, wasm: WebAssembly.Module): Completeness {
  if (/^\s*%%\w+\s*$/.test(cell)) return "incomplete";
  const command = commandIn(cell);
  if (command && !("offset" in command)) return "complete";
  parse ??= newParser(wasm);
  const { error } = readCell(cell.slice(command?.offset ?? 0), parse);
  return error === undefined ? "complete" : error.endsWith("<eof>") ? "incomplete" : "invalid";
}
