import chalk, { type ChalkInstance } from "chalk";
import type { Style } from "../editor/highlight.ts";
import type { Span } from "../editor/layout.ts";

/** Of the sixteen colours, which the user's theme has made legible on its background. */
const PAINTS: Record<Style, ChalkInstance> = {
  keyword: chalk.magenta,
  constant: chalk.yellow,
  string: chalk.green,
  comment: chalk.gray,
  class: chalk.cyan,
  call: chalk.blue,
  match: chalk.bold.underline,
  suggestion: chalk.gray,
};

export function painted(spans: Span[]): string {
  return spans.map(({ text, style }) => (style ? PAINTS[style](text) : text)).join("");
}
