import type { ParserOptions } from "@babel/parser";
import type { Node, Program } from "@babel/types";
import { checkInterrupt } from "../../../stdlib/core/host.ts";
import { childrenOf, startOf } from "./ast.ts";
import { newParser } from "./bounded-parser.ts";
import { LimitError, TALLEST_TREE, tooTall } from "./limits.ts";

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

type Language = "typescript" | "javascript";

export interface ParseOptions {
  language: Language;
  mostTokens: number;
}

const NO_SLICES = "There is no [start:end]: write x.slice(start, end), and for a matrix A.row(i), A.col(j) or A.block";
const UNFINISHED = ["UnterminatedTemplate", "UnterminatedComment"];
const WRONG_EVEN_AT_THE_END = ["DeclarationMissingInitializer"];

export function parseModule(source: string, { language, mostTokens }: ParseOptions): Program {
  const options: ParserOptions = { ...optionsFor(language), sourceType: "module" };
  return explained(source, () => newParser(source, options, mostTokens).parse().program);
}

/** A cell is a script that may also import and await. One that can be read as an object literal is that. */
export function parseCell(source: string, { language, mostTokens }: ParseOptions): Program {
  const options = { ...optionsFor(language), allowAwaitOutsideFunction: true, allowImportExportEverywhere: true };
  const asScript = (): Program => explained(source, () => newParser(source, options, mostTokens).parse().program);
  if (!source.trimStart().startsWith("{")) return asScript();
  try {
    const text = source.trimEnd().replace(/;$/, "");
    const expression = explained(source, () => newParser(text, options, mostTokens).getExpression());
    const { start, end } = expression;
    const wrapped = { type: "SequenceExpression", expressions: [expression], start, end };
    const body = [{ type: "ExpressionStatement", expression: wrapped, start, end }];
    return { type: "Program", sourceType: "script", directives: [], body, start, end } as Program;
  } catch (asObject) {
    if (!(asObject instanceof CompileError)) throw asObject;
    try {
      return asScript();
    } catch (asBlock) {
      throw asObject.offset > (asBlock as CompileError).offset ? asObject : asBlock;
    }
  }
}

function optionsFor(language: Language): ParserOptions {
  const plugins: ParserOptions["plugins"] = language === "typescript" ? ["typescript"] : [];
  return { plugins, createParenthesizedExpressions: true, attachComment: false };
}

function explained<T extends Node>(source: string, action: () => T): T {
  try {
    const root = action();
    checkHeight(root);
    return root;
  } catch (error) {
    if (error instanceof LimitError) throw new CompileError(error.message, error.offset);
    // The main thread's stack is smaller than the limits need.
    if (error instanceof RangeError) throw new CompileError("The code is nested too deeply", 0);
    if (!(error instanceof SyntaxError)) throw error;
    const { message, pos = 0, reasonCode = "" } = error as Error & { pos?: number; reasonCode?: string };
    const end = source.trimEnd().length;
    if (pos >= end && !WRONG_EVEN_AT_THE_END.includes(reasonCode)) {
      throw new CompileError("Unexpected end of input", end, true);
    }
    if (isInSlice(source, pos)) throw new CompileError(NO_SLICES, pos);
    throw new CompileError(reworded(message, source.slice(pos).trimStart()[0]), pos, UNFINISHED.includes(reasonCode));
  }
}

/** The parser reads `a + b + c` and `a.b.c` in loops, but whatever reads their tree recurses. */
function checkHeight(root: Node): void {
  const [nodes, depths] = [[root], [0]];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    checkInterrupt();
    const depth = depths.pop() as number;
    if (depth > TALLEST_TREE) throw tooTall(startOf(node));
    for (const child of childrenOf(node)) {
      nodes.push(child);
      depths.push(depth + 1);
    }
  }
}

/** Whether the parser stopped at the colon of Python's `x[1:3]` or `A[:, 0]`. */
function isInSlice(source: string, offset: number): boolean {
  if (source[offset] !== ":") return false;
  const lineStart = source.lastIndexOf("\n", offset) + 1;
  let depth = 0;
  for (let at = offset; at > lineStart; at--) {
    depth += Number(")]}".includes(source[at])) - Number("([{".includes(source[at]));
    if (depth < 0) return source[at] === "[" && /[\p{ID_Continue}$)\]]/u.test(source[at - 1]);
  }
  return false;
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
