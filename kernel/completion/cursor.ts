import jsTokens, { type Token } from "js-tokens";
import { isIdentifier } from "../../bindings/glue/format.ts";

/** What can be told about the cursor's place from tokens alone. */
export interface Place {
  within: "code" | "string" | "comment";
  /** Where the name, or the string's content, that ends at the cursor begins. */
  start: number;
  /** The text from `start` to the cursor. */
  prefix: string;
  /** The names before the prefix in `a.b.pre`. Undefined if something else comes before a dot, as in `f().pre`. */
  owner?: string[];
  /** The innermost call whose parentheses are open. */
  call?: Call;
  /** The prefix stands where a key of an object literal might. */
  mayBeKey: boolean;
  /** The string names a module. */
  isSpecifier: boolean;
}

export interface Call {
  /** The last name before the parenthesis, and the names before that as in `Place.owner`. */
  name: string;
  owner?: string[];
  argument: number;
  /** No other bracket is open inside the parentheses. */
  isInnermost: boolean;
}

interface Bracket {
  index: number;
  commas: number;
}

export function placeAt(code: string, cursor: number, tokenize: (code: string) => Iterable<Token> = jsTokens): Place {
  const all = [...tokenize(code.slice(0, cursor))];
  const last = all.at(-1);
  const within = withinOf(last);
  const hasPrefix = within === "string" || last?.type === "IdentifierName" || last?.type === "NumericLiteral";
  const prefix = last && hasPrefix ? last.value.slice(within === "string" ? 1 : 0) : "";
  const tokens = (hasPrefix ? all.slice(0, -1) : all).filter(({ type }) => !/Space|Terminator|Comment/.test(type));
  const values = tokens.map(({ value }) => value);
  const open = openBrackets(tokens);
  const innermost = open.at(-1);
  const call = open.findLast(({ index }) => values[index] === "(" && isIdentifier(values[index - 1] ?? ""));
  const before = values.at(-1) ?? "";
  return {
    within,
    start: cursor - prefix.length,
    prefix,
    owner: ownerBefore(values, values.length),
    call: call && {
      name: values[call.index - 1],
      owner: ownerBefore(values, call.index - 1),
      argument: call.commas,
      isInnermost: call === innermost,
    },
    mayBeKey: innermost !== undefined && values[innermost.index] === "{" && (before === "{" || before === ","),
    isSpecifier: before === "from" || before === "import" || (before === "(" && values.at(-2) === "import"),
  };
}

/** Where the name that the cursor is in ends. */
export function endOfName(code: string, cursor: number): number {
  return cursor + (/^[\p{ID_Continue}$]*/u.exec(code.slice(cursor))?.[0].length ?? 0);
}

function withinOf(token: Token | undefined): Place["within"] {
  if (token?.type === "SingleLineComment" || (token?.type === "MultiLineComment" && !token.closed)) return "comment";
  const isText =
    token?.type === "StringLiteral" || token?.type === "NoSubstitutionTemplate" || token?.type === "TemplateTail";
  return isText && !token.closed ? "string" : "code";
}

function openBrackets(tokens: Token[]): Bracket[] {
  const open: Bracket[] = [];
  tokens.forEach(({ type, value }, index) => {
    if (type === "TemplateHead" || /^[([{]$/.test(value)) open.push({ index, commas: 0 });
    else if (type === "TemplateTail" || /^[)\]}]$/.test(value)) open.pop();
    else if (value === "," && open.length > 0) open[open.length - 1].commas++;
  });
  return open;
}

function ownerBefore(values: string[], index: number): string[] | undefined {
  const names: string[] = [];
  for (let at = index; values[at - 1] === "." || values[at - 1] === "?."; at -= 2) {
    if (!isIdentifier(values[at - 2] ?? "")) return undefined;
    names.unshift(values[at - 2]);
  }
  return names;
}
