import { parse } from "@babel/parser";
import type { Node, Statement } from "@babel/types";

export interface Range {
  start: number;
  end: number;
}

export interface Edit extends Range {
  text: string;
}

/** After a statement, a leading string is an expression rather than a directive. */
const PREFIX = ";";

/** Gives nothing for text that is not TypeScript. */
export function statementsIn(code: string): Statement[] | undefined {
  const options = { allowAwaitOutsideFunction: true, allowImportExportEverywhere: true, errorRecovery: true };
  try {
    return parse(PREFIX + code, { ...options, plugins: ["typescript"] }).program.body.slice(1);
  } catch {
    return undefined;
  }
}

export function rangeOf(node: Node): Range {
  return { start: (node.start ?? 0) - PREFIX.length, end: (node.end ?? 0) - PREFIX.length };
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** The edits must not overlap. Insertions at one place keep their order. */
export function applyEdits(code: string, edits: Edit[]): string {
  let result = "";
  let done = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += code.slice(done, start) + text;
    done = end;
  }
  return result + code.slice(done);
}
