// What the redrawn part of the screen holds in each of the REPL's states.
import chalk from "chalk";
import { renderToString } from "ink";
import type { ComponentProps, ReactElement } from "react";
import stringWidth from "string-width";
import type { SignatureHint } from "../../../kernel/api/interpreter.ts";
import type { Size } from "../../terminal/capabilities.ts";
import type { Frame } from "../../terminal/live-region.ts";
import { CompletionMenu } from "../components/completion-menu.tsx";
import { Input } from "../components/input.tsx";
import { SearchBar } from "../components/search-bar.tsx";
import { Signature } from "../components/signature.tsx";
import { Status } from "../components/status.tsx";
import { painted } from "../components/theme.ts";
import { type Draft, draftOf } from "../editor/draft.ts";
import { highlight, type Styles } from "../editor/highlight.ts";
import { layOut, scroll, spansOf } from "../editor/layout.ts";
import { MENU_PAGE } from "../editor/menu.ts";
import type { Prompt } from "../editor/prompt.ts";
import { continuationPrompt, inputPrompt } from "../prompts.ts";

/** The first row on show, of an input that is taller than the window. Drawing moves it. */
export interface Viewport {
  top: number;
}

export interface PromptView {
  count: number;
  prompt: Prompt;
  suggestion: string;
  hint?: SignatureHint;
}

interface Field {
  draft: Draft;
  /** What stands before the first line, and before the others. Both have the same width. */
  gutters: [string, string];
  styles: Styles;
  suggestion: string;
}

export function promptFrame(view: PromptView, viewport: Viewport, { columns, rows }: Size): Frame {
  const { count, prompt, suggestion } = view;
  const { editor } = prompt;
  const below = render(helper(view, { columns, rows }), columns);
  const field = {
    draft: editor,
    gutters: guttersFor(count),
    styles: highlight(editor.text, editor.cursor),
    suggestion,
  };
  const input = fieldFrame(field, viewport, { columns, rows: Math.max(1, rows - 1 - below.length) });
  return { ...input, rows: [...input.rows, ...below].slice(0, rows) };
}

export function answerFrame(label: string, draft: Draft, size: Size): Frame {
  const gutters: Field["gutters"] = [label, " ".repeat(stringWidth(label))];
  return fieldFrame({ draft, gutters, styles: () => undefined, suggestion: "" }, { top: 0 }, size);
}

export function statusFrame(status: ComponentProps<typeof Status>, { columns, rows }: Size): Frame {
  return { rows: render(<Status {...status} />, columns).slice(-rows) };
}

/** Input as it stays in the scrollback. The terminal wraps it, so that it can be copied and resized. */
export function enteredInput(count: number, code: string): string {
  const styles = highlight(code);
  const [first, other] = guttersFor(count);
  const lines = layOut(draftOf(code), Infinity).rows.map((row) => painted(spansOf(code, row, styles)));
  return first + lines.join(`\n${other}`);
}

function helper(
  { count, prompt: { menu, search }, hint }: PromptView,
  { columns, rows }: Size,
): ReactElement | undefined {
  if (search) return <SearchBar search={search} />;
  if (menu) return <CompletionMenu menu={menu} height={Math.min(MENU_PAGE + 1, rows - 2)} />;
  return hint && <Signature hint={hint} indent={inputPrompt(count).length} columns={columns} />;
}

function fieldFrame({ draft, gutters, styles, suggestion }: Field, viewport: Viewport, size: Size): Frame {
  const indent = stringWidth(gutters[0]);
  const text = draft.text + suggestion;
  const layout = layOut({ text, cursor: draft.cursor }, Math.max(2, size.columns - indent));
  // A suggestion ends with the cursor's row.
  const rows = suggestion ? layout.rows.slice(0, layout.cursor.row + 1) : layout.rows;
  viewport.top = scroll(viewport.top, layout.cursor.row, rows.length, size.rows);
  const shown = rows.slice(viewport.top, viewport.top + size.rows).map((row) => {
    const gutter = row.start === 0 ? gutters[0] : text[row.start - 1] === "\n" ? gutters[1] : " ".repeat(indent);
    return gutter + painted(spansOf(text, row, (at) => (at < draft.text.length ? styles(at) : "suggestion")));
  });
  const cursor = { row: layout.cursor.row - viewport.top, column: indent + layout.cursor.column };
  return { rows: renderInput(shown, size.columns), cursor };
}

let lastInput: { columns: number; rendered: Map<string, string> } | undefined;

/** Ink takes time for each character, and a key rarely changes more than one row, so the others are reused. */
function renderInput(rows: string[], columns: number): string[] {
  const known = lastInput?.columns === columns ? lastInput.rendered : new Map<string, string>();
  const fresh = [...new Set(rows)].filter((row) => !known.has(row));
  const drawn = fresh.length > 0 ? render(<Input rows={fresh} />, columns) : [];
  const rendered = rows.map((row) => known.get(row) ?? drawn[fresh.indexOf(row)]);
  lastInput = { columns, rendered: new Map(rows.map((row, index) => [row, rendered[index]])) };
  return rendered;
}

function guttersFor(count: number): Field["gutters"] {
  return [chalk.green(inputPrompt(count)), chalk.green(continuationPrompt(count))];
}

export function render(element: ReactElement | undefined, columns: number): string[] {
  return element ? renderToString(element, { columns }).split("\n") : [];
}
