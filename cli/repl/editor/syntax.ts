import type { Token } from "js-tokens";
import { dialect } from "./dialect.ts";

export interface Located {
  type: Token["type"];
  value: string;
  start: number;
  end: number;
  /** False for a string, template or comment that runs off the end. */
  closed: boolean;
}

/** What can be told about code without parsing it, which unfinished code rarely allows. */
export interface Syntax {
  tokens: Located[];
  /** The offset of each paired bracket's partner. Words that begin and end a block count as brackets. */
  partners: Map<number, number>;
  /** The offsets of the brackets that are still open at the end, outermost first. */
  open: number[];
}

/** Past this, the tokenizer is slow enough to feel, and one long string can overflow its stack. */
const LONGEST_SCANNED = 500_000;

let latest: { code: string; syntax: Syntax } | undefined;

/** Colours, hints and indentation each ask about the same text after a key, so the last answer is kept. */
export function scan(code: string): Syntax {
  if (latest?.code !== code) latest = { code, syntax: tokenize(code) };
  return latest.syntax;
}

function tokenize(code: string): Syntax {
  const syntax: Syntax = { tokens: [], partners: new Map(), open: [] };
  if (code.length > LONGEST_SCANNED) return syntax;
  const openers = new Set([...dialect.openersOf.values()].flat());
  const begun: string[] = [];
  let start = 0;
  for (const token of dialect.tokenize(code)) {
    const end = start + token.value.length;
    syntax.tokens.push({
      type: token.type,
      value: token.value,
      start,
      end,
      closed: !("closed" in token) || token.closed,
    });
    if (dialect.openersOf.get(token.value)?.includes(begun.at(-1) ?? "")) {
      const opener = syntax.open.pop() as number;
      begun.pop();
      syntax.partners.set(start, opener).set(opener, start);
    }
    if (openers.has(token.value)) {
      syntax.open.push(start);
      begun.push(token.value);
    }
    start = end;
  }
  return syntax;
}
