// Cells can do what one file cannot: declare a name again, use `_` and `Out`, and hold `%` commands.
import type { Statement } from "@babel/types";
import { scan } from "../editor/syntax.ts";
import type { Cell } from "../transcript.ts";
import { asVariables, declaredNames } from "./redeclarations.ts";
import { applyEdits, type Edit, insertion, rangeOf, statementsIn } from "./source.ts";

interface Part {
  count: number;
  code: string;
  statements: Statement[];
  hasValue: boolean;
}

/** One script that does what the cells did. What a script cannot do is kept as comments. */
export function scriptOf(cells: Cell[]): string {
  const parts = cells.map(partOf);
  const repeated = repeatedNames(parts);
  const isUsed = (name: string): boolean =>
    parts.some(({ code }) => mentions(code, name)) &&
    !parts.some(({ statements }) => statements.flatMap(declaredNames).includes(name));
  const [usesLast, usesOut] = [isUsed("_"), isUsed("Out")];
  const bodies = parts.map(({ count, code, statements, hasValue }) => {
    const keepers = hasValue ? (usesLast ? "_ = " : "") + (usesOut ? `Out[${count}] = ` : "") : "";
    return applyEdits(code, [...asVariables(code, statements, repeated), ...ending(code, statements, keepers)]);
  });
  const preamble = [usesLast ? "var _;\n" : "", usesOut ? "var Out = {};\n" : ""];
  return `${preamble.join("")}${bodies.join("\n")}\n`;
}

function partOf({ count, code, loaded, result }: Cell): Part {
  const skipped = (reason: string): Part => {
    const comment = `${reason}${code}`.replace(/^/gm, "// ");
    return { count, code: comment, statements: [], hasValue: false };
  };
  if (result?.status !== "ok") return skipped(result?.status === "interrupted" ? "Interrupted: " : "Failed: ");
  const source = (loaded ?? code.replace(/^\s*%time\s+/, "")).replace(/^#!.*\n/, "").trimEnd();
  const asObject = source.trimStart().startsWith("{") ? [`(${source.replace(/;$/, "")})`] : [];
  for (const candidate of [...asObject, source]) {
    const statements = statementsIn(candidate);
    if (statements) return { count, code: candidate, statements, hasValue: result.value !== undefined };
  }
  // The cell ran but is not TypeScript, so it was a `%` command or a request for help.
  return skipped("");
}

function repeatedNames(parts: Part[]): Set<string> {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const { statements } of parts) {
    for (const name of new Set(statements.flatMap(declaredNames))) (seen.has(name) ? repeated : seen).add(name);
  }
  return repeated;
}

function mentions(code: string, name: string): boolean {
  return scan(code).tokens.some(
    ({ value, start }) => value === name && (code[start - 1] !== "." || code[start - 2] === "."),
  );
}

/** Keeps the last expression's value, and ends the cell so that the next cannot be read as its continuation. */
function ending(code: string, statements: Statement[], keepers: string): Edit[] {
  const last = statements.at(-1);
  if (!last) return [];
  const { start, end } = rangeOf(last);
  const edits: Edit[] = [];
  if (keepers && last.type === "ExpressionStatement") {
    const isList = last.expression.type === "SequenceExpression";
    edits.push(insertion(start, isList ? `${keepers}(` : keepers));
    if (isList) edits.push(insertion(rangeOf(last.expression).end, ")"));
  }
  const isClosed = code[end - 1] === ";" || /^(Function|Class)Declaration$/.test(last.type);
  return isClosed ? edits : [...edits, insertion(end, ";")];
}
