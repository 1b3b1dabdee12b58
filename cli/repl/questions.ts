// A script words its own prompts, so every row of one says whose it is. Only a permission question has the mark.
import chalk from "chalk";
import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";
import type { Question } from "../../kernel/api/events.ts";
import { folderOf } from "../../kernel/platform/paths.ts";
import { literal, PERMISSION_MARK, sanitize } from "../terminal/sanitize.ts";

export interface Wording {
  /** Whole lines that go before the answer's line. */
  lead: string;
  /** What stands before the answer on its line. */
  label: string;
}

export function wordingOf(question: Question, columns: number): Wording {
  if (question.kind === "permission") {
    const gutter = `${chalk.yellow.bold.inverse(PERMISSION_MARK)} `;
    const wish = `The script wants to ${question.access} "${literal(question.path)}"`;
    const rows = wrap(
      `${wish}\nAnswer f to allow all of the folder "${literal(folderOf(question.path))}"`,
      gutter,
      columns,
    );
    return { lead: lines(rows, gutter), label: `${gutter}${chalk.bold(`Allow it to ${question.access}? [y/N]`)} ` };
  }
  const gutter = `${chalk.magenta("script asks:")} `;
  const message = sanitize(question.message, { color: false }).replaceAll("\t", " ").trimEnd();
  const rows = wrap(message, gutter, columns);
  const last = rows.at(-1) ?? "";
  // The answer shares the last row if that leaves it room.
  if (stringWidth(gutter + last) > columns - 20) return { lead: lines(rows, gutter), label: gutter };
  return { lead: lines(rows.slice(0, -1), gutter), label: last ? `${gutter}${last} ` : gutter };
}

function wrap(text: string, gutter: string, columns: number): string[] {
  return wrapAnsi(text, Math.max(2, columns - stringWidth(gutter)), { hard: true, trim: false }).split("\n");
}

function lines(rows: string[], gutter: string): string {
  return rows.map((row) => `${gutter}${row}\n`).join("");
}
