import type { Node } from "@babel/types";
import { childrenOf, endOf } from "./ast.ts";
import { mostTokensFor } from "./limits.ts";
import { CompileError, parseCell } from "./parse.ts";

const BRACKET_ON_A_NEW_LINE = /[ \t]*(?:\/\/.*)?\n(?:\s|\/\/.*\n)*[([`]/y;

/**
 * Without a semicolon, a line that starts with a bracket calls or indexes the end of the line before. Says so, if a
 * failure at this line may come from that.
 */
export function joinedLinesAt(source: string, line: number): string | undefined {
  if (!/\n\s*[([`]/.test(source)) return undefined;
  try {
    return joinIn(parseCell(source, { language: "typescript", mostTokens: mostTokensFor(0) }), source, line);
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

function joinIn(node: Node, source: string, line: number): string | undefined {
  const head = headOf(node);
  BRACKET_ON_A_NEW_LINE.lastIndex = endOf(head ?? node);
  const gap = head && BRACKET_ON_A_NEW_LINE.exec(source)?.[0];
  if (gap) {
    const first = head.loc?.end.line ?? 1;
    const second = first + gap.split("\n").length - 1;
    if (line === first || line === second) {
      return `Lines ${first} and ${second} were joined, since line ${second} starts with ${gap.at(-1)}. End line ${first} with a semicolon`;
    }
  }
  const holders = childrenOf(node).filter(({ loc }) => !loc || (loc.start.line <= line && line <= loc.end.line));
  return holders.map((child) => joinIn(child, source, line)).find(Boolean);
}

function headOf(node: Node): Node | undefined {
  if (node.type === "CallExpression" || node.type === "NewExpression") return node.callee;
  if (node.type === "MemberExpression" && node.computed) return node.object;
  return node.type === "TaggedTemplateExpression" ? node.tag : undefined;
}
