import { dialect } from "./dialect.ts";
import { type Located, scan } from "./syntax.ts";

export type Style = "keyword" | "constant" | "string" | "comment" | "class" | "call" | "match" | "suggestion";

/** The style of the character at an offset. */
export type Styles = (at: number) => Style | undefined;

/** Colours code. With a `cursor`, the bracket before or under it is marked, and so is its partner. */
export function highlight(code: string, cursor?: number): Styles {
  const { tokens, partners } = scan(code);
  const bracket =
    cursor === undefined ? undefined : [cursor - 1, cursor].find((at) => partners.has(at) && /\W/.test(code[at]));
  return (at) => {
    if (bracket !== undefined && (at === bracket || at === partners.get(bracket))) return "match";
    const token = tokenAt(tokens, at);
    return token && styleOf(token, code);
  };
}

function tokenAt(tokens: Located[], at: number): Located | undefined {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].end <= at) low = middle + 1;
    else high = middle;
  }
  return tokens[low];
}

function styleOf({ type, value, start, end }: Located, code: string): Style | undefined {
  if (type === "NumericLiteral") return "constant";
  if (type.endsWith("Comment")) return "comment";
  if (type.endsWith("Literal") || type.includes("Template")) return "string";
  if (type !== "IdentifierName") return undefined;
  const isMember = code[start - 1] === "." && code[start - 2] !== ".";
  if (!isMember && dialect.constants.has(value)) return "constant";
  if (!isMember && dialect.keywords.has(value)) return "keyword";
  if (!isMember && /^[A-Z][a-z]/.test(value)) return "class";
  return code[end] === "(" ? "call" : undefined;
}
