// Cells can do what one file cannot: end in an expression or a `return`, use `_` and `Out`, and hold `%` commands.
import { readCell, withLastingLocals } from "../../../kernel/lua/syntax/cells.ts";
import { newParser } from "../../../kernel/lua/syntax/parser.ts";
import { luaTokens } from "../../../kernel/lua/syntax/tokens.ts";
import { compiledEngine } from "../../../kernel/session/compiled-engine.ts";
import type { Cell } from "./transcript.ts";

/** One script that does what the cells did. What a script cannot do is kept as comments. */
export function luaScriptOf(cells: Cell[]): string {
  const parse = newParser(compiledEngine("lua"));
  const names = new Set(cells.flatMap(({ code }) => [...luaTokens(code)].map(({ value }) => value)));
  const bodies = cells.map(({ code, loaded, count, result }) => {
    if (result?.status !== "ok")
      return commented(`${result?.status === "interrupted" ? "Interrupted" : "Failed"}: ${code}`);
    const text = withLastingLocals((loaded ?? code.replace(/^\s*%time\s+/, "")).replace(/^#!.*\n/, "").trimEnd());
    const reading = readCell(text, parse);
    if (reading.error !== undefined) return commented(code);
    const { valueAt = text.length } = reading;
    const keepers = names.has("Out") ? `\nOut[${count}] = _` : "";
    const isKept = result.value !== undefined && (names.has("_") || names.has("Out"));
    const [start, value] = [text.slice(0, valueAt), text.slice(valueAt)];
    // Only a call can stand alone, and nothing can follow a `return`.
    if (value && (isKept || parse(value) !== undefined)) return `${start}_ = ${value}${isKept ? keepers : ""}`;
    if (parse(`${text}\n;;`) !== undefined) return `_ = (function()\n${text}\nend)()${isKept ? keepers : ""}`;
    return text;
  });
  // A line that starts with a parenthesis would call the end of the one before.
  const separated = bodies.map((body) => body.replace(/^(?=\s*\()/, ";"));
  return `${names.has("Out") ? "Out = {}\n" : ""}${separated.join("\n")}\n`;
}

function commented(text: string): string {
  return text.replace(/^/gm, "-- ");
}
