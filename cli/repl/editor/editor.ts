import type { Key } from "../../terminal/keys.ts";
import { type Draft, lineEnd, lineStart, spacedWordStart, splice, wordEnd, wordStart } from "./draft.ts";
import { graphemeEnd, graphemeStart } from "./graphemes.ts";
import { breakLine, typeText } from "./indent.ts";

export interface Editor extends Draft {
  /** What Ctrl-Y puts back. */
  killed: string;
  /** The drafts that undo returns to, oldest first. */
  earlier: Draft[];
  /** A run of typing is undone as one, and a run of kills is put back as one. */
  run?: "typing" | "killing";
}

type Motion = (draft: Draft) => number;

const UNDO_DEPTH = 200;

export const EMPTY_EDITOR: Editor = { text: "", cursor: 0, killed: "", earlier: [] };

const backward: Motion = ({ text, cursor }) => graphemeStart(text, cursor);
const forward: Motion = ({ text, cursor }) => graphemeEnd(text, cursor);

const MOVES: Record<string, Motion> = {
  left: backward,
  "ctrl-b": backward,
  right: forward,
  "ctrl-f": forward,
  home: lineStart,
  "ctrl-a": lineStart,
  end: lineEnd,
  "ctrl-e": lineEnd,
  "alt-b": wordStart,
  "alt-left": wordStart,
  "ctrl-left": wordStart,
  "alt-f": wordEnd,
  "alt-right": wordEnd,
  "ctrl-right": wordEnd,
  "alt-<": () => 0,
  "ctrl-home": () => 0,
  "alt->": ({ text }) => text.length,
  "ctrl-end": ({ text }) => text.length,
};

const DELETES: Record<string, Motion> = { backspace: backward, delete: forward, "ctrl-d": forward };

const KILLS: Record<string, Motion> = {
  // At the edge of a line, these two take the line break.
  "ctrl-k": (draft) => Math.max(lineEnd(draft), forward(draft)),
  "ctrl-u": (draft) => Math.min(lineStart(draft), backward(draft)),
  "ctrl-w": spacedWordStart,
  "alt-backspace": wordStart,
  "alt-d": wordEnd,
  "ctrl-delete": wordEnd,
};

/** The editor after one key. Keys that are not for editing change nothing. */
export function edit(editor: Editor, { name, text }: Key): Editor {
  const { cursor } = editor;
  if (name in MOVES) return moveTo(editor, MOVES[name](editor));
  if (name in DELETES) return change(editor, splice(editor, ...rangeTo(editor, DELETES[name]), ""));
  if (name in KILLS) return kill(editor, ...rangeTo(editor, KILLS[name]));
  switch (name) {
    case "text":
      return type(editor, text);
    case "paste":
      return change(editor, splice(editor, cursor, cursor, withoutPrompts(text)));
    case "alt-enter":
      return change(editor, breakLine(editor));
    case "ctrl-y":
      return change(editor, splice(editor, cursor, cursor, editor.killed));
    case "ctrl-t":
      return transpose(editor);
    case "ctrl-_":
      return { ...editor, ...editor.earlier.at(-1), earlier: editor.earlier.slice(0, -1), run: undefined };
    default:
      return editor;
  }
}

export function moveTo(editor: Editor, cursor: number): Editor {
  return { ...editor, cursor, run: undefined };
}

/** Replaces the draft, as one step of undo. */
export function change(editor: Editor, { text, cursor }: Draft): Editor {
  if (text === editor.text) return moveTo(editor, cursor);
  const earlier = [...editor.earlier.slice(1 - UNDO_DEPTH), { text: editor.text, cursor: editor.cursor }];
  return { text, cursor, killed: editor.killed, earlier };
}

function rangeTo(draft: Draft, motion: Motion): [number, number] {
  const target = motion(draft);
  return [Math.min(draft.cursor, target), Math.max(draft.cursor, target)];
}

function type(editor: Editor, text: string): Editor {
  const typed = change(editor, typeText(editor, text));
  const sameWord = editor.run === "typing" && !text.startsWith(" ");
  return { ...typed, earlier: sameWord ? editor.earlier : typed.earlier, run: "typing" };
}

function kill(editor: Editor, start: number, end: number): Editor {
  if (start === end) return editor;
  const taken = editor.text.slice(start, end);
  const kept = editor.run === "killing" ? editor.killed : "";
  const killed = start < editor.cursor ? taken + kept : kept + taken;
  return { ...change(editor, splice(editor, start, end, "")), killed, run: "killing" };
}

function transpose(editor: Editor): Editor {
  const { text, cursor } = editor;
  const middle = cursor === lineEnd(editor) ? backward(editor) : cursor;
  if (middle <= lineStart(editor)) return editor;
  const [start, end] = [graphemeStart(text, middle), graphemeEnd(text, middle)];
  return change(editor, splice(editor, start, end, text.slice(middle, end) + text.slice(start, middle)));
}

/** Input that was copied from the scrollback comes with its prompts. */
function withoutPrompts(pasted: string): string {
  return /^In \[\d+\]: /.test(pasted) ? pasted.replace(/^(?:In \[\d+\]| +\.\.\.): ?/gm, "") : pasted;
}
