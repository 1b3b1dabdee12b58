// The three ways back to earlier input: by prefix, by search, and by suggestion.
import type { Draft } from "./draft.ts";

/** Oldest first, with no entry twice. */
export type History = readonly string[];

/** A walk through the entries that start with what had been typed. One past the newest is the typed text itself. */
export interface Recall {
  typed: string;
  index: number;
}

/** A search for `query` anywhere in an entry. `index` is the last entry that matched. */
export interface Search {
  query: string;
  index: number;
  failed: boolean;
}

export function stepRecall(history: History, { typed, index }: Recall, direction: -1 | 1): Recall {
  const found = find(history, index + direction, direction, (entry) => entry.startsWith(typed) && entry !== typed);
  return { typed, index: found ?? (direction < 0 ? index : history.length) };
}

/** Looks for the query from the entry at `from` on. */
export function stepSearch(history: History, search: Search, from: number, direction: -1 | 1): Search {
  const found = find(history, Math.min(from, history.length - 1), direction, (entry) => entry.includes(search.query));
  return { query: search.query, index: found ?? search.index, failed: found === undefined };
}

/** The rest of the line in the newest entry that the draft begins. */
export function suggestionFor(history: History, { text, cursor }: Draft): string {
  if (cursor < text.length || text.trim() === "") return "";
  const entry = history.findLast((candidate) => candidate.startsWith(text));
  return entry?.slice(text.length).split("\n", 1)[0] ?? "";
}

function find(history: History, from: number, step: number, test: (entry: string) => boolean): number | undefined {
  for (let index = from; index >= 0 && index < history.length; index += step) {
    if (test(history[index])) return index;
  }
  return undefined;
}
