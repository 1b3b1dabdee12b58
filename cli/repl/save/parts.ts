// What of each cell goes into a saved script as code, and what as a comment.
import type { Statement } from "@babel/types";
import { applyEdits, type Edit } from "../../../kernel/javascript/compiler/edits.ts";
import { scan } from "../editor/syntax.ts";
import { declaredNames } from "./redeclarations.ts";
import { rangeOf, statementsIn } from "./source.ts";
import type { Cell } from "./transcript.ts";

export interface Part {
  count: number;
  code: string;
  statements: Statement[];
  hasValue: boolean;
  /** The code is the start of a cell that failed, and may be where it did. */
  hasFailed: boolean;
  comment: string;
}

export function partsOf(cells: Cell[]): Part[] {
  /** The names that the cells after this one use without declaring them. */
  const needed = new Set<string>();
  const lastFirst = cells.toReversed().map((cell) => {
    const part = cell.result?.status === "ok" ? wholeCell(cell) : failedCell(cell, needed);
    for (const name of mentionsIn(part.code)) needed.add(name);
    for (const name of part.statements.flatMap(declaredNames)) needed.delete(name);
    return part;
  });
  return lastFirst.reverse();
}

/** The names in some code that might be variables. */
export function mentionsIn(code: string): string[] {
  return scan(code)
    .tokens.filter(
      ({ type, start }) => type === "IdentifierName" && (code[start - 1] !== "." || code[start - 2] === "."),
    )
    .map(({ value }) => value);
}

function wholeCell(cell: Cell): Part {
  const part = {
    count: cell.count,
    hasValue: cell.result?.status === "ok" && cell.result.value !== undefined,
    hasFailed: false,
  };
  const source = sourceOf(cell);
  const asObject = source.trimStart().startsWith("{") ? [`(${source.replace(/;$/, "")})`] : [];
  for (const code of [...asObject, source]) {
    const statements = statementsIn(code);
    if (statements) return { ...part, code, statements, comment: "" };
  }
  // The cell ran but is not TypeScript, so it was a `%` command or a request for help.
  return { ...part, code: "", statements: [], comment: commented(cell.code) };
}

/** What a cell declared before it failed stays defined, so it is kept as far as later cells need it. */
function failedCell(cell: Cell, needed: Set<string>): Part {
  const source = sourceOf(cell);
  // The last statement cannot have finished.
  const begun = statementsIn(source)?.slice(0, -1) ?? [];
  const last = begun.findLastIndex((statement) => declaredNames(statement).some((name) => needed.has(name)));
  const end = last < 0 ? 0 : rangeOf(begun[last]).end;
  const code = applyEdits(source.slice(0, end), begun.slice(0, last + 1).flatMap(fitForBlock));
  const reason = cell.result?.status === "interrupted" ? "Interrupted" : "Failed";
  return {
    count: cell.count,
    code,
    statements: statementsIn(code) ?? [],
    hasValue: false,
    hasFailed: true,
    comment: commented(`${reason}: ${last < 0 ? cell.code : source.slice(end).trimStart()}`),
  };
}

/** Imports and exports cannot stand in a block. Those that declare a name become variables later. */
function fitForBlock(statement: Statement): Edit[] {
  if (!/^(Import|Export)/.test(statement.type) || declaredNames(statement).length > 0) return [];
  const text = statement.type === "ImportDeclaration" ? `await import(${JSON.stringify(statement.source.value)});` : "";
  return [{ ...rangeOf(statement), text }];
}

function sourceOf({ code, loaded }: Cell): string {
  return (loaded ?? code.replace(/^\s*%time\s+/, "")).replace(/^#!.*\n/, "").trimEnd();
}

function commented(text: string): string {
  return text.replace(/^/gm, "// ");
}
