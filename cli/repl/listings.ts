import chalk from "chalk";
import sliceAnsi from "slice-ansi";
import stringWidth from "string-width";
import type { Variable } from "../../kernel/api/events.ts";
import { LANGUAGES } from "../../kernel/api/languages.ts";
import { literal, sanitize } from "../terminal/sanitize.ts";
import type { Command } from "./commands.ts";
import { dialect } from "./editor/dialect.ts";

const IN_CELLS = [
  ["name?", "Show help, as in A.solve?; *blur*? searches the names"],
  ["_  Out[n]", "The last result, and that of cell n"],
  ["%time  %timeit", "Time the code that follows; also %explain, %who and %reset"],
  ["%run FILE ARG...", "Run a script; also %load, %cd, %pwd and %ls"],
];

const KEYS = [
  ["Enter  Alt-Enter", "Run, or continue unfinished input; add a line"],
  ["Tab  Right", "Complete; accept the grey suggestion"],
  ["Up  Ctrl-R", "Earlier input that starts like this; search all of it"],
  ["Ctrl-_  F2", "Undo; edit the input in $EDITOR"],
  ["Ctrl-C  Ctrl-D", "Interrupt, or drop the input; leave"],
];

export function banner(): string {
  return [
    `${chalk.bold("Gluepad")}: ${LANGUAGES[dialect.language].title} for linear algebra and vision. ${chalk.dim("Tab completes; .help helps.")}`,
    `${chalk.dim("Try")} ${chalk.cyan(dialect.example)}`,
  ].join("\n");
}

export function helpText(commands: Command[]): string {
  const usages = commands.map(({ name, argument = "", summary }) => [`${name} ${argument}`, summary]);
  const line = ([what, effect]: string[]): string => `${chalk.cyan(what.padEnd(18))}${effect}`;
  return [usages, IN_CELLS, KEYS].map((rows) => rows.map(line).join("\n")).join("\n\n");
}

export function variableTable(variables: Variable[], columns: number): string {
  if (variables.length === 0) return "No variables yet.";
  const names = aligned(variables.map(({ name }) => literal(name)));
  const types = aligned(variables.map(({ type }) => literal(type)));
  return variables
    .map(({ summary }, index) => `${names[index]}  ${chalk.cyan(types[index])}  ${oneLine(summary)}`)
    .map((line) => (stringWidth(line) > columns ? `${sliceAnsi(line, 0, columns - 1)}…` : line))
    .join("\n");
}

/** Text that a script had a say in, made fit for one cell of a table. */
export function oneLine(text: string): string {
  return sanitize(text.slice(0, 1000), { color: false }).replace(/\s*[\n\t]\s*/g, " ");
}

function aligned(cells: string[]): string[] {
  const width = cells.reduce((widest, cell) => Math.max(widest, stringWidth(cell)), 0);
  return cells.map((cell) => cell + " ".repeat(width - stringWidth(cell)));
}
