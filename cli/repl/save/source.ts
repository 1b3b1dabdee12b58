import type { Node, Statement } from "@babel/types";
import { newParser } from "../../../kernel/javascript/compiler/bounded-parser.ts";
import type { Range } from "../../../kernel/javascript/compiler/edits.ts";

/** After a statement, a leading string is an expression rather than a directive. */
const PREFIX = ";";

/** Gives nothing for text that is not TypeScript. */
export function statementsIn(code: string): Statement[] | undefined {
  const options = { allowAwaitOutsideFunction: true, allowImportExportEverywhere: true, errorRecovery: true };
  try {
    return newParser(PREFIX + code, { ...options, plugins: ["typescript"] }, Infinity)
      .parse()
      .program.body.slice(1);
  } catch {
    return undefined;
  }
}

export function rangeOf(node: Node): Range {
  return { start: (node.start ?? 0) - PREFIX.length, end: (node.end ?? 0) - PREFIX.length };
}
