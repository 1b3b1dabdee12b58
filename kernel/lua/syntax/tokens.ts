import type { Token } from "js-tokens";

/** By how much a word or a bracket changes the depth of nesting. */
export const NESTING: ReadonlyMap<string, number> = new Map([
  ...["do", "function", "if", "repeat", "(", "[", "{"].map((opener) => [opener, 1] as const),
  ...["end", "until", ")", "]", "}"].map((closer) => [closer, -1] as const),
]);

const LONG_OPENER = /(--)?\[(=*)\[/y;
const SIMPLE = [
  ["WhiteSpace", /\s+/y],
  ["SingleLineComment", /--[^\n]*/y],
  ["IdentifierName", /[A-Za-z_]\w*/y],
  ["NumericLiteral", /0[xX](?:[pP][+-]|[\w.])*|\.?\d(?:[eE][+-]|[\w.])*/y],
  ["Punctuator", /\.\.\.?|::|<<|>>|\/\/|[<>=~]=|./suy],
] as const;

/** Lua's tokens, under the names of those of JavaScript that they resemble. Any text has some. */
export function* luaTokens(code: string): Generator<Token> {
  for (let start = 0; start < code.length; ) {
    const token = longTokenAt(code, start) ?? stringAt(code, start) ?? simpleTokenAt(code, start);
    start += token.value.length;
    yield token;
  }
}

function longTokenAt(code: string, start: number): Token | undefined {
  LONG_OPENER.lastIndex = start;
  const [opener, dashes, level] = LONG_OPENER.exec(code) ?? [];
  if (!opener) return undefined;
  const end = code.indexOf(`]${level}]`, start + opener.length);
  const value = code.slice(start, end < 0 ? undefined : end + level.length + 2);
  return { type: dashes ? "MultiLineComment" : "NoSubstitutionTemplate", value, closed: end >= 0 };
}

function stringAt(code: string, start: number): Token | undefined {
  const quote = code[start];
  if (quote !== '"' && quote !== "'") return undefined;
  let end = start + 1;
  while (end < code.length && code[end] !== quote && code[end] !== "\n") {
    const skipsSpace = code.startsWith("\\z", end);
    end += code[end] === "\\" ? 2 : 1;
    while (skipsSpace && /\s/.test(code.charAt(end))) end++;
  }
  const closed = code[end] === quote;
  return { type: "StringLiteral", value: code.slice(start, closed ? end + 1 : end), closed };
}

function simpleTokenAt(code: string, start: number): Token {
  const [type, pattern] = SIMPLE.find(([, one]) => {
    one.lastIndex = start;
    return one.test(code);
  }) as (typeof SIMPLE)[number];
  return { type, value: code.slice(start, pattern.lastIndex) };
}
