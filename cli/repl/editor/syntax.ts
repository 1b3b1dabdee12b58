import jsTokens, { type Token } from "js-tokens";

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
  /** The offset of each paired bracket's partner. */
  partners: Map<number, number>;
  /** The offsets of the brackets that are still open at the end, outermost first. */
  open: number[];
}

const OPENER_OF: Record<string, string> = { ")": "(", "]": "[", "}": "{" };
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
  let start = 0;
  for (const token of jsTokens(code)) {
    const end = start + token.value.length;
    syntax.tokens.push({
      type: token.type,
      value: token.value,
      start,
      end,
      closed: !("closed" in token) || token.closed,
    });
    if (token.type === "Punctuator") pair(syntax, code, start);
    start = end;
  }
  return syntax;
}

function pair({ partners, open }: Syntax, code: string, at: number): void {
  const innermost = open.at(-1);
  if ("([{".includes(code[at])) open.push(at);
  else if (innermost !== undefined && OPENER_OF[code[at]] === code[innermost]) {
    open.pop();
    partners.set(at, innermost).set(innermost, at);
  }
}
