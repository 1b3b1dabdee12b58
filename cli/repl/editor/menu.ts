import type { Completion, Completions } from "../../../kernel/api/interpreter.ts";
import { splice } from "./draft.ts";
import { change, type Editor } from "./editor.ts";

/** The Tab menu. The selected item stands in the input, from `start` to the cursor. */
export interface Menu {
  start: number;
  items: Completion[];
  selected?: number;
}

/** How many items are on show at once. */
export const MENU_PAGE = 8;

export interface Completing {
  editor: Editor;
  menu?: Menu;
}

/** Inserts as much as all the items share, and leaves a menu if there is more than one. */
export function openMenu(editor: Editor, { start, end, items }: Completions): Completing {
  if (items.length === 0) return { editor };
  if (items.length === 1) return { editor: change(editor, splice(editor, start, end, items[0].text)) };
  const shared = items.map(({ text }) => text).reduce(sharedPrefix);
  const typed = editor.text.slice(start, editor.cursor);
  const draft = splice(editor, start, end, shared.length > typed.length ? shared : typed);
  return { editor: change(editor, draft), menu: { start, items } };
}

export function stepMenu(editor: Editor, menu: Menu, step: number): Completing {
  const count = menu.items.length;
  const selected = ((menu.selected ?? (step === 1 ? -1 : 0)) + (step % count) + count) % count;
  const draft = splice(editor, menu.start, editor.cursor, menu.items[selected].text);
  return { editor: change(editor, draft), menu: { ...menu, selected } };
}

/** Keeps the items that still fit after more has been typed. */
export function narrowMenu(editor: Editor, { start, items }: Menu): Completing {
  const typed = editor.text.slice(start, editor.cursor).toLowerCase();
  const fitting = items.filter(({ text }) => text.toLowerCase().startsWith(typed));
  return fitting.length > 0 ? { editor, menu: { start, items: fitting } } : { editor };
}

function sharedPrefix(first: string, second: string): string {
  let shared = "";
  for (const character of first) {
    if (!second.startsWith(character, shared.length)) break;
    shared += character;
  }
  return shared;
}
