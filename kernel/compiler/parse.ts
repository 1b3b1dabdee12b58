import { type ParserOptions, parse, parseExpression } from "@babel/parser";
import type { Program } from "@babel/types";
import tokensOf from "js-tokens";

/** Code that cannot be compiled. `offset` is where the fault is. */
export class CompileError extends SyntaxError {
  constructor(
    message: string,
    readonly offset: number,
    /** More text at the end could mend it. */
    readonly isUnfinished: boolean = false,
  ) {
    super(message);
  }
}

export type Language = "typescript" | "javascript";

const DEEPEST_BRACKETS = 2000;
const TOO_DEEP = "The code is nested too deeply";
const UNFINISHED = ["UnterminatedTemplate", "UnterminatedComment"];
const WRONG_EVEN_AT_THE_END = ["DeclarationMissingInitializer"];

export function parseModule(source: string, language: Language): Program {
  return explained(source, () => parse(source, { ...optionsFor(language), sourceType: "module" }).program);
}

/** A cell is a script that may also import and await. One that can be read as an object literal is that. */
export function parseCell(source: string, language: Language): Program {
  const options = { ...optionsFor(language), allowAwaitOutsideFunction: true, allowImportExportEverywhere: true };
  const asScript = (): Program => explained(source, () => parse(source, options).program);
  if (!source.trimStart().startsWith("{")) return asScript();
  try {
    const expression = explained(source, () => parseExpression(source.trimEnd().replace(/;$/, ""), options));
    const { start, end } = expression;
    const wrapped = { type: "SequenceExpression", expressions: [expression], start, end };
    const body = [{ type: "ExpressionStatement", expression: wrapped, start, end }];
    return { type: "Program", sourceType: "script", directives: [], body, start, end } as Program;
  } catch (asObject) {
    try {
      return asScript();
    } catch (asBlock) {
      throw (asObject as CompileError).offset > (asBlock as CompileError).offset ? asObject : asBlock;
    }
  }
}

function optionsFor(language: Language): ParserOptions {
  const plugins: ParserOptions["plugins"] = language === "typescript" ? ["typescript"] : [];
  return { plugins, createParenthesizedExpressions: true, attachComment: false };
}

function explained<T>(source: string, action: () => T): T {
  refuseDeepBrackets(source);
  try {
    return action();
  } catch (error) {
    if (error instanceof RangeError) throw new CompileError(TOO_DEEP, 0);
    const { message, pos = 0, reasonCode = "" } = error as Error & { pos?: number; reasonCode?: string };
    const end = source.trimEnd().length;
    if (pos >= end && !WRONG_EVEN_AT_THE_END.includes(reasonCode)) {
      throw new CompileError("Unexpected end of input", end, true);
    }
    throw new CompileError(reworded(message, source.slice(pos).trimStart()[0]), pos, UNFINISHED.includes(reasonCode));
  }
}

/** The worker's stack is so large that the parser would take seconds to overflow it. */
function refuseDeepBrackets(source: string): void {
  if (source.split(/[([{]/, DEEPEST_BRACKETS + 1).length <= DEEPEST_BRACKETS) return;
  let [depth, offset] = [0, 0];
  for (const { type, value } of tokensOf(source)) {
    if (type === "Punctuator") depth += Number("([{".includes(value)) - Number(")]}".includes(value));
    if (depth > DEEPEST_BRACKETS) throw new CompileError(TOO_DEEP, offset);
    offset += value.length;
  }
}

/** Takes out the position, which the code frame shows, and advice that is meant for users of the parser. */
function reworded(message: string, character: string | undefined): string {
  if (message.startsWith("Using declaration")) return "using declarations are not supported";
  if (message.includes("import.meta")) return "import.meta is not available here";
  if (message.includes("parser plugin") && character === "@") return "Decorators are not supported";
  if (character === "@") return "There is no operator @: the matrix product is *";
  // The parser expects a semicolon wherever two things meet that cannot follow each other.
  if (/parser plugin|^Missing semicolon/.test(message)) return "Unexpected token";
  return message.replace(/\.? \(\d+:\d+\)$/, "");
}
