// The prompt as a state machine: a key goes in, and a new state comes out, with what the outside world should do.
import { type Key, named } from "../../terminal/keys.ts";
import { draftOf, inIndentation, onNextLine, wordEnd } from "./draft.ts";
import { change, EMPTY_EDITOR, edit, moveTo } from "./editor.ts";
import { graphemeStart } from "./graphemes.ts";
import { INDENT } from "./indent.ts";
import { type Completing, MENU_PAGE, type Menu, narrowMenu, stepMenu } from "./menu.ts";
import { type History, type Recall, type Search, stepRecall, stepSearch } from "./recall.ts";

export interface Prompt extends Completing {
  recall?: Recall;
  /** `before` is what cancelling returns to. */
  search?: Search & { before: Prompt["editor"] };
  /** The last key was Ctrl-X, which begins a chord. */
  chord?: boolean;
  /** What the last key asks for. */
  request?: "submit" | "complete" | "cancel" | "exit" | "open-editor" | "clear-screen";
}

export interface Surroundings {
  history: History;
  /** The grey text on show after the cursor. */
  suggestion: string;
}

export const EMPTY_PROMPT: Prompt = { editor: EMPTY_EDITOR };

const REQUESTS: Record<string, Prompt["request"]> = {
  enter: "submit",
  "ctrl-c": "cancel",
  "ctrl-l": "clear-screen",
  f2: "open-editor",
};
const VERTICAL: Record<string, -1 | 1> = { up: -1, "ctrl-p": -1, down: 1, "ctrl-n": 1 };
const MENU_STEPS: Record<string, number> = {
  ...VERTICAL,
  "shift-tab": -1,
  tab: 1,
  pageup: -MENU_PAGE,
  pagedown: MENU_PAGE,
};

export function press(prompt: Prompt, key: Key, surroundings: Surroundings): Prompt {
  const { editor, menu, search, chord } = prompt;
  if (chord && key.name === "ctrl-e") return { editor, request: "open-editor" };
  if (chord && key.name === "ctrl-u") return { editor: edit(editor, named("ctrl-_")) };
  const taken = (menu && inMenu(prompt, menu, key)) ?? (search && inSearch(prompt, search, key, surroundings.history));
  return taken ?? inEditor(prompt, key, surroundings);
}

function inEditor(prompt: Prompt, key: Key, { history, suggestion }: Surroundings): Prompt {
  const { editor } = prompt;
  const { name } = key;
  if (name in REQUESTS) return { editor, request: REQUESTS[name] };
  if (name in VERTICAL) {
    const cursor = onNextLine(editor, VERTICAL[name]);
    if (cursor === undefined) return recalled(prompt, history, VERTICAL[name]);
    return { editor: moveTo(editor, cursor), recall: prompt.recall };
  }
  if (name === "pageup" || name === "pagedown") return recalled(prompt, history, name === "pageup" ? -1 : 1);
  if (name === "ctrl-x") return { editor, chord: true };
  if (name === "ctrl-d" && editor.text === "") return { editor, request: "exit" };
  if (name === "ctrl-r") return { editor, search: { query: "", index: history.length, failed: false, before: editor } };
  if (name === "tab") {
    const indents = editor.text !== "" && inIndentation(editor);
    return indents ? { editor: edit(editor, { name: "text", text: INDENT }) } : { editor, request: "complete" };
  }
  // A move to the right goes as far into the suggestion as it would into text, except that a step takes it all.
  const suggested = { text: editor.text + suggestion, cursor: editor.cursor };
  if (suggestion && /^(right|end|ctrl-[ef])$/.test(name)) return { editor: change(editor, draftOf(suggested.text)) };
  if (suggestion && /^(alt-f|alt-right|ctrl-right)$/.test(name)) {
    return { editor: change(editor, draftOf(suggested.text.slice(0, wordEnd(suggested)))) };
  }
  const edited = edit(editor, key);
  return { editor: edited, recall: edited.text === editor.text ? prompt.recall : undefined };
}

function recalled({ editor, recall }: Prompt, history: History, direction: -1 | 1): Prompt {
  const from = recall ?? { typed: editor.text, index: history.length };
  const to = stepRecall(history, from, direction);
  if (to.index === from.index) return { editor, recall };
  return { editor: change(editor, draftOf(history[to.index] ?? to.typed)), recall: to };
}

/** Gives nothing for a key that closes the menu and then acts as usual. */
function inMenu({ editor }: Prompt, menu: Menu, key: Key): Prompt | undefined {
  if (key.name in MENU_STEPS) return stepMenu(editor, menu, MENU_STEPS[key.name]);
  if (key.name === "text") return narrowMenu(edit(editor, key), menu);
  if (key.name === "ctrl-c" || (key.name === "enter" && menu.selected !== undefined)) return { editor };
  return undefined;
}

/** Gives nothing for a key that accepts the match and then acts as usual. */
function inSearch(
  { editor }: Prompt,
  search: Required<Prompt>["search"],
  key: Key,
  history: History,
): Prompt | undefined {
  const { query, index, before } = search;
  const look = (text: string, from: number, direction: -1 | 1): Prompt => {
    const found = { ...stepSearch(history, { ...search, query: text }, from, direction), before };
    if (found.failed) return { editor, search: found };
    const entry = history[found.index];
    return { editor: change(before, { text: entry, cursor: entry.indexOf(text) }), search: found };
  };
  switch (key.name) {
    case "text":
    case "paste":
      return look(query + key.text, index, -1);
    case "backspace":
      return look(query.slice(0, graphemeStart(query, query.length)), history.length, -1);
    case "ctrl-r":
      return look(query, index - 1, -1);
    case "ctrl-s":
      return look(query, index + 1, 1);
    case "ctrl-c":
    case "ctrl-g":
      return { editor: before };
    case "enter":
      return { editor: moveTo(editor, editor.text.length) };
    default:
      return undefined;
  }
}
