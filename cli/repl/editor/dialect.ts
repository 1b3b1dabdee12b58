import jsTokens, { type Token } from "js-tokens";
import { KEYWORDS } from "../../../bindings/lua/names.ts";
import type { LanguageName } from "../../../kernel/api/languages.ts";
import { luaTokens } from "../../../kernel/lua/syntax/tokens.ts";

/** What the REPL has to know of a language to colour, indent and split it. */
interface Dialect {
  language: LanguageName;
  example: string;
  tokenize(code: string): Iterable<Token>;
  keywords: ReadonlySet<string>;
  constants: ReadonlySet<string>;
  /** For each bracket or word that ends a block, those that may have begun it. `else` is on both sides. */
  openersOf: ReadonlyMap<string, string[]>;
  /** A line with no code. */
  ignorable: RegExp;
  /** A line that starts with an operator or a keyword that no statement starts with. */
  continuation: RegExp;
}

const BRACKETS = Object.entries({ ")": ["("], "]": ["["], "}": ["{"] });

const TYPESCRIPT: Dialect = {
  language: "typescript",
  example: "mat([[4, 1], [2, 3]]).solve(vec(1, 2))",
  tokenize: jsTokens,
  keywords: new Set(
    `abstract as async await break case catch class const continue declare default delete do else enum export extends
    finally for function if implements import in instanceof interface keyof let new of private protected public readonly
    return satisfies static super switch this throw try type typeof var void while yield`.split(/\s+/),
  ),
  constants: new Set(["true", "false", "null", "undefined", "NaN", "Infinity"]),
  openersOf: new Map(BRACKETS),
  ignorable: /^\s*(?:\/\/.*)?$/,
  continuation: /^\s*(?:[*?:,=&|^>]|[<%]\s|\/\s|(?:else|catch|finally)\b(?!\$))/,
};

const LUA: Dialect = {
  language: "lua",
  example: "mat({{4, 1}, {2, 3}}):solve(vec(1, 2))",
  tokenize: luaTokens,
  keywords: KEYWORDS,
  constants: new Set(["true", "false", "nil"]),
  openersOf: new Map([
    ...BRACKETS,
    ["end", ["do", "function", "if", "elseif", "else"]],
    ["elseif", ["if", "elseif"]],
    ["else", ["if", "elseif"]],
    ["until", ["repeat"]],
  ]),
  ignorable: /^\s*(?:--(?!\[=*\[).*)?$/,
  continuation: /^\s*(?:[*+,=&|^<>/]|:(?!:)|\.\.(?!\.)|%\s|~=|(?:and|or)\b)/,
};

/** A process has one REPL, and that has one language. */
export let dialect: Dialect = TYPESCRIPT;

export function chooseDialect(language: LanguageName): void {
  dialect = language === "lua" ? LUA : TYPESCRIPT;
}
