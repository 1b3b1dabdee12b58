// Cells can do what one file cannot: declare a name again, use `_` and `Out`, and hold `%` commands.
import type { Statement } from "@babel/types";
import { applyEdits, type Edit, insertion } from "../../../kernel/javascript/compiler/edits.ts";
import { mentionsIn, type Part, partsOf } from "./parts.ts";
import { asVariables, declaredNames } from "./redeclarations.ts";
import { rangeOf } from "./source.ts";
import type { Cell } from "./transcript.ts";

/** One script that does what the cells did. What a script cannot do is kept as comments. */
export function scriptOf(cells: Cell[]): string {
  const parts = partsOf(cells);
  const repeated = repeatedNames(parts);
  const isUsed = (name: string): boolean =>
    parts.some(({ code }) => mentionsIn(code).includes(name)) &&
    !parts.some(({ statements }) => statements.flatMap(declaredNames).includes(name));
  const [usesLast, usesOut] = [isUsed("_"), isUsed("Out")];
  const bodies = parts.map(({ count, code, statements, hasValue, hasFailed, comment }) => {
    const keepers = hasValue ? (usesLast ? "_ = " : "") + (usesOut ? `Out[${count}] = ` : "") : "";
    const body = applyEdits(code, [...asVariables(code, statements, repeated), ...ending(code, statements, keepers)]);
    return [hasFailed && body ? `try {\n${body}\n} catch {}` : body, comment].filter(Boolean).join("\n");
  });
  const preamble = [usesLast ? "var _;\n" : "", usesOut ? "var Out = {};\n" : ""];
  return `${preamble.join("")}${bodies.join("\n")}\n`;
}

/** Those of a cell that failed count too, since only a `var` is seen outside its `try`. */
function repeatedNames(parts: Part[]): Set<string> {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const { statements, hasFailed } of parts) {
    for (const name of new Set(statements.flatMap(declaredNames)))
      (hasFailed || seen.has(name) ? repeated : seen).add(name);
  }
  return repeated;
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
