// A cell is not quite a chunk: its last expression is its value, and the locals of its top level outlast it.
import { KEYWORDS } from "../../../bindings/lua/names.ts";
import { luaTokens, NESTING } from "./tokens.ts";

/** Lua's message for a syntax error, or undefined if the text is a chunk. */
export type Parse = (text: string) => string | undefined;

/** Where the last expression starts, if the cell ends in one, or what is wrong with it. */
export type Reading = { valueAt?: number; error?: undefined } | { error: string };

interface Word {
  text: string;
  start: number;
  /** A name that is no keyword, or a literal. */
  isOperand: boolean;
  startsLine: boolean;
}

const VALUES = ["nil", "true", "false", "..."];
const ENDINGS = new Set([...VALUES, ")", "]", "}", "end", ";"]);
const STATEMENTS = new Set("local if for while do repeat return goto function".split(" "));
/** After an operand, these may also carry on its expression. */
const DOUBTFUL = /^["'[{(~-]/;

export function readCell(text: string, parse: Parse): Reading {
  const words = topLevelWords(text);
  const starts = words.filter((word, index) => index === 0 || mayStartStatement(word, words[index - 1]));
  const sure = words.findLast(
    (word, index) =>
      index === 0 ||
      (mayStartStatement(word, words[index - 1]) && (words[index - 1].text === ";" || !DOUBTFUL.test(word.text))),
  );
  const doubtful = starts.filter((word) => word.startsLine && word.start > (sure?.start ?? 0));
  const errors: string[] = [];
  for (const valueAt of new Set([sure?.start, undefined, doubtful[0]?.start, doubtful.at(-1)?.start])) {
    const error = parse(returning(text, valueAt));
    if (error === undefined) return { valueAt };
    errors.push(error);
  }
  const tail = words.filter((word) => word.start >= (sure?.start ?? 0));
  const isStatement = STATEMENTS.has(sure?.text ?? "") || tail.some((word) => word.text === "=");
  return { error: errors[isStatement && sure ? 1 : 0] };
}

/** Lines keep their numbers. */
export function returning(text: string, valueAt: number | undefined): string {
  return valueAt === undefined ? text : `${text.slice(0, valueAt)} return ${text.slice(valueAt)}`;
}

/** Makes globals of the top level's locals. One with an attribute stays, since `<close>` has to end with the cell. */
export function withLastingLocals(text: string): string {
  const words = topLevelWords(text);
  const pieces: string[] = [];
  let copied = 0;
  words.forEach((word, index) => {
    if (word.text !== "local") return;
    let end = index + 1;
    const constants: [number, number][] = [];
    if (words[end]?.text !== "function") {
      for (; words[end]?.isOperand; end++) {
        if (words[end + 1]?.text === "<" && words[end + 2]?.text === "const" && words[end + 3]?.text === ">") {
          constants.push([words[end + 1].start, words[end + 3].start + 1]);
          end += 3;
        }
        if (words[++end]?.text !== ",") break;
      }
      if (end === index + 1 || words[end]?.text === "<") return;
    }
    const replace = (from: number, to: number, by: string): void => {
      pieces.push(text.slice(copied, from), by, text.slice(from, to).replace(/[^\n]/g, ""));
      copied = to;
    };
    replace(
      word.start,
      word.start + (/^local[ \t]*/.exec(text.slice(word.start, word.start + 40))?.[0].length ?? 0),
      "",
    );
    for (const [from, to] of constants) replace(from, to, " ");
    const afterNames = words[end - 1].start + words[end - 1].text.length;
    if (end > index + 1 && words[end]?.text !== "=") replace(afterNames, afterNames, " = nil;");
  });
  return pieces.join("") + text.slice(copied);
}

/** The tokens outside all blocks and brackets, with the opener and the closer of each of those. */
function topLevelWords(text: string): Word[] {
  const words: Word[] = [];
  let [start, depth, startsLine] = [0, 0, true];
  for (const { type, value } of luaTokens(text)) {
    const isSpace = type === "WhiteSpace" || type.endsWith("Comment");
    const change = NESTING.get(value) ?? 0;
    if (!isSpace && Math.min(depth, depth + change) <= 0)
      words.push({ text: value, start, isOperand: type !== "Punctuator" && !KEYWORDS.has(value), startsLine });
    startsLine = isSpace && (startsLine || value.includes("\n"));
    depth += change;
    start += value.length;
  }
  return words;
}

function mayStartStatement(word: Word, before: Word): boolean {
  const { text, isOperand } = word;
  const isStart =
    isOperand || STATEMENTS.has(text) || VALUES.includes(text) || /^(not|#)$/.test(text) || DOUBTFUL.test(text);
  return isStart && text !== "[" && text !== "~=" && (before.isOperand || ENDINGS.has(before.text));
}
